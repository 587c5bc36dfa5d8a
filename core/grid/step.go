package grid

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// The L-stable, singly diagonally implicit Runge–Kutta method of order 4 in Hairer and Wanner,
// Solving Ordinary Differential Equations II, Section IV.6. Its last stage is the result.
const (
	stages   = 5
	diagonal = 1.0 / 4
)

var (
	stageTimes   = [stages]float64{1.0 / 4, 3.0 / 4, 11.0 / 20, 1.0 / 2, 1}
	stageWeights = [stages][]float64{
		{},
		{1.0 / 2},
		{17.0 / 50, -1.0 / 25},
		{371.0 / 1360, -137.0 / 2720, 15.0 / 544},
		{25.0 / 24, -49.0 / 48, 125.0 / 16, -85.0 / 12},
	}
	resultWeights = append(stageWeights[stages-1][:stages-1:stages-1], diagonal)
	// The result minus the embedded one of order 3.
	errorWeights = []float64{-3.0 / 16, -27.0 / 32, 25.0 / 32, 0, 1.0 / 4}
	// The weights at a fraction θ of the step, as coefficients of θ, θ², θ³ and θ⁴.
	densePolynomials = [stages][4]float64{
		{11.0 / 3, -463.0 / 72, 217.0 / 36, -20.0 / 9},
		{11.0 / 2, -385.0 / 16, 661.0 / 24, -10},
		{-125.0 / 18, 20125.0 / 432, -8875.0 / 216, 250.0 / 27},
		{0, -85.0 / 4, 85.0 / 6, 0},
		{-11.0 / 9, 557.0 / 108, -359.0 / 54, 80.0 / 27},
	}
)

// denseWeights returns the weights of the value at a fraction θ of the step, and of its derivative by θ.
func denseWeights(theta float64) (value, slope []float64) {
	if theta == 1 {
		return resultWeights, []float64{0, 0, 0, 0, 1}
	}
	for _, c := range densePolynomials {
		value = append(value, theta*(c[0]+theta*(c[1]+theta*(c[2]+theta*c[3]))))
		slope = append(slope, c[0]+theta*(2*c[1]+theta*(3*c[2]+theta*4*c[3])))
	}
	return value, slope
}

// increments holds dt times the derivative of a vector at each stage.
type increments [stages][]float64

// combine returns their weighted sum, of length n, in the memory of dst.
func (k *increments) combine(dst []float64, n int, weights []float64) []float64 {
	dst = resize(dst, n)
	clear(dst)
	for s, weight := range weights {
		floats.AddScaled(dst, weight, k[s])
	}
	return dst
}

// record sets stage s from the value that it reached, and the part that earlier stages gave.
func (k *increments) record(s int, reached, known []float64) {
	k[s] = resize(k[s], len(known))
	for i, value := range reached {
		k[s][i] = (value - known[i]) * (1 / diagonal)
	}
}

// step is one attempt to advance the masses and the nodes together.
type step struct {
	dt            float64
	unseen        float64 // the time after it in which no state is reported
	massK, shiftK increments
	mass, shift   []float64  // the result: the masses, and how far each node has moved
	leak          [2]float64 // what left the mesh at each end
	coefficients             // at the nodes, after the step
	chain         chain
	// work space
	x, gaps, known, relative []float64
}

// attempt tries a step of length dt, and returns its error as a multiple of what is allowed.
func (p *pass) attempt(dt float64) float64 {
	s, n := &p.step, len(p.x)
	s.dt, s.leak = dt, [2]float64{}
	freezing := p.freezes(dt)
	for stage := range stages {
		t := p.clock.after(stageTimes[stage] * dt)
		if !p.moveNodes(stage, t) {
			return math.Inf(1)
		}
		if freezing {
			t = p.clock.after(dt / 2)
		}
		s.evalNodes(p.eq, t, s.x, p.ends)
		s.relative = resize(s.relative, n)
		floats.AddScaledTo(s.relative, s.f, -1/dt, s.shiftK[stage])
		clear(s.relative[p.motion.first:p.motion.end]) // the guides keep up with the drift
		s.chain.set(s.gaps, s.relative, s.g, p.ends)
		s.chain.factor(diagonal * dt)

		s.known = s.massK.combine(s.known, n, stageWeights[stage])
		floats.Add(s.known, p.mass)
		s.mass = append(s.mass[:0], s.known...)
		s.chain.solve(s.mass, s.gaps)
		s.massK.record(stage, s.mass, s.known)
		if !s.chain.ring {
			s.leak[0] += resultWeights[stage] * dt * s.chain.down[0] * s.mass[0]
			s.leak[1] += resultWeights[stage] * dt * s.chain.up[n-1] * s.mass[n-1]
		}
	}
	excess := max(p.massError()/p.tolerance, p.guideError())
	if freezing {
		excess = p.freezingError()
	}
	if math.IsNaN(excess) {
		return math.Inf(1)
	}
	return excess
}

// massError estimates the step's error in the distribution function, averaged over the survivors.
// That has no units, and forgives mass that merely lies in the next cell.
func (p *pass) massError() float64 {
	// The largest error counts a little too, for the sake of the tails.
	const worstShare = 0.05
	s := &p.step
	s.known = s.massK.combine(s.known, len(p.x), errorWeights)
	s.chain.solve(s.known, s.gaps) // damps the stiff parts, which the embedded method does not
	var below, mean, worst, survivors float64
	for i, m := range s.mass {
		below += s.known[i]
		worst = max(worst, math.Abs(below))
		if !p.absorbs(i) {
			mean += math.Abs(below * m)
			survivors += math.Abs(m)
		}
	}
	survivors = max(survivors, extinct)
	return (mean/survivors + worstShare*worst) / survivors
}
