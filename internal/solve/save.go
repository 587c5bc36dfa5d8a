package solve

import (
	"context"
	"fmt"
	"io"
	"sync"
	"time"

	"fpflow/internal/model"
	"fpflow/internal/results"
	"fpflow/internal/samples"
	"fpflow/internal/store"
)

// prepare finds out, before any work, whether the run may and can write its files. A refusal changes nothing.
func prepare(ctx context.Context, m *model.Model, o Options) error {
	release, err := store.Read(ctx, o.Out, o.Warn)
	if err != nil {
		return err
	}
	_, err = inspect(m, o)
	release()
	if err != nil {
		return err
	}
	return store.Prepare(ctx, o.Out, o.Warn)
}

// save replaces the earlier run's files by those of the report, in one update.
func save(ctx context.Context, m *model.Model, o Options, report *Report, began time.Time) error {
	update, err := store.Begin(ctx, o.Out, o.Warn)
	if err != nil {
		return err
	}
	defer update.Close()
	folder, err := inspect(m, o) // again, since files may have come during the run
	if err != nil {
		return err
	}
	contents := contentsOf(m, report, o.Jobs)
	for _, name := range filesFor(m, o) {
		switch {
		case name == particlesFile && report.Failure != "":
		case folder.leaves(name):
			report.Warnings = append(report.Warnings, fmt.Sprintf("%s is not from an earlier run, so it is left as it is; --force replaces it", name))
		default:
			report.Files = append(report.Files, name)
			update.Stream(name, func(w io.Writer) error {
				if err := ctx.Err(); err != nil {
					return err
				}
				return contents[name](w)
			})
		}
	}
	for _, name := range folder.stale(report.Files) {
		update.Remove(name)
	}
	report.Files = append(report.Files, results.ManifestFile)
	update.Stream(results.ManifestFile, func(w io.Writer) error {
		report.SHA256, report.WallSeconds = update.Digests(), seconds(began)
		_, err := w.Write(results.JSON(report))
		return err
	})
	return update.Commit()
}

// contentsOf returns the function that writes each file.
func contentsOf(m *model.Model, report *Report, jobs int) map[string]func(io.Writer) error {
	law := newLaw(m, report.Solution.Law)
	pictures := newPictures(law, report)
	summary := sync.OnceValues(pictures.summary)
	if jobs > 1 { // a second worker draws while the tables are written, and then meets the first in density.csv
		go func() {
			_, _ = summary() // its writer gets the same results
			law.smoothBackwards()
		}()
	}
	writeSummary := func(w io.Writer) error {
		png, err := summary()
		if err == nil {
			_, err = w.Write(png)
		}
		return err
	}
	return map[string]func(io.Writer) error{
		momentsFile:   law.writeMoments,
		quantilesFile: law.writeQuantiles,
		densityFile:   law.writeDensity,
		jointFile:     law.writeJoint,
		particlesFile: func(w io.Writer) error { return samples.Write(w, m.Variables, report.Solution.Particles) },
		summaryFile:   writeSummary,
		animationFile: pictures.animation,
	}
}
