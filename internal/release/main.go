// Command release builds the archives and Debian packages of a version into a
// folder, with their checksums. Run it from the root of the checkout.
package main

import (
	"crypto/sha256"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
)

const module = "github.com/plateau-recon/plateau"

func main() {
	log.SetFlags(0)
	folder := flag.String("o", "dist", "the folder to write to")
	targets := flag.String("targets", "linux/amd64,linux/arm64,darwin/amd64,darwin/arm64,windows/amd64,windows/arm64", "the systems to build for")
	flag.Parse()
	version := strings.TrimPrefix(flag.Arg(0), "v")
	if flag.NArg() != 1 || !regexp.MustCompile(`^\d+\.\d+\.\d+(-[\w.]+)?$`).MatchString(version) {
		log.Fatal("usage: go run ./internal/release [-o FOLDER] [-targets OS/ARCH,...] VERSION, such as 1.0.0")
	}
	check(os.MkdirAll(*folder, 0o777))

	var sums strings.Builder
	save := func(name string, content []byte) {
		check(os.WriteFile(filepath.Join(*folder, name), content, 0o666))
		fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(content), name)
		fmt.Println(filepath.Join(*folder, name))
	}
	shared := sharedFiles()
	for target := range strings.SplitSeq(*targets, ",") {
		system, arch, _ := strings.Cut(target, "/")
		files := append(build(system, arch, version), shared...)
		name := fmt.Sprintf("plateau_%s_%s_%s", version, system, arch)
		if system == "windows" {
			save(name+".zip", zipped(name+"/", files))
		} else {
			save(name+".tar.gz", tarred(name+"/", files))
		}
		if system == "linux" {
			save(fmt.Sprintf("plateau_%s_%s.deb", version, arch), debian(version, arch, files))
		}
	}
	check(os.WriteFile(filepath.Join(*folder, "SHA256SUMS"), []byte(sums.String()), 0o666))
}

// build returns the programs for one system.
func build(system, arch, version string) (files []file) {
	folder := must(os.MkdirTemp("", "plateau-release"))
	defer os.RemoveAll(folder)
	command := exec.Command("go", "build", "-trimpath", "-o", folder,
		"-ldflags", "-s -w -X "+module+"/internal/cli.release="+version, module+"/cmd/...")
	command.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+arch)
	command.Stderr = os.Stderr
	check(command.Run())
	for _, entry := range must(os.ReadDir(folder)) {
		files = append(files, file{"bin/" + entry.Name(), 0o755, must(os.ReadFile(filepath.Join(folder, entry.Name())))})
	}
	return files
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}
