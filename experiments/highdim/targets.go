// Package highdim reproduces Section 10.4, Ornstein–Uhlenbeck processes in two to five dimensions.
package highdim

import (
	"context"
	"embed"
	"time"

	"fpflow/experiments/internal/rules"
	"fpflow/experiments/lab"
)

//go:embed highdim.go runs.go *.md
var files embed.FS

// Targets is this section's part of the catalogue.
var Targets = lab.Catalogue{{
	Name: "fig5", Section: "10.4", Subject: "Ornstein–Uhlenbeck processes in 2 to 5 dimensions", Time: 31 * time.Minute,
	Tables:   []string{"control", "start_far", "start_narrow", "start_same", "start_wide", "sweep"},
	Accuracy: accuracy,
	Plan:     plan, Draw: draw, Claims: claims, Pictures: pictures, Files: files,
	Summary: rules.SweepSummary("kl_avg", "mean_error_final"),
}}

// Run writes the section's data, figures and pages.
func Run(ctx context.Context, o lab.Options) error { return Targets.Run(ctx, o) }
