// Package keys has the keys of --set that several targets share, and the kinds of range that the others take.
package keys

import "fpflow/experiments/lab"

// Positive numbers are kept so far from 0 and from infinity that their squares and ratios stay finite.
const tiny, huge = 1e-12, 1e12

// The keys that a model file has too.
var (
	Lambda      = Positive("lambda")
	LengthScale = Positive("length_scale")
	Step        = Positive("dt")
	End         = Positive("end")
	// Ten particles are the fewest from which a covariance in each of our dimensions can be had.
	Particles = Count("particles", 10, 1_000_000)
	// The full kernel is an N × N matrix.
	FewParticles = Count("particles", 10, 8000)
	// A fit holds several M × M matrices.
	Inducing = Count("inducing", 1, 2000)
)

// Other shared keys.
var (
	Sigma          = Positive("sigma")
	StartMean      = Real("start_mean")
	StartStd       = Positive("start_std")
	Paths          = Count("paths", 10, 2_000_000)
	ShownParticles = As("shown_particles", Particles) // of the one run that a figure shows beside its sweep
	ShownInducing  = As("shown_inducing", Inducing)
	Times          = Count("times", 1, 1000)        // at which a distance is measured
	Directions     = Count("directions", 1, 10_000) // of a sliced W1
	Patience       = Between("patience", 0, 60)     // the seconds spent on each median time
	Spacing        = Positive("every")              // the time between measurements
)

// Reps is a key for the repetitions of a control.
func Reps(name string) lab.Key { return Count(name, 1, 10_000) }

// Tuple makes a key for one value for each of several systems, or one for all of them.
func Tuple(key lab.Key) lab.Key {
	key.Tuple = true
	return key
}

// Positive is a key for numbers above zero.
func Positive(name string) lab.Key { return lab.Key{Name: name, Min: tiny, Max: huge} }

// Real is a key for numbers of either sign. As a list it is a tuple, such as a point.
func Real(name string) lab.Key { return lab.Key{Name: name, Min: -huge, Max: huge, Tuple: true} }

// Count is a key for whole numbers from least to most.
func Count(name string, least, most int) lab.Key {
	return lab.Key{Name: name, Min: float64(least), Max: float64(most)}
}

// Between is a key for numbers from least to most.
func Between(name string, least, most float64) lab.Key {
	return lab.Key{Name: name, Min: least, Max: most}
}

// As returns a key with the range of another.
func As(name string, key lab.Key) lab.Key {
	key.Name = name
	return key
}
