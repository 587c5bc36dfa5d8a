package expression

// loopCost is the cost of any step of a program for one particle, in about nanoseconds.
// Solvers budget their work with such costs, since a clock would make results differ from run to run.
const loopCost = 0.5

// extraCost returns what a step costs beyond its loop if it applies the named function.
func extraCost(name string) float64 {
	switch name {
	case "abs", "min", "max":
		return 0
	case "exp", "/", "sqrt", "sign", "floor", "ceil", "round", "mod", "?", "<", "<=", ">", ">=", "==", "!=", "&&", "||":
		return 2
	case "^", "**", "pow":
		return 45
	}
	return 14 // a transcendental function
}
