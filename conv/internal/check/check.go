// Package check refuses bad arguments for the packages built on conv, with the
// errors of conv.
package check

import (
	"fmt"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/montgomery"
)

// Inputs accepts a modulus from 1, and two inputs of one length up to a limit.
// A function with one input passes it twice.
func Inputs[T montgomery.Word](a, b []T, m T, limit int) error {
	switch {
	case m == 0:
		return fmt.Errorf("%w: 0; use a modulus from 1", conv.ErrModulus)
	case len(a) != len(b):
		return fmt.Errorf("%w: inputs of %d and %d terms; pad the shorter with zeros", conv.ErrLength, len(a), len(b))
	case len(a) > limit:
		return fmt.Errorf("%w: %d; use at most %d", conv.ErrTooLarge, len(a), limit)
	}
	return nil
}
