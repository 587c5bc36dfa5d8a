package solve

import (
	"math"

	"fpflow/core/metric"
	"fpflow/core/sde"
)

// statistic is a moment of an ensemble. With N independent particles, its standard error is spread/√N.
type statistic struct{ value, spread float64 }

// statistics returns the four cumulants of each coordinate, and then the correlation of each
// pair. A spread is the standard deviation of the moment's influence function.
func statistics(x sde.Ensemble) (all []statistic) {
	n, cumulants := float64(x.Len()), make([]metric.Cumulants, x.Dim())
	scales := make([]float64, x.Dim()) // 1/std, or 0 for a coordinate without spread
	for k, column := range x {
		c := metric.CumulantsOf(column)
		if c.Std > 1e-10*math.Abs(c.Mean) {
			scales[k] = 1 / c.Std
		} else {
			c.Skew, c.Kurt = 0, 0
		}
		var std, skew, kurt float64
		for _, value := range column {
			u := (value - c.Mean) * scales[k]
			excess := u*u - 1
			std += square(excess / 2)
			skew += square(u*u*u - c.Skew - 3*u - 1.5*c.Skew*excess)
			kurt += square(u*u*u*u - (c.Kurt+3)*(1+2*excess) - 4*c.Skew*u)
		}
		cumulants[k] = c
		all = append(all, statistic{c.Mean, c.Std}, statistic{c.Std, c.Std * math.Sqrt(std/n)}, statistic{c.Skew, math.Sqrt(skew / n)}, statistic{c.Kurt, math.Sqrt(kurt / n)})
	}
	for j := range x {
		for k := j + 1; k < len(x); k++ {
			var uv, uuvv, mixed, fourth float64
			for i, value := range x[j] {
				u, v := (value-cumulants[j].Mean)*scales[j], (x[k][i]-cumulants[k].Mean)*scales[k]
				half := (u*u + v*v) / 2
				uv, uuvv, mixed, fourth = uv+u*v, uuvv+u*v*u*v, mixed+u*v*half, fourth+half*half
			}
			rho := uv / n
			all = append(all, statistic{rho, math.Sqrt(max(0, uuvv-2*rho*mixed+rho*rho*fourth) / n)})
		}
	}
	return all
}

func square(x float64) float64 { return x * x }

// statisticNames names what statistics returns.
func statisticNames(variables []string) (names []string) {
	for _, name := range variables {
		names = append(names, "mean_"+name, "std_"+name, "skew_"+name, "kurt_"+name)
	}
	for j, first := range variables {
		for _, second := range variables[j+1:] {
			names = append(names, "the correlation of "+first+" and "+second)
		}
	}
	return names
}
