package study

import (
	"math"

	"fpflow/core/sde"
	"fpflow/experiments/lab"
)

// Bins divides a range evenly.
type Bins struct {
	Lo, Hi float64
	Count  int
}

// Around returns bins about zero that hold a Gaussian: out to 3.8 standard deviations
// beyond its mean, and rounded up to two digits.
func Around(mean, std float64, count int) Bins {
	reach := math.Abs(mean) + 3.8*std
	scale := math.Pow10(1 - int(math.Floor(math.Log10(reach))))
	reach = math.Ceil(reach*scale) / scale
	return Bins{-reach, reach, count}
}

func (b Bins) width() float64       { return (b.Hi - b.Lo) / float64(b.Count) }
func (b Bins) centre(i int) float64 { return b.Lo + (float64(i)+0.5)*b.width() }

// index returns the bin of a value, and whether there is one.
func (b Bins) index(value float64) (int, bool) {
	i := math.Floor((value - b.Lo) / b.width())
	return int(i), i >= 0 && i < float64(b.Count)
}

// Histograms records the density of a one-dimensional system at each time, in that time's bins.
func (r Run) Histograms(times []float64, bins []Bins) Probe {
	return Probe{times, func(i int, x sde.Ensemble) error {
		counts := make([]float64, bins[i].Count)
		for _, value := range x[0] {
			if bin, ok := bins[i].index(value); ok {
				counts[bin]++
			}
		}
		for bin, count := range counts {
			r.Table("histograms", "method", "t", "x", "density").Add(r.Method, times[i], bins[i].centre(bin), count/float64(r.N)/bins[i].width())
		}
		return nil
	}}
}

// Plane is a grid over two of a system's coordinates.
type Plane struct {
	Name string
	A, B int
	X, Y Bins
}

func (p Plane) write(job *lab.Job, method string, t float64, mass func(i, j int) float64) {
	for i := range p.X.Count {
		for j := range p.Y.Count {
			job.Table("joint", "method", "t", "plane", "x", "y", "mass").Add(method, t, p.Name, p.X.centre(i), p.Y.centre(j), mass(i, j))
		}
	}
}

// Joint records the share of the particles in each cell of the planes.
func (r Run) Joint(t float64, planes ...Plane) Probe {
	return Probe{[]float64{t}, func(_ int, x sde.Ensemble) error {
		for _, p := range planes {
			counts := map[[2]int]float64{}
			for n := range x.Len() {
				i, _ := p.X.index(x[p.A][n])
				j, _ := p.Y.index(x[p.B][n])
				counts[[2]int{i, j}]++
			}
			p.write(r.Job, r.Method, t, func(i, j int) float64 { return counts[[2]int{i, j}] / float64(r.N) })
		}
		return nil
	}}
}

// AddLaw records an analytic density in the same way.
func (p Plane) AddLaw(job *lab.Job, t float64, density func(x, y float64) float64) {
	p.write(job, Analytic, t, func(i, j int) float64 {
		return math.Round(1e9*density(p.X.centre(i), p.Y.centre(j))*p.X.width()*p.Y.width()) / 1e9
	})
}
