package expression

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"fpflow/core/sde"
)

func doubleWell(dst sde.Ensemble, _ float64, x sde.Ensemble) {
	out := dst[0][:len(x[0])]
	for i, x := range x[0] {
		out[i] = 4*x - 4*x*x*x
	}
}

func lorenz63(dst sde.Ensemble, _ float64, e sde.Ensemble) {
	n := e.Len()
	y, z, dx, dy, dz := e[1][:n], e[2][:n], dst[0][:n], dst[1][:n], dst[2][:n]
	for i, x := range e[0][:n] {
		dx[i], dy[i], dz[i] = 10*(y[i]-x), x*(28-z[i])-y[i], x*y[i]-8.0/3*z[i]
	}
}

// BenchmarkDrift sets compiled drifts beside the same ones as a single loop in Go.
func BenchmarkDrift(b *testing.B) {
	for _, system := range []struct {
		name    string
		inGo    sde.Field
		sources []string
	}{
		{"double-well", doubleWell, []string{"4*x - 4*x^3"}},
		{"lorenz63", lorenz63, []string{"10*(y - x)", "x*(28 - z) - y", "x*y - 8/3*z"}},
	} {
		var components []sde.Scalar
		for _, source := range system.sources {
			e, err := scope.Compile(source)
			require.NoError(b, err)
			components = append(components, e.Eval)
		}
		compiled := func(dst sde.Ensemble, t float64, x sde.Ensemble) {
			for k, component := range components {
				component(dst[k], t, x)
			}
		}
		for _, n := range []int{250, 2000, 1_000_000} {
			x, dst := sde.Isotropic(1, 0, 0, 0).Sample(n, rand.NewPCG(1, 2)), sde.NewEnsemble(3, n)
			measure := func(name string, drift sde.Field) {
				b.Run(fmt.Sprintf("%s/%d/%s", system.name, n, name), func(b *testing.B) {
					for b.Loop() {
						drift(dst, 0, x)
					}
					b.ReportMetric(float64(b.Elapsed())/float64(b.N*n), "ns/particle")
				})
			}
			measure("go", system.inGo)
			measure("compiled", compiled)
		}
	}
}
