// Package bistable reproduces Section 10.2, a double well with additive noise.
package bistable

import (
	"context"
	"embed"
	"time"

	"fpflow/experiments/internal/rules"
	"fpflow/experiments/lab"
)

//go:embed bistable.go runs.go tracks.go *.md
var files embed.FS

// Targets is this section's part of the catalogue.
var Targets = lab.Catalogue{{
	Name: "fig3", Section: "10.2", Subject: "Double well with additive noise", Time: 40 * time.Second,
	Tables:   []string{"control", "cumulants", "histograms", "roughness", "sweep", "tracks", "well"},
	Accuracy: accuracy,
	Plan:     plan, Draw: draw, Claims: claims, Files: files,
	Summary: rules.SweepSummary("w1_avg", "w1_final", "w1_exact_avg", "w1_gibbs_final"),
}}

// Run writes the section's data, figures and pages.
func Run(ctx context.Context, o lab.Options) error { return Targets.Run(ctx, o) }
