// Package langevin reproduces Section 10.5, second-order Langevin dynamics.
package langevin

import (
	"context"
	"embed"
	"time"

	"fpflow/experiments/lab"
)

//go:embed langevin.go runs.go probes.go *.md
var files embed.FS

// Targets is this section's part of the catalogue.
var Targets = lab.Catalogue{{
	Name: "fig6", Section: "10.5", Subject: "Langevin dynamics in a quadratic potential", Time: 65 * time.Second,
	Tables:   []string{"checks", "cumulants", "energies", "joint", "limit", "residuals", "roughness", "tracks"},
	Accuracy: harmonicAccuracy,
	Plan:     planHarmonic, Draw: drawHarmonic, Claims: claims("quadratic potential"), Files: files,
	Summary: summarise,
}, {
	Name: "fig7", Section: "10.5", Subject: "Langevin dynamics in a double well", Time: 95 * time.Second,
	Tables:   []string{"checks", "cumulants", "energies", "horizon_long", "joint", "limit", "noise_strong", "residuals", "roughness", "tracks", "transient"},
	Accuracy: doubleWellAccuracy,
	Plan:     planDoubleWell, Draw: drawDoubleWell, Claims: append(claims("double well"), transientClaims...), Pictures: pictures, Files: files,
	Summary:   summarise,
	Tolerance: map[string]float64{"cumulants": 0.01, "residuals": 0.01, "horizon_long": 0.01, "noise_strong": 0.01},
}}

// Run writes the section's data, figures and pages.
func Run(ctx context.Context, o lab.Options) error { return Targets.Run(ctx, o) }
