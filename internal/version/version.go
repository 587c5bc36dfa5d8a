// Package version identifies the code that computed a result.
package version

import (
	"crypto/sha256"
	"fmt"
	"io/fs"
	"runtime"
	"runtime/debug"
	"strings"

	"fpflow/core"
)

// Release is the version of fpflow.
const Release = "1.0.0"

// Build is what, besides the settings, decides a result's bytes.
type Build struct {
	CodeVersion string `json:"code_version"` // the release, and a digest of the numerics
	GoVersion   string `json:"go_version"`
	Platform    string `json:"platform"`
	CPUPath     string `json:"cpu_path"`
}

// Of describes this program, with the library, gonum and the given code as its numerics.
func Of(code ...fs.FS) Build {
	digest := sha256.New()
	for _, tree := range append(code, core.Source()) {
		err := fs.WalkDir(tree, ".", func(path string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() || strings.HasSuffix(path, "_test.go") || strings.HasSuffix(path, ".md") {
				return err
			}
			text, err := fs.ReadFile(tree, path)
			digest.Write(text)
			return err
		})
		if err != nil {
			panic(err) // the code is embedded
		}
	}
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, module := range info.Deps {
			if module.Path == "gonum.org/v1/gonum" {
				digest.Write([]byte(module.Version))
			}
		}
	}
	return Build{
		CodeVersion: fmt.Sprintf("%s+%x", Release, digest.Sum(nil)[:8]),
		GoVersion:   runtime.Version(),
		Platform:    runtime.GOOS + "/" + runtime.GOARCH,
		CPUPath:     core.CPUPath(),
	}
}

// RoundsLike reports whether two builds can be expected to round alike.
func (b Build) RoundsLike(other Build) bool {
	b.CodeVersion = other.CodeVersion
	return b == other
}
