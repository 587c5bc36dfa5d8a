// Package particlecount reproduces Appendix F, on the particles that a given accuracy takes.
package particlecount

import (
	"context"
	"embed"
	"time"

	"fpflow/experiments/lab"
)

//go:embed particlecount.go runs.go *.md
var files embed.FS

// Targets is this section's part of the catalogue.
var Targets = lab.Catalogue{{
	Name: "figA3", Section: "App. F", Subject: "The particles that a given accuracy takes", Time: 2 * time.Minute,
	Tables:   []string{"ladder", "ladder_unbiased", "least", "least_unbiased"},
	Accuracy: accuracy,
	Plan:     plan, Draw: draw, Claims: claims, Files: files,
	Summary: summarise,
}}

// Run writes the section's data, figures and pages.
func Run(ctx context.Context, o lab.Options) error { return Targets.Run(ctx, o) }
