package poly

import (
	"errors"
	"fmt"

	"github.com/butterfly/butterfly/conv"
)

// Size limits, past which the error is [conv.ErrTooLarge].
const (
	// MaxLen is the most terms of a series, of a polynomial for anything but
	// products and linear time, and the highest order of a recurrence: 2^27 on
	// 64-bit targets and 2^24 on 32-bit ones. Products go up to [conv.MaxLen].
	MaxLen = conv.MaxLen / 2
	// MaxPoints is the most points to interpolate, and terms to ask of
	// Compose and Revert.
	MaxPoints = MaxLen / 8
)

// Errors that this package wraps; match them with errors.Is. It also wraps
// [conv.ErrModulus], [conv.ErrLength] and [conv.ErrTooLarge].
var (
	// ErrNoSolution means that a series has no square root or cannot be reverted,
	// or that a polynomial has no inverse modulo another.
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
func (r *Ring[T]) checkLen(n, limit int) error {
	r.mustBeMade()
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

// checkConstant refuses a series of any words that has another constant term.
func (r *Ring[T]) checkConstant(f []T, want T, advice string) error {
	if c := r.constant(f); c != want {
		return fmt.Errorf("%w: %d modulo %d; %s", ErrConstantTerm, c, r.mod.P, advice)
	}
	return nil
}

// checkDivision refuses any words that cannot be divided.
func (r *Ring[T]) checkDivision(a, b []T) error {
	if err := r.checkLen(max(len(a), len(b)), MaxLen); err != nil {
		return err
	}
	if len(r.trim(b)) == 0 {
		return fmt.Errorf("%w: the divisor is 0 modulo %d; give it a nonzero term", ErrZeroDivisor, r.mod.P)
	}
	return nil
}
