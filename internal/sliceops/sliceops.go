// Package sliceops runs the pointwise kernels on slices of any length: whole
// vectors on the back end, in steps that can be preempted, and the rest in Go.
//
// Ranges and aliasing are those of backend.Kernels. The first slice gives the
// length, and the others must be at least as long.
package sliceops

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/workers"
)

// Ops is slice arithmetic modulo one modulus on one back end. It is immutable.
type Ops[T backend.Word] struct {
	// Modulus does the scalar arithmetic.
	Modulus backend.Modulus[T]
	Kernels *backend.Kernels[T]
	// Radix is the R that Dot, Filter and Leaf of Kernels divide by.
	Radix backend.Twiddle[T]
	// WordRadix is 2^Bits.
	WordRadix backend.Twiddle[T]
	scalar    *backend.Kernels[T]
}

// New returns the arithmetic modulo m ≥ 1.
func New[T backend.Word](c *Classes, set *backend.Set, m T) *Ops[T] {
	o := &Ops[T]{Modulus: backend.NewModulus(m), Kernels: Select(c, set, m), scalar: Select(c, set.Portable, m)}
	o.Radix = o.Modulus.Twiddle(o.PowerOfTwo(o.Kernels.ProductShift))
	o.WordRadix = o.Modulus.Factor(-m)
	return o
}

// PowerOfTwo returns the residue of 2^e.
func (o *Ops[T]) PowerOfTwo(e int) T { return o.Modulus.Pow(o.Modulus.Reduce(2), uint64(e)) }

// next returns the kernels for the step that starts at lo, and where it ends.
func (o *Ops[T]) next(lo, n int) (k *backend.Kernels[T], hi int) {
	if lo > 0 {
		workers.Checkpoint()
	}
	if whole := (n - lo) &^ (o.Kernels.Lanes - 1); whole > 0 {
		return o.Kernels, lo + min(whole, workers.Step)
	}
	return o.scalar, n
}

// steps yields the kernels and the range of each step over n elements.
func (o *Ops[T]) steps(n int, do func(k *backend.Kernels[T], lo, hi int)) {
	for lo := 0; lo < n; {
		k, hi := o.next(lo, n)
		do(k, lo, hi)
		lo = hi
	}
}

// fewLeft is how many elements past the last whole vector take less time in Go than
// one more vector does.
const fewLeft = 3

// into is steps for a kernel that writes dst. It covers the end with a vector that
// overlaps the last whole one, and so keeps those terms, which may be inputs.
func into[T, W backend.Word](o *Ops[T], dst []W, do func(k *backend.Kernels[T], lo, hi int)) {
	n, lanes := len(dst), o.Kernels.Lanes
	if left := n & (lanes - 1); left > fewLeft && n > lanes {
		var kept [backend.MaxLanes]W
		shared := dst[n-lanes : n-left]
		copy(kept[:], shared)
		do(o.Kernels, n-lanes, n)
		copy(shared, kept[:])
		n -= left
	}
	if n&(lanes-1) == 0 && n <= workers.Step { // the usual call, in which a loop would show
		do(o.Kernels, 0, n)
	} else {
		o.steps(n, do)
	}
}

// Add sets dst = a + b.
func (o *Ops[T]) Add(dst, a, b []T) {
	into(o, dst, func(k *backend.Kernels[T], i, j int) { k.Add(dst[i:j], a[i:j], b[i:j], &o.Modulus) })
}

// Sub sets dst = a - b.
func (o *Ops[T]) Sub(dst, a, b []T) {
	into(o, dst, func(k *backend.Kernels[T], i, j int) { k.Sub(dst[i:j], a[i:j], b[i:j], &o.Modulus) })
}

// Neg sets dst = -a.
func (o *Ops[T]) Neg(dst, a []T) {
	into(o, dst, func(k *backend.Kernels[T], i, j int) { k.Neg(dst[i:j], a[i:j], &o.Modulus) })
}

