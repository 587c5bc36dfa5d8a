package ode

// Tableau is an explicit Runge–Kutta method with an embedded one of the order below.
// Its last stage is taken at the result, and serves as the first of the next step.
type Tableau struct {
	order  int
	nodes  []float64
	rows   [][]float64 // of the stages after the first
	errors []float64   // the difference between the two methods
	bulge  []float64   // raises Hermite's cubic through the ends of a step to order 4, if that is needed
	limit  float64     // the greatest product of a step's length and a rate of decay that is stable
}

// DormandPrince is the pair of orders 5 and 4. A step costs six evaluations.
var DormandPrince = Tableau{
	order: 5, limit: 3.3,
	nodes: []float64{0, 1.0 / 5, 3.0 / 10, 4.0 / 5, 8.0 / 9, 1, 1},
	rows: [][]float64{
		{1.0 / 5},
		{3.0 / 40, 9.0 / 40},
		{44.0 / 45, -56.0 / 15, 32.0 / 9},
		{19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729},
		{9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656},
		{35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84},
	},
	errors: []float64{71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40},
	bulge: []float64{
		-12715105075.0 / 11282082432, 0, 87487479700.0 / 32700410799, -10690763975.0 / 1880347072,
		701980252875.0 / 199316789632, -1453857185.0 / 822651844, 69997945.0 / 29380423,
	},
}

// Kutta is the 3/8 rule, of orders 4 and 3. A step costs four evaluations. Unlike that of
// the classical method, its error estimate sees a velocity that depends on time alone.
var Kutta = Tableau{
	order: 4, limit: 2.78,
	nodes: []float64{0, 1.0 / 3, 2.0 / 3, 1, 1},
	rows: [][]float64{
		{1.0 / 3},
		{-1.0 / 3, 1},
		{1, -1, 1},
		{1.0 / 8, 3.0 / 8, 3.0 / 8, 1.0 / 8},
	},
	errors: []float64{1.0 / 24, -1.0 / 8, 1.0 / 8, 1.0 / 8, -1.0 / 6},
}
