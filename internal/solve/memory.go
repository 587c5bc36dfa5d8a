package solve

import (
	"fmt"

	"fpflow/core/solve"
	"fpflow/internal/memory"
	"fpflow/internal/model"
)

// reserveMemory refuses a model that would not fit, and names the keys that decide its size.
func reserveMemory(m *model.Model, s Settings, o Options) error {
	const (
		pictures = 64e6   // bytes
		matrices = 20 * 8 // bytes for each pair of inducing points: the sums of every share, and their factors
	)
	bytes := solve.Memory(problemOf(m), s.options(o)) + pictures + matrices*float64(s.Inducing*s.Inducing)
	if err := memory.Reserve(bytes); err != nil {
		return fmt.Errorf("%s: %w; take fewer particles or output times", m.Path, err)
	}
	return nil
}
