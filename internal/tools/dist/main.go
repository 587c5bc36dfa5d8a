// Command dist builds a release archive for each platform, and their checksums.
// `make dist` runs it from the project's root.
package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"

	"fpflow/internal/version"
)

func main() {
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func run() error {
	var sums []byte
	for _, system := range []string{"linux", "darwin", "windows"} {
		for _, arch := range []string{"amd64", "arm64"} {
			name, data, err := release(system, arch)
			if err == nil {
				err = os.WriteFile(filepath.Join("dist", name), data, 0o666)
			}
			if err != nil {
				return fmt.Errorf("%s/%s: %w", system, arch, err)
			}
			sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(data), name)
			fmt.Println(filepath.Join("dist", name))
		}
	}
	return os.WriteFile("dist/SHA256SUMS", sums, 0o666)
}

// release returns an archive of one folder, with the program and its manual.
func release(system, arch string) (name string, data []byte, err error) {
	const stage = "dist/stage"
	name = fmt.Sprintf("fpflow_%s_%s_%s", version.Release, system, arch)
	folder := filepath.Join(stage, name)
	defer func() { err = errors.Join(err, os.RemoveAll(stage)) }()
	if err := errors.Join(os.RemoveAll(stage), os.CopyFS(filepath.Join(folder, "docs"), os.DirFS("docs"))); err != nil {
		return "", nil, err
	}
	for _, page := range []string{"README.md", "REPRODUCE.md"} {
		if err := os.Link(page, filepath.Join(folder, page)); err != nil {
			return "", nil, err
		}
	}
	build := exec.Command("go", "build", "-trimpath", "-ldflags=-s -w", "-o", folder+"/", "./cmd/fpflow")
	build.Env, build.Stderr = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+arch), os.Stderr
	if err := build.Run(); err != nil {
		return "", nil, err
	}
	return pack(name, os.DirFS(stage), system == "windows")
}

func pack(name string, files fs.FS, asZip bool) (string, []byte, error) {
	var data bytes.Buffer
	if asZip {
		archive := zip.NewWriter(&data)
		err := errors.Join(archive.AddFS(files), archive.Close())
		return name + ".zip", data.Bytes(), err
	}
	compressed := gzip.NewWriter(&data)
	archive := tar.NewWriter(compressed)
	err := errors.Join(archive.AddFS(files), archive.Close(), compressed.Close())
	return name + ".tar.gz", data.Bytes(), err
}
