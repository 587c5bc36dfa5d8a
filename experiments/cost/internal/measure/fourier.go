package measure

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"

	"fpflow/core/sde"
)

// mostWaves in a Fourier series over a ruler resolve detail down to a sixteenth of a std.
const mostWaves = 128

// invert writes the distribution function of a smooth law that lies on the ruler, given its mean and its
// characteristic function φ up to the frequency highest. With L the ruler's length and ω = 2πk/L,
//
//	F(x) = ½ + (x − mean)/L − Σₖ Im(φ(ω) exp(−iωx)) / πk.
func invert(dst []float64, r Ruler, mean, highest float64, phi func(omega float64) complex128) {
	length := r.spacing * float64(r.marks)
	for j := range dst {
		dst[j] = 0.5 + (r.mark(j)-mean)/length
	}
	for k := 1.0; k <= mostWaves && 2*math.Pi*k/length < highest; k++ {
		omega := 2 * math.Pi * k / length
		wave, turn := phi(omega)*cmplx.Rect(1/(math.Pi*k), -omega*r.first), cmplx.Rect(1, -omega*r.spacing)
		for j := range dst {
			dst[j] -= imag(wave)
			wave *= turn
		}
	}
}

// Mesh is a smooth law in one or two variables, given by masses at evenly spaced points, the last
// variable running fastest. Between the points it is interpolated by waves, which keeps the order of its solver.
type Mesh struct {
	Axes [][]float64
	Mass []float64
}

// Along implements Law.
func (m Mesh) Along(u Direction) (mean, std float64) {
	v, columns := u.vector(len(m.Axes)), m.Axes[len(m.Axes)-1]
	var total, first, second float64
	for i, mass := range m.Mass {
		x := v[len(v)-1] * columns[i%len(columns)]
		if len(v) == 2 {
			x += v[0] * m.Axes[0][i/len(columns)]
		}
		total, first, second = total+mass, first+mass*x, second+mass*x*x
	}
	mean = first / total
	return mean, math.Sqrt(second/total - mean*mean)
}

// Below implements Law.
func (m Mesh) Below(dst []float64, r Ruler) float64 {
	mean, _ := m.Along(r.Direction)
	v, total := r.vector(len(m.Axes)), complex(floats.Sum(m.Mass), 0)
	invert(dst, r, mean, min(m.highest(r.First), m.highest(r.Second)), func(omega float64) complex128 {
		if len(v) == 1 {
			return transform(m.Mass, m.Axes[0], omega) / total
		}
		return m.transformPlane(omega*v[0], omega*v[1]) / total
	})
	return 0
}

// highest is the highest frequency that an axis resolves.
func (m Mesh) highest(axis int) float64 { return math.Pi / (m.Axes[axis][1] - m.Axes[axis][0]) }

// transform returns Σⱼ massⱼ exp(iωxⱼ) for evenly spaced x.
func transform(mass, x []float64, omega float64) (sum complex128) {
	turn := cmplx.Rect(1, omega*(x[1]-x[0]))
	for j := len(mass) - 1; j >= 0; j-- {
		sum = sum*turn + complex(mass[j], 0)
	}
	return sum * cmplx.Rect(1, omega*x[0])
}

// transformPlane returns Σ mass · exp(iax + iby).
func (m Mesh) transformPlane(a, b float64) (sum complex128) {
	side := len(m.Axes[1])
	sines, cosines := make([]float64, side), make([]float64, side)
	for j, y := range m.Axes[1] {
		sines[j], cosines[j] = math.Sincos(b * y)
	}
	for i, x := range m.Axes[0] {
		row := m.Mass[i*side:][:side]
		sum += cmplx.Rect(1, a*x) * complex(floats.Dot(row, cosines), floats.Dot(row, sines))
	}
	return sum
}

// Mixed is the law of X = QY, where Y holds independent copies of one variable and Q is symmetric.
type Mixed struct {
	One Mesh
	Dim int
	Q   func(x sde.Ensemble) // overwrites x with Qx
}

// weights returns Qu, since u·X = Qu·Y.
func (m Mixed) weights(u Direction) []float64 {
	v := u.vector(m.Dim)
	point := make(sde.Ensemble, m.Dim)
	for k := range point {
		point[k] = v[k : k+1]
	}
	m.Q(point)
	return v
}

// Along implements Law.
func (m Mixed) Along(u Direction) (mean, std float64) {
	weights := m.weights(u)
	mean, std = m.One.Along(Direction{})
	return mean * floats.Sum(weights), std * floats.Norm(weights, 2)
}

// Below implements Law. The characteristic function of a sum is the product of those of its terms.
func (m Mixed) Below(dst []float64, r Ruler) float64 {
	mean, _ := m.Along(r.Direction)
	weights, total := m.weights(r.Direction), complex(floats.Sum(m.One.Mass), 0)
	invert(dst, r, mean, m.One.highest(0)/floats.Norm(weights, math.Inf(1)), func(omega float64) complex128 {
		var product, factor complex128 = 1, 0
		for k, weight := range weights {
			if k == 0 || weight != weights[k-1] {
				factor = transform(m.One.Mass, m.One.Axes[0], weight*omega) / total
			}
			product *= factor
		}
		return product
	})
	return 0
}
