// Package svgd tests the relation to Stein variational gradient descent in Section 7.2.
package svgd

import (
	"context"
	"embed"
	"time"

	"fpflow/experiments/lab"
)

//go:embed svgd.go runs.go *.md
var files embed.FS

// Targets is this section's part of the catalogue.
var Targets = lab.Catalogue{{
	Name: "svgd", Section: "7.2", Subject: "The relation to SVGD", Time: 11 * time.Second,
	Tables:   []string{"limit", "rest", "work"},
	Accuracy: accuracy,
	Plan:     plan, Draw: draw, Claims: claims, Files: files,
	Summary:   summarise,
	Tolerance: map[string]float64{"work": 3}, // at small λ the way to rest is chaotic
}}

// Run writes the section's data, figures and pages.
func Run(ctx context.Context, o lab.Options) error { return Targets.Run(ctx, o) }
