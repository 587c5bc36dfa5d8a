// Package ou2d reproduces Section 10.1, the two-dimensional Ornstein–Uhlenbeck process.
package ou2d

import (
	"context"
	"embed"
	"time"

	"fpflow/experiments/internal/rules"
	"fpflow/experiments/lab"
)

//go:embed ou2d.go runs.go *.md
var files embed.FS

// Targets is this section's part of the catalogue.
var Targets = lab.Catalogue{{
	Name: "fig1", Section: "10.1", Subject: "Ornstein–Uhlenbeck process in 2-D: one run", Time: 3 * time.Second,
	Tables:   []string{"cumulants", "joint"},
	Accuracy: runAccuracy,
	Plan:     planRun, Draw: drawRun, Files: files,
	Summary: summariseRun,
}, {
	Name: "fig2", Section: "10.1", Subject: "Ornstein–Uhlenbeck process in 2-D: accuracy", Time: 5 * time.Minute,
	Tables:   []string{"roughness", "sweep"},
	Accuracy: sweepAccuracy,
	Plan:     planSweep, Draw: drawSweep, Claims: claims, Files: files,
	Summary: rules.SweepSummary("w1_avg", "w1_final", "mean_error_avg", "cov_error_avg"),
}}

// Run writes the section's data, figures and pages.
func Run(ctx context.Context, o lab.Options) error { return Targets.Run(ctx, o) }
