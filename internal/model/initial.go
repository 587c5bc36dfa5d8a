package model

import (
	"math"
	"path/filepath"
	"strings"

	"gonum.org/v1/gonum/mat"

	"fpflow/internal/samples"
)

func (l *loader) readInitial(root entry) {
	section := root.get("initial")
	mean, std, covariance, file := section.get("mean"), section.get("std"), section.get("covariance"), section.get("samples")
	switch {
	case file.given() && len(section.entries()) > 1:
		l.fail(file, "the samples are the whole start; delete mean, std and covariance, or this line")
	case file.given():
		l.readSamples(file)
	case std.given() && covariance.given():
		l.fail(covariance, "give std or covariance, not both")
	case std.given():
		l.Start.Mean, l.Start.Cov = l.perVariable(mean, l.number), mat.NewSymDense(len(l.Variables), nil)
		for k, variance := range l.perVariable(std, l.squaredStd) {
			l.Start.Cov.SetSym(k, k, variance)
		}
	case covariance.given():
		l.Start.Mean, l.Start.Cov = l.perVariable(mean, l.number), l.covariance(covariance)
	default:
		l.fail(section, "needs mean and std (0 to start at a point), or mean and covariance, or samples")
	}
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
	table, err := samples.Read(path)
	if err == nil {
		l.Samples, err = table.Match(l.Variables, len(l.Variables))
	}
	if err != nil {
		l.fail(e, "%v", err)
	} else if l.Samples.Len() < fewestParticles {
		l.fail(e, "%s has only one row; to start at a point, give mean and std = 0", path)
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
