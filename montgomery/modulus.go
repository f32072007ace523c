// Package montgomery does scalar arithmetic modulo an odd 32- or 64-bit number,
// and finds the primes and roots of unity that number-theoretic transforms need.
//
// The Montgomery form of x is xR mod m, where R is 2^32 for uint32 and 2^64 for
// uint64. Products in that form need no division. The methods of [Modulus] work
// on Montgomery forms; the package's functions take and return plain values.
//
// Nothing here runs in constant time.
package montgomery

import (
	"errors"
	"fmt"
	"math/bits"
	"unsafe"
)

// Errors that this package wraps; match them with [errors.Is].
var (
	// ErrEvenModulus reports a modulus that is even, zero included.
	ErrEvenModulus = errors.New("modulus is even")
	// ErrNotInvertible reports a value that shares a factor with the modulus.
	ErrNotInvertible = errors.New("value is not invertible")
	// ErrNotPrime reports a modulus that has to be prime and is not.
	ErrNotPrime = errors.New("modulus is not prime")
	// ErrNoRoot reports an order that no root of unity has.
	ErrNoRoot = errors.New("no root of unity")
	// ErrNoPrimes reports a search for primes that cannot be satisfied.
	ErrNoPrimes = errors.New("no such primes")
)

// Word is the type of a modulus and its residues.
type Word interface{ uint32 | uint64 }

// Modulus is an odd modulus m with its precomputed constants. It is a small,
// immutable value, made by [New]; the methods of the zero Modulus panic. Unless a
// method says otherwise, operands must lie in [0, m), results do, and the cost
// is O(1).
type Modulus[T Word] struct {
	m   T
	inv T // 1/m mod R
	r2  T // R^2 mod m
}

// New returns the Modulus for any odd m, 1 included, or [ErrEvenModulus].
func New[T Word](m T) (Modulus[T], error) {
	if m%2 == 0 {
		return Modulus[T]{}, fmt.Errorf("montgomery: %w: got %d, and Montgomery form needs an odd one", ErrEvenModulus, m)
	}
	return newOdd(m), nil
}

func newOdd[T Word](m T) Modulus[T] {
	inv := 3*m ^ 2 // right in 5 bits; each Newton step doubles that
	for range 4 {
		inv *= 2 - m*inv
	}
	r := uint64(-m % m)
	hi, lo := bits.Mul64(r, r)
	_, r2 := bits.Div64(hi, lo, uint64(m))
	return Modulus[T]{m: m, inv: inv, r2: T(r2)}
}

// Each method that needs this checks for itself, as a call would not be inlined.
const notMade = "montgomery: a Modulus must come from montgomery.New"

// Value returns m.
func (m Modulus[T]) Value() T {
	if m.m == 0 {
		panic(notMade)
	}
	return m.m
}

// To returns xR mod m, the Montgomery form of x. Any word is allowed.
func (m Modulus[T]) To(x T) T { return m.Mul(x, m.r2) }

// From returns x/R mod m, the plain value of the Montgomery form x.
// Any word is allowed.
func (m Modulus[T]) From(x T) T { return m.Mul(x, 1) }

// Add returns x + y mod m. It serves plain values and Montgomery forms alike.
func (m Modulus[T]) Add(x, y T) T {
	if m.m == 0 {
		panic(notMade)
	}
	y = m.m - y // x + y itself could overflow the word
	d := x - y
	if x < y {
		d += m.m
	}
	return d
}

// Sub returns x - y mod m. It serves plain values and Montgomery forms alike.
func (m Modulus[T]) Sub(x, y T) T {
	if m.m == 0 {
		panic(notMade)
	}
	d := x - y
	if x < y {
		d += m.m
	}
	return d
}

// Neg returns -x mod m. It serves plain values and Montgomery forms alike.
func (m Modulus[T]) Neg(x T) T {
	if m.m == 0 {
		panic(notMade)
	}
	if x == 0 {
		return 0
	}
	return m.m - x
}

// Mul returns the Montgomery product xy/R mod m. Two Montgomery forms give a
// Montgomery form; one Montgomery form and one plain value give a plain value.
// One of the operands may be any word.
func (m Modulus[T]) Mul(x, y T) T {
	if m.m == 0 {
		panic(notMade)
	}
	// With q = xy/m mod R, the low words of xy and qm are equal, so
	// (xy - qm)/R is the difference of their high words, both below m.
	// This spelling fits the inliner's budget.
	var a, b uint64
	if unsafe.Sizeof(x) == 4 {
		a = uint64(x) * uint64(y)
		b = uint64(T(a)*m.inv) * uint64(m.m) >> 32
		a >>= 32
	} else {
		a, b = bits.Mul64(uint64(x), uint64(y))
		b, _ = bits.Mul64(b*uint64(m.inv), uint64(m.m))
	}
	if a < b {
		a += uint64(m.m)
	}
	return T(a - b)
}

// Pow returns x^e, with x and the result in Montgomery form. x^0 is the
// Montgomery form of 1, for x = 0 too. It takes O(log e) products.
func (m Modulus[T]) Pow(x T, e uint64) T {
	power := m.To(1)
	for ; e != 0; e >>= 1 {
		if e&1 != 0 {
			power = m.Mul(power, x)
		}
		x = m.Mul(x, x)
	}
	return power
}

// Inv returns 1/x, with x and the result in Montgomery form, or
// [ErrNotInvertible] if x shares a factor with m. The modulus may be composite;
// modulo 1 the inverse of 0 is 0. It takes O(log m) divisions.
func (m Modulus[T]) Inv(x T) (T, error) {
	// Euclid's algorithm, with a ≡ ∓s·plain and b ≡ ±t·plain. The signs
	// alternate, so the magnitudes s and t only add, and never exceed m.
	plain := m.From(x)
	a, b := m.m, plain
	s, t := T(0), T(1)
	negative := true
	for b != 0 {
		q := a / b
		a, b = b, a-q*b
		s, t = t, s+q*t
		negative = !negative
	}
	if a != 1 {
		return 0, fmt.Errorf("montgomery: %w: %d shares the factor %d with the modulus %d", ErrNotInvertible, plain, a, m.m)
	}
	if negative {
		s = m.Neg(s)
	}
	return m.To(s), nil
}
