package notebook

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/interp"

	"fpflow/internal/table"
)

// The moving picture follows the run that Figure 3 shows, which stores its tracks and its well.
const (
	motionTarget    = "fig3"
	motionParticles = "N of the run shown"
)

// A panel's own coordinates: the well above, and under it the tracks, with time running down.
// layout/motion.html draws to the same ones.
const (
	panelWidth          = 1000
	wellTop, wellBottom = 30, 330
	trackTop, trackEnd  = 400, 1380
	wellOverhang        = 1.15 // the well is drawn a little higher than any particle climbs
)

// motion is the particles beside Monte Carlo's paths. As it stands it is a still of their whole
// tracks; layout/motion.js moves the beads along them.
type motion struct {
	Page      *Page
	Well      []point
	Panels    []motionPanel
	Times     []tick
	End       float64
	Particles string // in the whole run, if the folder says
}

type motionPanel struct {
	Method string
	Tracks []string
	Beads  []point // where the tracks end, on the well
}

type point struct{ X, Y float64 }

// newMotion returns nil if the page's folder has no tracks, as one from an earlier release has not.
func newMotion(p *Page) (m *motion) {
	if p == nil || table.Guard(p.Dir, func() { m = layOutMotion(p) }) != nil {
		return nil
	}
	return m
}

func layOutMotion(p *Page) *motion {
	tracks, well := p.Table("tracks"), p.Table("well")
	xs, potentials := well.Floats("x"), well.Floats("potential")
	var potential interp.PiecewiseLinear
	_ = potential.Fit(xs, potentials) // it panics rather than fail

	bottom := floats.Min(potentials)
	top := max(potential.Predict(floats.Min(tracks.Floats("x"))), potential.Predict(floats.Max(tracks.Floats("x"))), potential.Predict(0))
	end := floats.Max(tracks.Floats("t"))
	if end <= 0 {
		return nil // a step so long that only the start was kept
	}
	across := linear(xs[0], xs[len(xs)-1], 0, panelWidth)
	up := linear(bottom, bottom+wellOverhang*(top-bottom), wellBottom, wellTop)
	down := linear(0, end, trackTop, trackEnd)

	m := &motion{Page: p, End: end}
	m.Particles, _ = p.setting(motionParticles)
	for i, x := range xs {
		m.Well = append(m.Well, point{across(x), up(potentials[i])})
	}
	for _, t := range roundSteps(0, end, 4) {
		m.Times = append(m.Times, tick{down(t), table.Format(t)})
	}
	for _, method := range []string{"stochastic", "deterministic"} {
		panel, rows := motionPanel{Method: method}, tracks.Where("method", method)
		for _, name := range rows.Labels("track") {
			track := rows.Where("track", name)
			ts, positions := track.Floats("t"), track.Floats("x")
			var line []point
			for i, x := range positions {
				line = append(line, point{across(x), down(ts[i])})
			}
			last := slices.Index(ts, end)
			panel.Tracks = append(panel.Tracks, polyline(line))
			panel.Beads = append(panel.Beads, point{across(positions[last]), up(potential.Predict(positions[last]))})
		}
		m.Panels = append(m.Panels, panel)
	}
	return m
}

// linear maps the range from lo to hi onto whole numbers from first to last.
func linear(lo, hi, first, last float64) func(float64) float64 {
	return func(x float64) float64 { return rounded(first+(last-first)*(x-lo)/(hi-lo), 0) }
}

// polyline writes points as SVG lists them.
func polyline(points []point) string {
	pairs := make([]string, len(points))
	for i, p := range points {
		pairs[i] = fmt.Sprintf("%g,%g", p.X, p.Y)
	}
	return strings.Join(pairs, " ")
}
