package grid

import "math"

// entropyChange differentiates −Σ m ln(m/width) of the survivors, as the nodes shift and their masses gain.
func (p *pass) entropyChange(x, mass, shift, gain []float64) float64 {
	const atom = 1e-3
	var entropy, change, gained, inAtoms float64
	for i, m := range mass {
		if m == 0 {
			continue
		}
		if unresolved(x, i) || p.trapped(i) {
			inAtoms += m
		}
		width := cellWidth(x, i)
		surprise := -math.Log(m/width + 1e-300)
		entropy += m * surprise
		gained += gain[i]
		change += gain[i]*surprise + m*cellWidth(shift, i)/width
	}
	if inAtoms > atom {
		return math.NaN()
	}
	return change - gained*entropy
}

// gaussianEntropyRate returns (Cov(f, X) + E[D]/2)/σ², the rate while the law is Gaussian.
func (p *pass) gaussianEntropyRate(std float64) float64 {
	p.now.evalNodes(p.eq, p.clock.t, p.x, p.ends)
	lo, hi := span(p.mass, 1e-9)
	law, drift := cumulants(p.x, p.mass), p.meanDrift(lo, hi)
	var rate float64
	for i := lo; i <= hi; i++ {
		g := p.now.g[i] / std
		rate += p.mass[i] * ((p.now.f[i]-drift)*(p.x[i]-law.Mean)/law.Std/law.Std + g*g/2)
	}
	return rate
}
