// Package check refuses bad arguments for conv and the packages built on it.
package check

import (
	"errors"
	"fmt"

	"github.com/butterfly/butterfly/montgomery"
)

// Package conv exports and documents these errors.
var (
	ErrModulus  = errors.New("bad modulus")
	ErrLength   = errors.New("bad length")
	ErrTooLarge = errors.New("too many terms")
)

// Inputs accepts a modulus from 1, and two inputs of one length up to a limit.
// A function with one input passes it twice.
func Inputs[T montgomery.Word](a, b []T, m T, limit int) error {
	switch {
	case m == 0:
		return fmt.Errorf("%w: 0; use a modulus from 1", ErrModulus)
	case len(a) != len(b):
		return Unequal(len(a), len(b))
	case len(a) > limit:
		return fmt.Errorf("%w: %d; use at most %d", ErrTooLarge, len(a), limit)
	}
	return nil
}

// Unequal returns the error for two inputs that should have had one length.
func Unequal(lenA, lenB int) error {
	return fmt.Errorf("%w: inputs of %d and %d terms; pad the shorter with zeros", ErrLength, lenA, lenB)
}
