package model

import (
	"math"
	"path/filepath"
	"strings"

	"gonum.org/v1/gonum/mat"

	"fpflow/core/sde"
	"fpflow/internal/samples"
)

func (l *loader) readInitial(root entry) {
	section := root.get("initial")
	file, lower, upper := section.get("samples"), section.get("lower"), section.get("upper")
	switch {
	case file.given() && len(section.entries()) > 1:
		l.fail(file, "the samples are the whole start; delete the other keys of [initial], or this line")
	case file.given():
		l.readSamples(file)
		l.Start = l.Samples
	case lower.given() || upper.given():
		l.Start = l.uniform(section)
	default:
		l.Start = l.gaussian(section)
	}
}

func (l *loader) gaussian(section entry) sde.Gaussian {
	mean, std, covariance := section.get("mean"), section.get("std"), section.get("covariance")
	var g sde.Gaussian
	switch {
	case std.given() && covariance.given():
		l.fail(covariance, "give std or covariance, not both")
	case std.given():
		g.Mean, g.Cov = l.perVariable(mean, l.number), mat.NewSymDense(len(l.Variables), nil)
		for k, variance := range l.perVariable(std, l.squaredStd) {
			g.Cov.SetSym(k, k, variance)
		}
	case covariance.given():
		g.Mean, g.Cov = l.perVariable(mean, l.number), l.covariance(covariance)
	default:
		l.fail(section, "needs mean and std (0 to start at a point), or mean and covariance, or lower and upper, or samples")
	}
	return g
}

func (l *loader) uniform(section entry) sde.Uniform {
	for _, e := range section.entries() {
		if e.key != "lower" && e.key != "upper" {
			l.fail(e, "lower and upper make the start uniform; delete them, or this line")
		}
	}
	upper := section.get("upper")
	u := sde.Uniform{Lower: l.perVariable(section.get("lower"), l.number), Upper: l.perVariable(upper, l.number)}
	for k, name := range l.Variables {
		switch width := u.Upper[k] - u.Lower[k]; {
		case width < 0:
			l.fail(upper, "for %s it is %g, which is below the lower end, %g", name, u.Upper[k], u.Lower[k])
		case math.IsInf(width*width, 0):
			l.fail(upper, "the square of the width of %s is out of range; choose other units", name)
		}
	}
	return u
}

func (l *loader) squaredStd(e entry) float64 {
	std := l.number(e)
	switch variance := std * std; {
	case std < 0:
		l.fail(e, "must not be negative, but is %g", std)
	case math.IsInf(variance, 0) || variance == 0 && std > 0:
		l.fail(e, "the square of %g is out of range; choose other units", std)
	}
	return std * std
}

func (l *loader) readSamples(e entry) {
	path := filepath.FromSlash(strings.ReplaceAll(l.text(e), `\`, "/"))
	if l.err != nil {
		return
	}
	if !filepath.IsAbs(path) {
		path = filepath.Join(filepath.Dir(l.Path), path)
	}
	l.SamplesPath = path
	table, err := samples.ReadVariables(path, l.Variables)
	if err != nil {
		l.fail(e, "%v", err)
		return
	}
	l.Samples = table.Points
	if l.Samples.Len() < fewestParticles {
		l.fail(e, "%s has only one row; to start at a point, give mean and std = 0", path)
	}
	for _, warning := range table.Warnings {
		l.warn(e, "%v", warning)
	}
}

// covariance tests the matrix through its correlations, so that the variables' units do not matter.
func (l *loader) covariance(e entry) *mat.SymDense {
	const rounding = 1e-10
	dim := len(l.Variables)
	given := mat.NewDense(dim, dim, nil)
	for i, row := range l.list(e) {
		for j, item := range l.list(row) {
			given.Set(i, j, l.number(item))
		}
	}
	covariance, correlation := mat.NewSymDense(dim, nil), mat.NewSymDense(dim, nil)
	for i, x := range l.Variables {
		if given.At(i, i) < 0 {
			l.fail(e, "is not positive semidefinite: the variance of %s is %g", x, given.At(i, i))
		}
		for j, y := range l.Variables[:i+1] {
			c, bound := given.At(i, j), math.Sqrt(given.At(i, i))*math.Sqrt(given.At(j, j))
			switch {
			case math.Abs(c-given.At(j, i)) > rounding*bound:
				l.fail(e, "is not symmetric: the entry for (%s, %s) is %g, but that for (%[2]s, %[1]s) is %[4]g", x, y, c, given.At(j, i))
			case math.Abs(c) > (1+rounding)*bound:
				l.fail(e, "is not positive semidefinite: the covariance of %s and %s is %g, beyond the product of their stds, %g", y, x, c, bound)
			case bound > 0:
				covariance.SetSym(i, j, c)
				correlation.SetSym(i, j, c/bound)
			}
		}
	}
	var eigen mat.EigenSym
	if l.err == nil && eigen.Factorize(correlation, false) && eigen.Values(nil)[0] < -rounding {
		l.fail(e, "is not positive semidefinite: its correlation matrix has the eigenvalue %.3g", eigen.Values(nil)[0])
	}
	return covariance
}
