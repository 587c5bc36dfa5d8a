package rival

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"fpflow/core/sde"
)

// stableRadius is the radius of the left half-disc of hλ in which Runge–Kutta of order 4 is stable.
const stableRadius = 2.6

// Differences solves the Fokker–Planck equation by central differences and the classical
// Runge–Kutta method, at its longest stable step. The density is zero beyond the box.
//
// The drift must not depend on time, each variable has its own constant noise or none,
// and the variables of the start are independent.
type Differences struct {
	Order int       // of the differences, which is even
	Side  int       // points along each axis
	Reach []float64 // the box is ± this in each variable
}

// Axes returns the points' coordinates along each axis.
func (d Differences) Axes() [][]float64 {
	axes := make([][]float64, len(d.Reach))
	for k, reach := range d.Reach {
		axes[k] = floats.Span(make([]float64, d.Side), -reach, reach)
	}
	return axes
}

// Solve calls observe at each time but the first, with the mass at each point. The last variable runs fastest.
func (d Differences) Solve(ctx context.Context, eq sde.Equation, start sde.Gaussian, times []float64, observe func(mass []float64)) error {
	points := d.points()
	l := d.newOperator(eq, points)
	density, a, b := l.newDensity(), l.newDensity(), l.newDensity()
	for i := range points.Len() {
		exponent := 0.0
		for k, x := range points {
			exponent -= (x[i] - start.Mean[k]) * (x[i] - start.Mean[k]) / (2 * start.Cov.At(k, k))
		}
		l.inside(density)[i] = math.Exp(exponent)
	}
	floats.Scale(1/floats.Sum(density), density)

	fastest := l.fastestRate()
	for i, t := range times[1:] {
		steps := math.Ceil((t - times[i]) * fastest / stableRadius)
		h := (t - times[i]) / steps
		for range int(steps) { // exp(hL) to fourth order, by Horner's rule
			if err := ctx.Err(); err != nil {
				return err
			}
			l.advance(a, density, h/4, density)
			l.advance(b, density, h/3, a)
			l.advance(a, density, h/2, b)
			l.advance(b, density, h, a)
			density, b = b, density
		}
		observe(l.inside(density))
	}
	return nil
}

// stride is the distance in memory between neighbours along an axis.
func (d Differences) stride(axis int) int {
	return int(math.Pow(float64(d.Side), float64(len(d.Reach)-1-axis)))
}

func (d Differences) points() sde.Ensemble {
	points := sde.NewEnsemble(len(d.Reach), d.Side*d.stride(0))
	for k, axis := range d.Axes() {
		stride := d.stride(k)
		for i := range points[k] {
			points[k][i] = axis[i/stride%d.Side]
		}
	}
	return points
}

// operator is L p = −∇·(fp) + ½ Σₖ Dₖ ∂ₖ²p, as a weight for each point and each of its neighbours.
type operator struct {
	centre float64
	pairs  []pair
	size   int // the number of points
	margin int // zeros before and after a density, so that every neighbour can be read
}

// pair holds the weights of the two neighbours that lie an offset away in memory.
type pair struct {
	offset       int
	above, below []float64
}

func (d Differences) newOperator(eq sde.Equation, points sde.Ensemble) *operator {
	size, arm := points.Len(), d.Order/2
	drift, diffusion := sde.NewEnsemble(points.Dim(), size), make([]float64, points.Dim())
	eq.Drift(drift, 0, points)
	for _, term := range eq.Noise {
		diffusion[term.Row] = term.Value * term.Value
	}
	l := &operator{size: size, margin: arm * d.stride(0)}
	for k, f := range drift {
		stride, spacing := d.stride(k), 2*d.Reach[k]/float64(d.Side-1)
		// Neighbour j weighs c/j in the first derivative and 2c/j² in the second, with c = −(−1)ʲ arm!² / ((arm−j)! (arm+j)!).
		c := -1.0
		for j := 1; j <= arm; j++ {
			c *= -float64(arm-j+1) / float64(arm+j)
			distance := float64(j) * spacing
			carried, spread := c/distance, c*diffusion[k]/(distance*distance)
			p := pair{j * stride, make([]float64, size), make([]float64, size)}
			for i := range size {
				position := i / stride % d.Side
				if position+j < d.Side {
					p.above[i] = spread - carried*f[i+p.offset]
				}
				if position-j >= 0 {
					p.below[i] = spread + carried*f[i-p.offset]
				}
			}
			l.centre -= 2 * spread
			l.pairs = append(l.pairs, p)
		}
	}
	return l
}

func (l *operator) newDensity() []float64 { return make([]float64, l.size+2*l.margin) }

func (l *operator) inside(density []float64) []float64 { return density[l.margin:][:l.size] }

// fastestRate bounds the eigenvalues of L, by Gershgorin's theorem.
func (l *operator) fastestRate() float64 {
	sums := make([]float64, l.size)
	for _, p := range l.pairs {
		for i := range sums {
			sums[i] += math.Abs(p.above[i]) + math.Abs(p.below[i])
		}
	}
	return floats.Max(sums) - l.centre
}

// advance sets dst = base + h·Lq.
func (l *operator) advance(dst, base []float64, h float64, q []float64) {
	out := l.inside(dst)
	floats.AddScaledTo(out, l.inside(base), h*l.centre, l.inside(q))
	for _, p := range l.pairs {
		above, below := p.above[:len(out)], p.below[:len(out)]
		next, previous := q[l.margin+p.offset:][:len(out)], q[l.margin-p.offset:][:len(out)]
		for i := range out {
			out[i] += h * (above[i]*next[i] + below[i]*previous[i])
		}
	}
}
