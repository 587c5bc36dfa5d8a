// Package expectations tests the remainder Δ of Section 6.
package expectations

import (
	"context"
	"embed"
	"time"

	"fpflow/experiments/lab"
)

//go:embed expectations.go runs.go regression.go *.md
var files embed.FS

// Targets is this section's part of the catalogue.
var Targets = lab.Catalogue{{
	Name: "expectations", Section: "6", Subject: "The remainder in expectations", Time: 8 * time.Second,
	Tables:   []string{"formula", "remainders"},
	Accuracy: accuracy,
	Plan:     plan, Draw: draw, Claims: claims, Files: files,
	Summary: summarise,
}}

// Run writes the section's data, figures and pages.
func Run(ctx context.Context, o lab.Options) error { return Targets.Run(ctx, o) }
