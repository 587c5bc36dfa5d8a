// Package hyperparams reproduces Appendix E, on the estimator's hyperparameters.
package hyperparams

import (
	"context"
	"embed"
	"time"

	"fpflow/experiments/lab"
)

//go:embed hyperparams.go runs.go *.md
var files embed.FS

// Targets is this section's part of the catalogue.
var Targets = lab.Catalogue{{
	Name: "figA1", Section: "App. E", Subject: "The score's error against the length scale", Time: 7 * time.Second,
	Tables:   []string{"errors"},
	Accuracy: accuracy,
	Plan:     planScales, Draw: drawScales, Claims: claims, Files: files,
	Summary: summarise,
}, {
	Name: "figA2", Section: "App. E", Subject: "The score's error against the regularisation", Time: 2 * time.Second,
	Tables:   []string{"errors"},
	Accuracy: accuracy,
	Plan:     planPenalties, Draw: drawPenalties, Files: files,
	Summary: summarise,
}}

// Run writes the section's data, figures and pages.
func Run(ctx context.Context, o lab.Options) error { return Targets.Run(ctx, o) }
