package conv

import (
	"errors"
	"fmt"

	"github.com/butterfly/butterfly/conv/internal/check"
	"github.com/butterfly/butterfly/internal/backend"
)

// MaxLen is the most terms that the full result of a convolution may have:
// 2^28 on 64-bit targets and 2^25 on 32-bit ones.
const MaxLen = backend.MaxLen

// Errors that this package wraps; match them with errors.Is.
var (
	// ErrModulus means that the modulus is 0, or does not suit the operation.
	ErrModulus = check.ErrModulus
	// ErrLength means that the lengths of the inputs do not suit the operation.
	ErrLength = check.ErrLength
	// ErrTooLarge means that the result would have more than MaxLen terms.
	ErrTooLarge = check.ErrTooLarge
	// ErrOverflow means that a true result does not fit its type.
	ErrOverflow = errors.New("overflow")
	// ErrMode means that a Mode is none of the constants.
	ErrMode = errors.New("unknown mode")
)

var errZeroModulus = fmt.Errorf("%w: 0; use a modulus from 1, or conv.Wrap for 2^64", ErrModulus)

// checkSize refuses a linear convolution past the limit.
func checkSize(lenA, lenB int) error {
	if lenA > 0 && lenB > 0 && lenA-1 > MaxLen-lenB {
		return fmt.Errorf("%w: inputs of %d and %d give more than %d; split one into blocks and add the results",
			ErrTooLarge, lenA, lenB, MaxLen)
	}
	return nil
}

// checkLinear refuses an unknown mode, then a result past the limit, and
// returns the window of the mode.
func checkLinear(mode Mode, lenA, lenB int) (from, n int, err error) {
	if from, n, err = mode.window(lenA, lenB); err != nil {
		return 0, 0, err
	}
	return from, n, checkSize(lenA, lenB)
}

// checkCyclic refuses unequal lengths, and those past the limit.
func checkCyclic(lenA, lenB int) error {
	if lenA != lenB {
		return check.Unequal(lenA, lenB)
	}
	return checkSize(lenA, lenB)
}
