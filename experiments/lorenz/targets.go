// Package lorenz reproduces Section 10.6, the noisy Lorenz63 system.
package lorenz

import (
	"context"
	"embed"
	"time"

	"fpflow/experiments/lab"
)

//go:embed lorenz.go runs.go truth.go *.md
var files embed.FS

// Targets is this section's part of the catalogue.
var Targets = lab.Catalogue{{
	Name: "fig8", Section: "10.6", Subject: "Lorenz63 with additive noise", Time: 4 * time.Minute,
	Tables:   []string{"control", "cumulants", "errors", "horizon_short", "joint", "noise_strong", "noise_weak", "roughness", "start_moved", "std_errors"},
	Accuracy: accuracy,
	Plan:     plan, Draw: draw, Claims: claims, Pictures: pictures, Files: files,
	Summary: summarise,
	Tolerance: map[string]float64{ // chaos amplifies rounding
		"cumulants": 0.01, "errors": 0.01, "std_errors": 0.03, "control": 0.03,
		"horizon_short": 0.03, "noise_strong": 0.03, "noise_weak": 0.03, "start_moved": 0.03,
	},
}}

// Run writes the section's data, figures and pages.
func Run(ctx context.Context, o lab.Options) error { return Targets.Run(ctx, o) }
