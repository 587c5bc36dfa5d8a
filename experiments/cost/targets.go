// Package cost measures error against wall time, and the complexity of Appendix G.
package cost

import (
	"context"
	"embed"
	"time"

	"fpflow/experiments/lab"
)

//go:embed cost.go systems.go wells.go search.go particles.go paths.go grids.go round.go truth.go scaling.go *.md
var files embed.FS

//go:embed internal/*/*.go
var internalCode embed.FS

// Targets is this section's part of the catalogue.
var Targets = lab.Catalogue{{
	Name: "cost", Section: "App. G, 11", Subject: "Error against wall time", Time: 330 * time.Second,
	Tables:   []string{"errors", "scaling", "timing", "truth"},
	Accuracy: accuracy,
	Plan:     plan, Draw: draw, Claims: claims, Files: files,
	Summary: summarise, Pictures: pictures, Exhibits: exhibits,
	Tolerance: map[string]float64{"errors": 0.5}, // rounding changes the steps and centres that auto picks
}}

// Run writes the section's data, figures and pages.
func Run(ctx context.Context, o lab.Options) error { return Targets.Run(ctx, o) }
