package main

import (
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/plateau-recon/plateau/internal/cli"
)

// A file has a path below an installation's prefix, such as /usr.
type file struct {
	path    string
	mode    int64
	content []byte
}

const docFolder = "share/doc/plateau/"

var completionPaths = map[string]string{
	"bash": "share/bash-completion/completions/%s",
	"zsh":  "share/zsh/vendor-completions/_%s",
	"fish": "share/fish/vendor_completions.d/%s.fish",
}

// sharedFiles returns all that is the same on every system.
func sharedFiles() (files []file) {
	add := func(path string, content []byte) { files = append(files, file{path, 0o644, content}) }
	for _, p := range []cli.Program{cli.Deblur, cli.Reconstruct, cli.Study} {
		add("share/man/man1/"+p.Name()+".1.gz", gzipped([]byte(must(p.Manual()))))
		for _, shell := range cli.Shells {
			add(fmt.Sprintf(completionPaths[shell], p.Name()), []byte(must(p.Completion(shell))))
		}
	}
	paths := []string{"README.md", "LICENSE", "examples/satellite.png", "examples/satellite_true.png", "examples/sinogram.tif", "examples/phantom_true.tif"}
	check(fs.WalkDir(os.DirFS("."), "docs", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			paths = append(paths, path)
		}
		return err
	}))
	for _, path := range paths {
		add(docFolder+path, must(os.ReadFile(path)))
	}
	add(docFolder+"copyright", licences())
	return files
}

// licences returns Plateau's licence, and those of the modules linked into it.
func licences() []byte {
	text := must(os.ReadFile("LICENSE"))
	listing := must(exec.Command("go", "list", "-deps", "-f", "{{with .Module}}{{if not .Main}}{{.Path}}\t{{.Dir}}{{end}}{{end}}", module+"/cmd/...").Output())
	root := strings.TrimSpace(string(must(exec.Command("go", "env", "GOROOT").Output())))
	modules := append(strings.Split(strings.TrimSpace(string(listing)), "\n"), "Go\t"+root)
	slices.Sort(modules)
	for _, entry := range slices.Compact(modules) {
		name, folder, _ := strings.Cut(entry, "\t")
		for _, path := range must(filepath.Glob(filepath.Join(folder, "LICEN[CS]E*"))) {
			if content, err := os.ReadFile(path); err == nil {
				text = fmt.Appendf(text, "\n\n==== %s ====\n\n%s", name, content)
			}
		}
	}
	return text
}
