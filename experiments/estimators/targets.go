// Package estimators compares the estimators of Sections 5 and 7.3.
package estimators

import (
	"context"
	"embed"
	"time"

	"fpflow/experiments/lab"
)

//go:embed estimators.go runs.go *.md
var files embed.FS

// Targets is this section's part of the catalogue.
var Targets = lab.Catalogue{{
	Name: "estimators", Section: "5, 7.3", Subject: "The estimators compared", Time: time.Minute,
	Tables:   []string{"errors", "reference", "timing"},
	Accuracy: accuracy,
	Plan:     plan, Draw: draw, Claims: claims, Files: files,
	Summary: summarise,
}}

// Run writes the section's data, figures and pages.
func Run(ctx context.Context, o lab.Options) error { return Targets.Run(ctx, o) }
