package poly

import (
	"github.com/butterfly/butterfly/internal/backend"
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

// term returns term k of a·b, with one reduction.
func (r *Ring[T]) term(a, b []T, k int) T {
	m := r.mod
	var high, low T
	for i, end := max(k-len(b)+1, 0), min(k+1, len(a)); i < end; i++ {
		h, l := backend.MulWide(a[i], b[k-i])
		if low += l; low < l {
			h++
		}
		high = m.Add(high, h)
	}
	return m.Add(r.radix.Times(high, m.P), m.Reduce(low))
}
