package montecarlo

import (
	"context"
	"math"

	"fpflow/core/internal/simd"
	"fpflow/core/internal/stepper"
	"fpflow/core/internal/wiener"
	"fpflow/core/sde"
)

// Weak2 is Platen's explicit scheme of weak order 2, which needs no derivatives. For
// constant noise it is Heun's method: two evaluations of the drift a step.
type Weak2 Options

// Integrate implements sde.Integrator.
func (w Weak2) Integrate(ctx context.Context, eq sde.Equation, x sde.Ensemble, times []float64, observe sde.Observer) error {
	stepper.Check(eq.Noise, x, times)
	if err := refuseBoundaries("Weak2", eq); err != nil {
		return err
	}
	return Options(w).run(ctx, func(n int) step {
		dim, sources := x.Dim(), eq.Noise.Sources()
		p := &platen{
			Equation: eq,
			drift:    sde.NewEnsemble(dim, n), next: sde.NewEnsemble(dim, n),
			xi: sde.NewEnsemble(sources, n), amplitudes: sde.NewEnsemble(len(eq.Noise), n),
		}
		if !eq.Noise.Constant() {
			p.probe, p.correction = sde.NewEnsemble(dim, n), sde.NewEnsemble(dim, n)
			p.values, p.area = make([]float64, n), make([]float64, n)
		}
		return p.step
	}, x, times, observe)
}

// platen is a step's scratch memory.
type platen struct {
	sde.Equation
	drift, next, xi, amplitudes sde.Ensemble

	probe, correction sde.Ensemble // only for noise that varies
	values, area      []float64
}

func (p *platen) step(b *block, t, h float64) {
	p.Drift(p.drift, t, b.x)
	b.drawNoise(p.xi, p.amplitudes, p.Noise, t)
	if p.probe != nil {
		p.findCorrection(b, t, h)
	}
	simd.AddScaledRows(b.x, h, p.drift)
	wiener.Add(b.x, p.Noise, p.amplitudes, math.Sqrt(h), p.xi)
	p.Drift(p.next, t+h, b.x)
	simd.AddScaledRows(b.x, -h/2, p.drift)
	simd.AddScaledRows(b.x, h/2, p.next)
	if p.probe != nil {
		simd.AddScaledRows(b.x, math.Sqrt(h)/4, p.correction)
	}
}

// findCorrection sums the terms that come from the variation of G. With Gʲ its column j,
// and Δ± the change in Gʲ between X and a probe moved by ±√h Gʳ, they are
//
//	Σⱼᵣ (Δ₊ + Δ₋) ξⱼ + (Δ₊ − Δ₋)(ξⱼξᵣ + Vᵣⱼ).
//
// For r = j the probe also follows the drift to t + h, and V = −1. Otherwise V is an
// antisymmetric random sign that stands for the Lévy area.
func (p *platen) findCorrection(b *block, t, h float64) {
	for _, column := range p.correction {
		clear(column)
	}
	for r := range p.xi {
		for j := range r + 1 {
			if j < r {
				b.random.Fill(p.area)
				p.addPair(b, j, r, -1, t, h)
			}
			p.addPair(b, r, j, 1, t, h)
		}
	}
}

func (p *platen) addPair(b *block, r, j int, orientation, t, h float64) {
	if r == j {
		t += h
	}
	for _, side := range [2]float64{1, -1} {
		placed := false
		for k, term := range p.Noise {
			if term.Source != j || term.Func == nil {
				continue
			}
			if !placed {
				p.placeProbe(b.x, r, r == j, side, h)
				placed = true
			}
			term.Func(p.values, t, p.probe)
			sum, base, own, other := p.correction[term.Row], p.amplitudes[k], p.xi[j], p.xi[r]
			for i, value := range p.values {
				v := -1.0
				if r != j {
					v = orientation * math.Copysign(1, p.area[i])
				}
				sum[i] += (value - base[i]) * (own[i] + side*(own[i]*other[i]+v))
			}
		}
	}
}

func (p *platen) placeProbe(x sde.Ensemble, source int, drifts bool, side, h float64) {
	p.probe.CopyFrom(x)
	if drifts {
		simd.AddScaledRows(p.probe, h, p.drift)
	}
	for k, term := range p.Noise {
		if term.Source != source {
			continue
		}
		if term.Func == nil {
			term.Eval(p.amplitudes[k], 0, x)
		}
		simd.AddScaled(p.probe[term.Row], side*math.Sqrt(h), p.amplitudes[k])
	}
}
