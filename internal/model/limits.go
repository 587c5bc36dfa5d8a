package model

import "fpflow/internal/samples"

// The limits of a model, checked before anything of that size is allocated.
// An ensemble has those of a sample file, so that any run can start from the end of another.
const (
	MaxParticles    = samples.MaxRows    // 10 million
	MaxCoordinates  = samples.MaxCells   // particles × dimensions: 100 million
	MaxDimensions   = samples.MaxColumns // 50
	MaxNoiseSources = 100
	MaxInducing     = 2000
	MaxOutputRows   = 1_000_000
	MaxSteps        = 1_000_000_000 // end / dt
	MaxDefinitions  = 1000          // keys in one section
	MaxFileBytes    = 256 << 10     // parsing is quadratic in the number of keys
)
