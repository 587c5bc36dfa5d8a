// Package solve runs a model file, checks the result by Monte Carlo, and writes its files.
package solve

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"time"

	"fpflow/core/sde"
	"fpflow/internal/model"
	"fpflow/internal/results"
	"fpflow/internal/samples"
	"fpflow/internal/store"
	"fpflow/internal/textfile"
	"fpflow/internal/version"
)

const (
	momentsFile   = "moments.csv"
	particlesFile = "particles.csv"
	summaryFile   = "summary.png"
	animationFile = "flow.gif"
)

// Options says where and how to run.
type Options struct {
	Out        string
	Jobs       int
	Check, GIF bool
	// Progress hears what share of a stage's output times has been reached.
	Progress func(stage string, done, total int)
}

// Report is run.json.
type Report struct {
	Format   int      `json:"format_version"`
	Model    string   `json:"model"` // the file's text
	Settings Settings `json:"settings"`
	version.Build
	Reached      float64      `json:"reached"` // the time of the last row
	Failure      string       `json:"failure,omitempty"`
	Check        *CheckReport `json:"check,omitempty"`
	Warnings     []string     `json:"warnings"`
	SolveSeconds float64      `json:"solve_seconds"`
	WallSeconds  float64      `json:"wall_seconds"`

	Files []string `json:"-"`
	Last  []Column `json:"-"` // the last row of moments.csv
}

// Run solves m and writes the files under o.Out, all together at the end. After a numerical
// failure it writes the rows up to there, and returns their report with the *sde.Error.
func Run(ctx context.Context, m *model.Model, o Options) (*Report, error) {
	if err := checkDestination(m, o.Out); err != nil {
		return nil, err
	}
	update, err := store.Begin(ctx, o.Out)
	if err != nil {
		return nil, err
	}
	defer update.Close()
	update.Withdraw(results.ManifestFile, summaryFile, animationFile, particlesFile)

	began := time.Now()
	report := &Report{Format: results.Format, Model: m.Source, Settings: settingsOf(m), Build: version.Of()}
	x, trace := report.Settings.start(m), newTrace(m, o.Progress)
	var check *check
	if o.Check {
		check = newCheck(m, report.Settings, x, o)
	}
	var failure error
	err = update.Stream(momentsFile, func(w io.Writer) error {
		err := report.Settings.integrator(o.Jobs).Integrate(ctx, m.Equation, x, m.Times, trace.observer(w))
		if _, numerical := errors.AsType[*sde.Error](err); numerical && len(trace.rows) > 0 {
			failure, err = err, nil
		}
		return err
	})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", m.Path, err)
	}
	report.SolveSeconds, report.Last, report.Reached = seconds(began), trace.last, trace.last[0].Value
	report.Warnings, report.Files = trace.warnings, []string{momentsFile}
	if failure != nil {
		report.Failure, check, failure = failure.Error(), nil, fmt.Errorf("%s: %w", m.Path, failure)
	}
	if check != nil {
		if report.Check, err = check.run(ctx, trace.frames); err != nil {
			return nil, err
		}
		if report.Check.Warning != "" {
			report.Warnings = append(report.Warnings, report.Check.Warning)
		}
	}

	write := func(name string, content func(io.Writer) error) {
		if err = cmp.Or(err, ctx.Err()); err == nil {
			report.Files, err = append(report.Files, name), update.Stream(name, content)
		}
	}
	pictures := newPictures(m, report, trace, check)
	if failure == nil {
		write(particlesFile, func(w io.Writer) error { return samples.Write(w, m.Variables, x) })
	}
	write(summaryFile, pictures.summary)
	if o.GIF {
		write(animationFile, pictures.animation)
	}
	write(results.ManifestFile, func(w io.Writer) error {
		report.WallSeconds = seconds(began)
		_, err := w.Write(results.JSON(report))
		return err
	})
	if err == nil {
		err = update.Commit()
	}
	if err != nil {
		return nil, err
	}
	return report, failure
}

func seconds(since time.Time) float64 { return time.Since(since).Round(time.Millisecond).Seconds() }

// checkDestination refuses a folder where the run would destroy its own start, or what it did not write.
func checkDestination(m *model.Model, out string) error {
	if start, err := os.Stat(m.SamplesPath); err == nil {
		for _, name := range []string{particlesFile, momentsFile} {
			if output, err := os.Stat(filepath.Join(out, name)); err == nil && os.SameFile(start, output) {
				return textfile.Errorf(m.SamplesPath, 0, 0, "the run starts from this file and would overwrite it; choose another --out")
			}
		}
	}
	if stored, err := results.ReadManifest(out); stored.Target != "" {
		return textfile.Errorf(out, 0, 0, "this folder holds the results of %s; choose another --out", textfile.Quote(stored.Target))
	} else if format, unknown := errors.AsType[*results.FormatError](err); unknown {
		return format
	}
	return nil
}
