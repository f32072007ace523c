package poly

import (
	"errors"
	"fmt"

	"github.com/butterfly/butterfly/conv"
)

// Size limits, past which the error is [conv.ErrTooLarge].
const (
	// MaxLen is the most terms of a series, or of a polynomial to divide, shift
	// or evaluate at many points, and the highest order of a recurrence: 2^27 on
	// 64-bit targets and 2^24 on 32-bit ones. Products go up to [conv.MaxLen].
	MaxLen = conv.MaxLen / 2
	// MaxPoints is the most points to interpolate.
	MaxPoints = MaxLen / 8
)

// Errors that this package wraps; match them with errors.Is. It also wraps
// [conv.ErrModulus], [conv.ErrLength] and [conv.ErrTooLarge].
var (
	// ErrNoSolution means that a series has no square root.
	ErrNoSolution = errors.New("no solution")
	// ErrZeroDivisor means that every term of a divisor is 0 modulo p.
	ErrZeroDivisor = errors.New("division by zero")
	// ErrConstantTerm means that the constant term does not suit the operation.
	ErrConstantTerm = errors.New("wrong constant term")
	// ErrRepeatedPoint means that two points to interpolate are equal modulo p.
	ErrRepeatedPoint = errors.New("repeated point")
	// ErrCharacteristic means that a term of the result would be divided by p.
	ErrCharacteristic = errors.New("more terms than the characteristic allows")
)

// checkLen refuses a number of terms that is negative or past a limit.
func checkLen(n, limit int) error {
	switch {
	case n < 0:
		return fmt.Errorf("%w: %d terms; ask for 0 or more", conv.ErrLength, n)
	case n > limit:
		return fmt.Errorf("%w: %d; use at most %d", conv.ErrTooLarge, n, limit)
	}
	return nil
}

// checkCharacteristic refuses a result of n terms, if term k is divided by k.
func (r *Ring[T]) checkCharacteristic(n int) error {
	if r.exceedsPrime(n) {
		return fmt.Errorf("%w: %d terms modulo %d; ask for at most %[3]d, or use a larger prime", ErrCharacteristic, n, r.mod.P)
	}
	return nil
}
