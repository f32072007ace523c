package conv

import (
	"errors"
	"fmt"

	"github.com/butterfly/butterfly/conv/internal/check"
	"github.com/butterfly/butterfly/internal/backend"
)

// MaxLen is the most terms that a convolution may work on: 2^28 on 64-bit targets
// and 2^25 on 32-bit ones. For a full result it counts that. For a part, it counts
// the product of just the inputs that reach it, less the terms on one side of it.
const MaxLen = backend.MaxLen

// Errors that this package wraps; match them with errors.Is.
var (
	// ErrModulus means that the modulus is 0, or does not suit the operation.
	ErrModulus = check.ErrModulus
	// ErrLength means that the lengths of the inputs do not suit the operation, or
	// that a range of terms lies outside the result.
	ErrLength = check.ErrLength
	// ErrTooLarge means that the work would take room for more than MaxLen terms.
	ErrTooLarge = check.ErrTooLarge
	// ErrOverflow means that a true result does not fit its type.
	ErrOverflow = errors.New("overflow")
	// ErrMode means that a Mode or a Boundary is none of the constants, or that a
	// range of terms comes with a mode other than Full.
	ErrMode = errors.New("bad mode")
)

var errZeroModulus = fmt.Errorf("%w: 0; use a modulus from 1, or conv.Wrap for 2^64", ErrModulus)

// panicZero refuses the zero value of a type.
func panicZero(name, constructor string) {
	panic("butterfly: a conv." + name + " must come from conv." + constructor)
}

// checkCyclic refuses unequal lengths, and those past the limit.
func checkCyclic(lenA, lenB int) error { return check.Lengths(lenA, lenB, MaxLen/2) }
