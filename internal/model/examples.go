package model

import (
	"embed"
	"fmt"
	"strings"

	"fpflow/internal/expression"
	"fpflow/internal/textfile"
)

//go:embed examples/*.toml
var examples embed.FS

// Examples returns the names of the model files built into the program, in alphabetical order.
func Examples() []string {
	files, _ := examples.ReadDir("examples") // embedded, so it cannot fail
	names := make([]string, len(files))
	for i, file := range files {
		names[i] = strings.TrimSuffix(file.Name(), ".toml")
	}
	return names
}

// Example returns a built-in model file. Its first line is a comment that describes it.
// An unknown name gives a *textfile.Error.
func Example(name string) ([]byte, error) {
	name = strings.TrimSuffix(name, ".toml")
	text, err := examples.ReadFile("examples/" + name + ".toml")
	if err != nil {
		return nil, &textfile.Error{Path: name, Cause: fmt.Sprintf("no such example; %s", expression.Suggest(name, Examples()))}
	}
	return text, nil
}
