// Package entropy tests the entropy estimates of Sections 4.1, 7.1 and 9.
package entropy

import (
	"context"
	"embed"
	"time"

	"fpflow/experiments/lab"
)

//go:embed entropy.go runs.go *.md
var files embed.FS

// Targets is this section's part of the catalogue.
var Targets = lab.Catalogue{{
	Name: "entropy", Section: "4.1, 7.1, 9", Subject: "Entropy rate and relative entropy", Time: time.Minute,
	Tables:   []string{"entropy", "fewer"},
	Accuracy: accuracy,
	Plan:     plan, Draw: draw, Claims: claims, Files: files,
	Summary: summarise,
}}

// Run writes the section's data, figures and pages.
func Run(ctx context.Context, o lab.Options) error { return Targets.Run(ctx, o) }
