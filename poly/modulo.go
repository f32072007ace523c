package poly

import (
	"fmt"
	"math/bits"

	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
	"github.com/butterfly/butterfly/montgomery"
)

// InvMod returns the s of lower degree than m with s·a ≡ 1 modulo m, without
// zeros at the top. Modulo a constant that is 0. Time is O(n log² n) for n terms.
//
// The errors are [ErrNoSolution] if a and m have a common factor,
// [ErrZeroDivisor] if m is 0, and [conv.ErrTooLarge].
func (r *Ring[T]) InvMod(dst, a, m []T) ([]T, error) {
	if err := r.checkDivision(a, m); err != nil {
		return nil, err
	}
	if r.prefersNarrow(len(m)) {
		c := r.narrowed(dst, len(m), a, m)
		return c.finish(r.narrow.InvMod(c.Dst, c.A, c.B))
	}
	id := r.bezout(a, m, true, false)
	defer id.Release()
	if len(id.g) > 1 {
		return nil, fmt.Errorf("%w: the polynomial and the modulus share a factor of degree %d; GCD finds it", ErrNoSolution, len(id.g)-1)
	}
	return deliver(dst, id.s), nil
}

// PowMod returns the remainder of f^e by m, without zeros at the top. f^0 is 1,
// for f = 0 too. Time is O(n log n log e) for n = len(m), after one division of f.
//
// The errors are [ErrZeroDivisor] if m is 0, and [conv.ErrTooLarge].
func (r *Ring[T]) PowMod(dst, f []T, e uint64, m []T) ([]T, error) {
	if err := r.checkDivision(f, m); err != nil {
		return nil, err
	}
	if r.narrow != nil { // at any length, as one conversion serves many products
		c := r.narrowed(dst, len(m), f, m)
		return c.finish(r.narrow.PowMod(c.Dst, c.A, e, c.B))
	}
	if f, m = r.trim(f), r.trim(m); e == 0 {
		f, e = r.ones[:1], 1
	}
	degree := len(m) - 1
	given := scratch.Get[T](len(f))
	defer given.Release()
	rem := head(given.Data, degree)
	r.divMod(given.Data[len(rem):], rem, f, m)
	if rem = r.trim(rem); len(rem) == 0 || e == 1 {
		return deliver(dst, rem), nil
	}

	reversed, buffer, by := r.loadReversed(rem), scratch.Get[T](degree), r.newReducer(m)
	base, power := operand[T]{terms: reversed.Data}, buffer.Data[:len(rem)]
	workers.Copy(power, base.terms)
	for bit := bits.Len64(e) - 2; bit >= 0; bit-- {
		itself := operand[T]{terms: power}
		power = r.mulMod(power, &itself, &by)
		itself.release()
		if e>>bit&1 == 1 {
			power = r.mulMod(power, &base, &by)
		}
	}
	power = power[r.leadingZeros(power):]
	dst = overlap.Resize(dst, len(power))
	workers.Reverse(dst, power)
	base.release()
	by.release()
	reversed.Release()
	buffer.Release()
	return dst, nil
}

// A reducer keeps what remainders by one polynomial share: that polynomial
// backwards, as many terms of its inverse as were needed, and their spectra.
type reducer[T montgomery.Word] struct {
	modulus, inverse operand[T]
	// work has room for a product and its quotient.
	work   []T
	buffer scratch.Buffer[T]
}

// newReducer takes any words, at least two, of which the last is not 0.
func (r *Ring[T]) newReducer(m []T) reducer[T] {
	n := len(m)
	buffer := scratch.Get[T](5 * n)
	modulus, inverse := buffer.Data[:n], buffer.Data[n:n:2*n]
	workers.Reverse(modulus, m)
	r.ops.Reduce(modulus, modulus)
	return reducer[T]{operand[T]{terms: modulus}, operand[T]{terms: inverse}, buffer.Data[2*n:], buffer}
}

func (by *reducer[T]) release() {
	by.modulus.release()
	by.inverse.release()
	by.buffer.Release()
}

// mulMod returns the remainder of a·b, in the capacity of a. All are backwards,
// and shorter than the modulus.
func (r *Ring[T]) mulMod(a []T, b *operand[T], by *reducer[T]) []T {
	degree, n := len(by.modulus.terms)-1, len(a)+len(b.terms)-1
	whole := by.work[:n]
	r.windowOf(whole, 0, &operand[T]{terms: a}, b)
	if n <= degree {
		workers.Copy(a[:n], whole)
		return a[:n]
	}
	q, rem := by.work[n:][:n-degree], a[:degree]
	if len(by.inverse.terms) < len(q) {
		r.refine(&by.inverse, by.modulus.terms, degree)
	}
	r.windowOf(q, 0, &operand[T]{terms: whole[:len(q)]}, &by.inverse)
	r.beyond(rem, len(q), &operand[T]{terms: q}, &by.modulus, whole[:len(q)])
	r.ops.Sub(rem, whole[len(q):], rem)
	return rem
}
