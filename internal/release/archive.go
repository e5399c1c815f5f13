package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"fmt"
	"path"
	"strings"
	"time"
)

// stamp is the time of every file, so that a version always gives the same bytes.
var stamp = time.Date(2020, time.January, 1, 0, 0, 0, 0, time.UTC)

func gzipped(content []byte) []byte {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	must(w.Write(content))
	check(w.Close())
	return out.Bytes()
}

// tarred lists each folder before its files, as dpkg needs.
func tarred(prefix string, files []file) []byte {
	var out bytes.Buffer
	w, made := tar.NewWriter(&out), map[string]bool{".": true}
	var mkdir func(string)
	mkdir = func(folder string) {
		if !made[folder] {
			made[folder] = true
			mkdir(path.Dir(folder))
			check(w.WriteHeader(&tar.Header{Typeflag: tar.TypeDir, Name: "./" + folder + "/", Mode: 0o755, ModTime: stamp, Format: tar.FormatGNU}))
		}
	}
	for _, f := range files {
		mkdir(path.Dir(prefix + f.path))
		check(w.WriteHeader(&tar.Header{Name: "./" + prefix + f.path, Mode: f.mode, Size: int64(len(f.content)), ModTime: stamp, Format: tar.FormatGNU}))
		must(w.Write(f.content))
	}
	check(w.Close())
	return gzipped(out.Bytes())
}

func zipped(prefix string, files []file) []byte {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for _, f := range files {
		must(must(w.CreateHeader(&zip.FileHeader{Name: prefix + f.path, Method: zip.Deflate, Modified: stamp})).Write(f.content))
	}
	check(w.Close())
	return out.Bytes()
}

// debian returns a package: an ar archive of the format's version, the control
// file and the data.
func debian(version, arch string, files []file) []byte {
	size := 0
	for _, f := range files {
		size += len(f.content)
	}
	control := fmt.Sprintf(`Package: plateau
Version: %s
Architecture: %s
Maintainer: The Plateau authors
Installed-Size: %d
Section: science
Priority: optional
Description: image deblurring and parallel-beam tomography
 The programs deblur, reconstruct and study estimate the noise and the blur,
 and stop iterating before the noise takes over.
`, strings.Replace(version, "-", "~", 1), arch, size/1024)

	out := []byte("!<arch>\n")
	for _, member := range []file{
		{path: "debian-binary", content: []byte("2.0\n")},
		{path: "control.tar.gz", content: tarred("", []file{{"control", 0o644, []byte(control)}})},
		{path: "data.tar.gz", content: tarred("usr/", files)},
	} {
		out = fmt.Appendf(out, "%-16s%-12d%-6d%-6d%-8s%-10d`\n%s", member.path, stamp.Unix(), 0, 0, "100644", len(member.content), member.content)
		if len(out)%2 == 1 {
			out = append(out, '\n')
		}
	}
	return out
}