// Mul sets dst = a·b.
func (o *Ops[T]) Mul(dst, a, b []T) {
	into(o, dst, func(k *backend.Kernels[T], i, j int) { k.Mul(dst[i:j], a[i:j], b[i:j], &o.Modulus) })
}

// MulAdd sets dst = a·b + c.
func (o *Ops[T]) MulAdd(dst, a, b, c []T) {
	into(o, dst, func(k *backend.Kernels[T], i, j int) { k.MulAdd(dst[i:j], a[i:j], b[i:j], c[i:j], &o.Modulus) })
}

// Scale sets dst = factor·a for any words a.
func (o *Ops[T]) Scale(dst, a []T, factor backend.Twiddle[T]) {
	into(o, dst, func(k *backend.Kernels[T], i, j int) { k.Scale(dst[i:j], a[i:j], factor, &o.Modulus) })
}

// ScaleAdd sets dst = factor·a + b for any words a.
func (o *Ops[T]) ScaleAdd(dst, a, b []T, factor backend.Twiddle[T]) {
	into(o, dst, func(k *backend.Kernels[T], i, j int) { k.ScaleAdd(dst[i:j], a[i:j], b[i:j], factor, &o.Modulus) })
}

// Reduce sets dst to the residues of any words a.
func (o *Ops[T]) Reduce(dst, a []T) { o.Scale(dst, a, o.Modulus.One) }

// Narrow sets dst to residues that are held in 64-bit words. It and the next two
// are for 32-bit T, and for slices that do not overlap.
func (o *Ops[T]) Narrow(dst []T, a []uint64) {
	into(o, dst, func(k *backend.Kernels[T], i, j int) { k.Narrow(dst[i:j], a[i:j], &o.Modulus) })
}

// NarrowWords sets dst to the residues of any 64-bit words.
func (o *Ops[T]) NarrowWords(dst []T, a []uint64) {
	m := &o.Modulus
	into(o, dst, func(k *backend.Kernels[T], i, j int) { k.NarrowWords(dst[i:j], a[i:j], m.One, o.WordRadix, m) })
}

// Widen undoes Narrow.
func (o *Ops[T]) Widen(dst []uint64, a []T) {
	into(o, dst, func(k *backend.Kernels[T], i, j int) { k.Widen(dst[i:j], a[i:j], &o.Modulus) })
}

// MulMontgomery sets dst = a·b / 2^Bits, for an odd modulus.
func (o *Ops[T]) MulMontgomery(dst, a, b []T) {
	into(o, dst, func(k *backend.Kernels[T], i, j int) { k.MulMontgomery(dst[i:j], a[i:j], b[i:j], &o.Modulus) })
}

// ForwardButterfly sets (x, y) = (x + w·y, x - w·y), for w in Montgomery form.
func (o *Ops[T]) ForwardButterfly(x, y, w []T) {
	o.steps(len(x), func(k *backend.Kernels[T], i, j int) { k.ForwardButterfly(x[i:j], y[i:j], w[i:j], &o.Modulus) })
}

// InverseButterfly sets (x, y) = (x + y, w·(x - y)), for w in Montgomery form.
func (o *Ops[T]) InverseButterfly(x, y, w []T) {
	o.steps(len(x), func(k *backend.Kernels[T], i, j int) { k.InverseButterfly(x[i:j], y[i:j], w[i:j], &o.Modulus) })
}

// Dot returns the sum of a[i]·b[i], for an odd modulus.
func (o *Ops[T]) Dot(a, b []T) T {
	m := &o.Modulus
	var sum T
	o.steps(len(a), func(k *backend.Kernels[T], i, j int) {
		radix := o.WordRadix
		if k == o.Kernels {
			radix = o.Radix
		}
		sum = m.Add(sum, radix.Times(k.Dot(a[i:j], b[i:j], m), m.P))
	})
	return sum
}
