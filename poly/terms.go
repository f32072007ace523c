package poly

import (
	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// head returns the first n terms of f, or all if it has fewer.
func head[T any](f []T, n int) []T { return f[:min(n, len(f))] }

// tail returns the terms of f from n, if it has any.
func tail[T any](f []T, n int) []T { return f[min(n, len(f)):] }

// load borrows the residues of any words. Once the inputs of a call are loaded,
// it no longer matters what dst overlaps.
func (r *Ring[T]) load(f []T) scratch.Buffer[T] { return r.loadPadded(f, len(f)) }

// loadPadded borrows exactly n terms of the series f.
func (r *Ring[T]) loadPadded(f []T, n int) scratch.Buffer[T] {
	f, b := head(f, n), scratch.Get[T](n)
	r.ops.Reduce(b.Data[:len(f)], f)
	workers.Clear(b.Data[len(f):])
	return b
}

// loadReversed is load, last term first.
func (r *Ring[T]) loadReversed(f []T) scratch.Buffer[T] {
	b := scratch.Get[T](len(f))
	workers.Reverse(b.Data, f)
	r.ops.Reduce(b.Data, b.Data)
	return b
}

// constant returns f(0) for any words.
func (r *Ring[T]) constant(f []T) T {
	if len(f) == 0 {
		return 0
	}
	return r.mod.Reduce(f[0])
}

// trim drops the highest words for as long as they are 0 modulo p.
func (r *Ring[T]) trim(f []T) []T {
	for len(f) > 0 && r.mod.Reduce(f[len(f)-1]) == 0 {
		f = f[:len(f)-1]
	}
	return f
}

// leadingZeros counts the lowest words that are 0 modulo p.
func (r *Ring[T]) leadingZeros(f []T) int {
	for i, x := range f {
		if r.mod.Reduce(x) != 0 {
			return i
		}
	}
	return len(f)
}

// deliver returns a copy of a result, in dst if that has room.
func deliver[T any](dst, terms []T) []T {
	dst = overlap.Resize(dst, len(terms))
	workers.Copy(dst, terms)
	return dst
}

// apart returns n terms of dst, or new ones if it lacks room or they overlap an
// earlier result.
func apart[T any](dst []T, n int, first, second []T) []T {
	if dst = overlap.Resize(dst, n); overlap.Any(dst, first) || overlap.Any(dst, second) {
		return make([]T, n)
	}
	return dst
}

// deinterleave puts the terms of f at even indices into even, and the others into odd.
func deinterleave[T any](even, odd, f []T) {
	pairs := len(f) / 2
	for i := range odd[:pairs] {
		even[i], odd[i] = f[2*i], f[2*i+1]
	}
	if len(f)%2 == 1 {
		even[pairs] = f[len(f)-1]
	}
}

// interleave undoes deinterleave.
func interleave[T any](f, even, odd []T) {
	pairs := len(f) / 2
	for i, x := range odd[:pairs] {
		f[2*i], f[2*i+1] = even[i], x
	}
	if len(f)%2 == 1 {
		f[len(f)-1] = even[pairs]
	}
}
