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
	if m == 0 {
		return fmt.Errorf("%w: 0; use a modulus from 1", ErrModulus)
	}
	return Lengths(len(a), len(b), limit)
}

// Lengths accepts two inputs of one length up to a limit.
func Lengths(lenA, lenB, limit int) error {
	switch {
	case lenA != lenB:
		return fmt.Errorf("%w: inputs of %d and %d terms; pad the shorter with zeros", ErrLength, lenA, lenB)
	case lenA > limit:
		return fmt.Errorf("%w: %d; use at most %d", ErrTooLarge, lenA, limit)
	}
	return nil
}
