// Package solve runs a model file through core/solve, and writes its files.
package solve

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"fpflow/core/solve"
	"fpflow/internal/model"
	"fpflow/internal/results"
	"fpflow/internal/version"
)

const (
	momentsFile   = "moments.csv"
	quantilesFile = "quantiles.csv"
	densityFile   = "density.csv"
	jointFile     = "joint.csv"
	particlesFile = "particles.csv"
	summaryFile   = "summary.png"
	animationFile = "flow.gif"
)

// Options says where and how to run.
type Options struct {
	Out        string
	Jobs       int
	Check, GIF bool
	// Force replaces files that no earlier run is known to have written.
	Force bool
	// Warn hears at once of a wait for another run, or of a folder put right after a kill. It may be nil.
	Warn func(error)
	// Progress is that of solve.Options, and also hears that the files are being written. It may be nil.
	Progress func(stage string, done, total int)
}

// Report is run.json.
type Report struct {
	Format   int            `json:"format_version"`
	Model    string         `json:"model"` // the file's text
	Set      map[string]any `json:"set,omitempty"`
	Settings Settings       `json:"settings"`
	version.Build
	AnsweredBy    solve.Solver      `json:"answered_by"`
	Why           string            `json:"why"`
	SamplingError *SamplingError    `json:"sampling_error,omitempty"`
	Reached       float64           `json:"reached"` // the time of the last row
	Failure       string            `json:"failure,omitempty"`
	Check         *solve.Check      `json:"check,omitempty"`
	Warnings      []string          `json:"warnings"`
	Files         []string          `json:"files"`
	SHA256        map[string]string `json:"sha256"` // of each file but run.json
	SolveSeconds  float64           `json:"solve_seconds"`
	WallSeconds   float64           `json:"wall_seconds"`

	Solution *solve.Solution `json:"-"`
}

// SamplingError gives the standard errors of an answer by paths.
type SamplingError struct {
	Paths       int                `json:"paths"`
	Probability float64            `json:"probability"` // at most, for an event of all the paths
	Last        map[string]float64 `json:"last_row"`    // of each variable's mean and std
}

// Run solves m and writes the files under o.Out, all together at the end. After a numerical
// failure it writes the rows up to there, and returns their report with the *sde.Error.
func Run(ctx context.Context, m *model.Model, o Options) (*Report, error) {
	if o.Warn == nil {
		o.Warn = func(error) {}
	}
	settings := settingsOf(m)
	if err := reserveMemory(m, settings, o); err != nil {
		return nil, err
	}
	if err := prepare(ctx, m, o); err != nil {
		return nil, err
	}
	began := time.Now()
	solution, failure := solve.Solve(ctx, problemOf(m), settings.options(o))
	if solution == nil {
		return nil, fmt.Errorf("%s: %w", m.Path, failure)
	}
	report := newReport(m, settings, solution, failure)
	report.SolveSeconds = seconds(began)
	if o.Progress != nil {
		o.Progress("writing the files", 0, 1)
	}
	if err := save(ctx, m, o, report, began); err != nil {
		return nil, err
	}
	if failure != nil {
		return report, fmt.Errorf("%s: %w", m.Path, failure)
	}
	return report, nil
}

func newReport(m *model.Model, settings Settings, s *solve.Solution, failure error) *Report {
	r := &Report{
		Format: results.Format, Model: m.Source, Set: m.Set, Settings: settings.asUsed(s), Build: version.Of(),
		AnsweredBy: s.By, Why: s.Why, Reached: s.Rows[len(s.Rows)-1].Time, Check: s.Check, Solution: s,
		Warnings: append([]string{}, slices.Concat(m.Warnings, undrawableNames(m), undefinedCells(m, s.Rows), s.Warnings)...),
	}
	if failure != nil {
		r.Failure = failure.Error()
	} else if s.By == solve.ByPaths {
		r.SamplingError = &SamplingError{Paths: s.Size, Probability: 0.5 / math.Sqrt(float64(s.Size)), Last: map[string]float64{}}
		for k, errors := range s.Frames[len(s.Frames)-1].Errors {
			r.SamplingError.Last["mean_"+m.Variables[k]], r.SamplingError.Last["std_"+m.Variables[k]] = errors.Mean, errors.Std
		}
	}
	return r
}

func seconds(since time.Time) float64 { return time.Since(since).Round(time.Millisecond).Seconds() }
