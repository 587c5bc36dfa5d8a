package sde

import (
	"errors"
	"fmt"
)

// The numerical failures, each with its likely remedy. Test for them with errors.Is.
var (
	ErrCollapsed     = errors.New("the particles have collapsed onto a point or a plane; start from a wider cloud")
	ErrFactorisation = errors.New("the estimator's matrix is not positive definite; raise lambda, or use fewer features")
	ErrNonFinite     = errors.New("the state is no longer finite; use a smaller step, or check whether the equation blows up or leaves its domain")
)

// The requests that cannot be met.
var (
	ErrBoundary = errors.New("unsupported boundary")
	ErrOutside  = errors.New("the start lies outside the boundaries")
)

// Error is a numerical failure during a run.
type Error struct {
	Time  float64
	Cause error
}

func (e *Error) Error() string { return fmt.Sprintf("at t = %.6g: %v", e.Time, e.Cause) }

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Cause }
