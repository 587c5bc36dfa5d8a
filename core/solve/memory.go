package solve

// What a solver holds at most, in numbers for each point and variable, and for each point besides.
// They include the scratch memory of measuring the law.
var numbersHeld = map[Method]struct{ perVariable, perPoint float64 }{
	Auto:       {20, 8}, // the stages of its steps, and a second field for the entropy rate
	Paper:      {6, 8},
	MonteCarlo: {4, 4},
	Grid:       {1, 0}, // only the points that stand for its answer
}

// Memory estimates the bytes that Solve holds at its peak. It leaves out garbage,
// which Go collects in time if it knows the limit: see runtime/debug.SetMemoryLimit.
func Memory(p Problem, o Options) float64 {
	const (
		number = 8       // bytes
		fixed  = 8 << 20 // numbers in the features that are kept, and in a grid's passes
	)
	t := newTask(p, o)
	dim, n := float64(t.dim), float64(t.Particles)
	points := func(m Method, count float64) float64 {
		return count * (numbersHeld[m].perVariable*dim + numbersHeld[m].perPoint)
	}
	first, laws := t.firstMethod(), 1.0
	total := fixed + points(first, n)
	if t.dim > 1 && (t.Method == Best || !t.NoCheck) { // paths check it, or may have to answer
		total += points(MonteCarlo, max(n, usualPaths))
	}
	if t.Method == Best && first == Auto { // the particles' rows are kept while a reference answers
		laws++
	}
	return number * (total + laws*t.lawNumbers())
}

// lawNumbers returns the size of a Law.
func (t *task) lawNumbers() float64 {
	const (
		row, rowVariable = 28, 16 // the fixed part, and a variable's cumulants and quantiles
		frameVariable    = 2500   // the knots of a marginal, and some points
	)
	dim, rows := float64(t.dim), float64(len(t.Times))
	return rows*(row+rowVariable*dim+dim*(dim-1)/2+float64(len(t.Observables))) + min(rows, mostIntervals+1)*frameVariable*dim
}
