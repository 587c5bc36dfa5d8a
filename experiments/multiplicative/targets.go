// Package multiplicative reproduces Section 10.3, a double well with state-dependent noise.
package multiplicative

import (
	"context"
	"embed"
	"time"

	"fpflow/experiments/internal/rules"
	"fpflow/experiments/lab"
)

//go:embed multiplicative.go runs.go *.md
var files embed.FS

// Targets is this section's part of the catalogue.
var Targets = lab.Catalogue{{
	Name: "fig4", Section: "10.3", Subject: "Double well with state-dependent noise", Time: 70 * time.Second,
	Tables:   []string{"cumulants", "histograms", "roughness", "sweep"},
	Accuracy: accuracy,
	Plan:     plan, Draw: draw, Claims: claims, Files: files,
	Summary:   rules.SweepSummary("w1_avg", "w1_final", "w1_exact_avg", "q01_error_avg", "q99_error_avg"),
	Tolerance: map[string]float64{"sweep": 0.01},
}}

// Run writes the section's data, figures and pages.
func Run(ctx context.Context, o lab.Options) error { return Targets.Run(ctx, o) }
