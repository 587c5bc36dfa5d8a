package grid

// fit says how well a mesh suits a law.
type fit int

const (
	good  fit = iota
	stale     // worth replacing before the next step
	unfit     // too coarse to believe the step that led here
)

// judge compares the nodes x with the spacing that measure found.
func (p *pass) judge(x, mass []float64) fit {
	const (
		coarse, tooCoarse = 1.5, 3 // times the spacing wanted
		tooMany           = 1.4    // times the nodes wanted
	)
	s, n := &p.spacer, len(x)
	var missing, coarseMass, tooCoarseMass float64
	cramped := false
	for i := range n - 1 {
		gap, m := x[i+1]-x[i], (mass[i]+mass[i+1])/2
		if i == 0 && s.traps[0] || i == n-2 && s.traps[1] {
			m = min(mass[i], mass[i+1])
		}
		ratio := 2 * gap / (s.want[i] + s.want[i+1])
		if ratio > coarse {
			missing += ratio - 1
			coarseMass += m
		}
		if ratio > tooCoarse {
			tooCoarseMass += m
		}
		cramped = cramped || gap < resolution(x[i])/4
	}
	var besideTraps float64 // as a multiple of what is wanted
	for side, next := range [2]int{1, n - 2} {
		if s.traps[side] && !unresolved(x, next) {
			besideTraps += mass[next] / (besideTrap * p.fineness * p.fineness)
		}
	}
	narrow := p.ends[0] == open && s.first < marginNodes/3 || p.ends[1] == open && s.last >= n-marginNodes/3
	switch {
	case tooCoarseMass > cellMass*p.fineness/2 || besideTraps > 1e4 || p.missesLandmark(x):
		return unfit
	case cramped || narrow || besideTraps > 30 || coarseMass > cellMass*p.fineness/10 || missing > float64(n)/10:
		return stale
	case float64(n) > tooMany*nodesFor(x, s.want)+2*marginNodes:
		return stale
	}
	return good
}
