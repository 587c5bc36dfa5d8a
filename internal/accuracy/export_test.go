package accuracy

import (
	"fmt"
	"maps"
	"slices"
)

// Split deals the old run's repetitions into two runs of so many each, as if they came from two seeds.
// Order permutes the repetitions; numbers in it beyond the last one are passed over.
func (s Series) Split(order []int, olds, news int) (_ Series, enough bool) {
	split := Series{Cells: s.Cells}
	for _, b := range s.blocks {
		reps := slices.Sorted(maps.Keys(b.old))
		if len(reps) < olds+news {
			return Series{}, false
		}
		dealt := block{map[string]float64{}, map[string]float64{}}
		for _, i := range order {
			switch {
			case i >= len(reps):
			case len(dealt.old) < olds:
				dealt.old[fmt.Sprint(len(dealt.old))] = b.old[reps[i]]
			case len(dealt.new) < news:
				dealt.new[fmt.Sprint(len(dealt.new))] = b.old[reps[i]]
			}
		}
		split.blocks = append(split.blocks, dealt)
	}
	return split, true
}
