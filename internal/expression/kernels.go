package expression

import "math"

// inputs are the columns that a kernel reads, each as long as its output.
type inputs = [maxFactors + 1][]float64

// kernel is one loop over a block of particles. Its output may be one of its inputs.
// Now holds the values of the timeline's terms.
// Each reslices its inputs first, which lets the compiler drop the bounds checks.
type kernel func(dst, now []float64, in *inputs)

// kernel returns the loop that computes v from its addend, if any, and its factors.
func (v value) kernel() kernel {
	switch {
	case v.isUniform():
		return func(dst, now []float64, _ *inputs) { fill(dst, v.at(now)) }
	case len(v.addend) == 0:
		return v.productKernel
	}
	return v.sumKernel
}

func (v *value) productKernel(dst, _ []float64, in *inputs) {
	a, b, d, u := v.a, v.b, v.d, in[0][:len(dst)]
	switch len(v.factors) {
	case 1:
		d += b
		for i := range dst {
			dst[i] = a*u[i] + d
		}
	case 2:
		v := in[1][:len(dst)]
		for i := range dst {
			dst[i] = (a*u[i]+b)*v[i] + d
		}
	default:
		v, w := in[1][:len(dst)], in[2][:len(dst)]
		for i := range dst {
			dst[i] = (a*u[i]+b)*v[i]*w[i] + d
		}
	}
}

func (v *value) sumKernel(dst, _ []float64, in *inputs) {
	a, b, c, d, z, u := v.a, v.b, v.c, v.d, in[0][:len(dst)], in[1][:len(dst)]
	switch n := len(v.factors); {
	case n == 1 && a == -c && d == 0: // a coupling or a relaxation
		for i := range dst {
			dst[i] = a * (u[i] - z[i])
		}
	case n == 1:
		for i := range dst {
			dst[i] = a*u[i] + c*z[i] + d
		}
	case n == 2 && b == 0 && d == 0: // mass action with decay
		v := in[2][:len(dst)]
		for i := range dst {
			dst[i] = a*u[i]*v[i] + c*z[i]
		}
	case n == 2:
		v := in[2][:len(dst)]
		for i := range dst {
			dst[i] = (a*u[i]+b)*v[i] + c*z[i] + d
		}
	default:
		v, w := in[2][:len(dst)], in[3][:len(dst)]
		for i := range dst {
			dst[i] = (a*u[i]+b)*v[i]*w[i] + c*z[i] + d
		}
	}
}

func (f function) kernel() kernel {
	if f.columns != nil {
		return f.columns
	}
	return func(dst, _ []float64, in *inputs) {
		switch u := in[0][:len(dst)]; f.arity() {
		case 1:
			for i := range dst {
				dst[i] = f.one(u[i])
			}
		case 2:
			for i, v := range in[1][:len(dst)] {
				dst[i] = f.two(u[i], v)
			}
		default:
			for i, v := range in[1][:len(dst)] {
				dst[i] = f.three(u[i], v, in[2][i])
			}
		}
	}
}

// fill doubles the filled part, because copying moves many numbers at once.
func fill(dst []float64, x float64) {
	if len(dst) == 0 {
		return
	}
	dst[0] = x
	for done := 1; done < len(dst); done *= 2 {
		copy(dst[done:], dst[:done])
	}
}

func divideColumns(dst, _ []float64, in *inputs) {
	v := in[1][:len(dst)]
	for i, u := range in[0][:len(dst)] {
		dst[i] = u / v[i]
	}
}

func minColumns(dst, _ []float64, in *inputs) {
	v := in[1][:len(dst)]
	for i, u := range in[0][:len(dst)] {
		dst[i] = min(u, v[i])
	}
}

func maxColumns(dst, _ []float64, in *inputs) {
	v := in[1][:len(dst)]
	for i, u := range in[0][:len(dst)] {
		dst[i] = max(u, v[i])
	}
}

func absColumn(dst, _ []float64, in *inputs) {
	for i, u := range in[0][:len(dst)] {
		dst[i] = math.Abs(u)
	}
}
