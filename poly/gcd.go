package poly

import (
	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
	"github.com/butterfly/butterfly/montgomery"
)

// GCD returns the greatest common divisor of a and b whose highest term is 1, or
// the empty slice if both are 0. It ignores highest terms that are 0 modulo p.
// Time is O(n log m + m log² m) for n ≥ m terms, and O(1) if one is a nonzero constant.
// The error is [conv.ErrTooLarge].
func (r *Ring[T]) GCD(dst, a, b []T) ([]T, error) {
	if err := r.checkLen(max(len(a), len(b)), MaxLen); err != nil {
		return nil, err
	}
	if r.prefersNarrow(min(len(a), len(b))) {
		c := r.narrowed(dst, max(len(a), len(b)), a, b)
		return c.finish(r.narrow.GCD(c.Dst, c.A, c.B))
	}
	id := r.bezout(a, b, false, false)
	defer id.Release()
	return deliver(dst, id.g), nil
}

// ExtendedGCD returns the g of [Ring.GCD], and s and t with s·a + t·b = g and no
// zeros at the top. They are the pair with deg s < deg(b/g) and deg t < deg(a/g).
// Where there is no such pair, s is 0 if b divides a, and otherwise t is.
//
// A result whose dst overlaps an earlier result is a new slice. Time is
// O(n log² n) for n terms. The error is [conv.ErrTooLarge].
func (r *Ring[T]) ExtendedGCD(dstG, dstS, dstT, a, b []T) (g, s, t []T, err error) {
	if err := r.checkLen(max(len(a), len(b)), MaxLen); err != nil {
		return nil, nil, nil, err
	}
	if r.prefersNarrow(min(len(a), len(b))) {
		c := r.narrowed(nil, 0, a, b)
		id := r.narrow.bezout(c.A, c.B, true, true)
		defer id.Release()
		defer c.Release()
		g = c.Widen(dstG, id.g)
		s = c.Widen(apart(dstS, len(id.s), g, nil), id.s)
		return g, s, c.Widen(apart(dstT, len(id.t), g, s), id.t), nil
	}
	id := r.bezout(a, b, true, true)
	defer id.Release()
	g = deliver(dstG, id.g)
	s = deliver(apart(dstS, len(id.s), g, nil), id.s)
	t = deliver(apart(dstT, len(id.t), g, s), id.t)
	return g, s, t, nil
}

// An identity is s·a + t·b = g, in borrowed memory.
type identity[T montgomery.Word] struct {
	scratch.Buffer[T]
	g, s, t []T
}

// bezout is ExtendedGCD for any words. It may leave out an s or t that is not wanted.
func (r *Ring[T]) bezout(a, b []T, wantsS, wantsT bool) identity[T] {
	if a, b = r.trim(a), r.trim(b); len(a) < len(b) {
		id := r.bezout(b, a, wantsT, wantsS)
		id.s, id.t = id.t, id.s
		return id
	}
	id := identity[T]{Buffer: scratch.Get[T](2*len(a) + len(b) + 1)}
	g, s, t := id.Data[:len(a)], id.Data[len(a):][:len(b)+1], id.Data[len(a)+len(b)+1:]
	switch len(b) {
	case 0:
		if len(a) > 0 {
			s[0] = r.invert(r.mod.Reduce(a[len(a)-1]))
			r.ops.Scale(g, a, r.mod.Twiddle(s[0]))
			id.g, id.s = g, s
		}
		return id
	case 1:
		g[0], t[0] = 1, r.invert(r.constant(b))
		id.g, id.t = g[:1], t[:1]
		return id
	}

	// One division evens out the lengths: g = s·rem + u·b, and so t = u - s·q.
	v, buffer := newPair[T](len(b))
	d, rem, q := degrees{len(b) - 1, len(b) - 2}, s[:len(b)-1], t[:len(a)-len(b)+1]
	r.divMod(q, rem, a, b)
	workers.Reverse(v[0], b)
	workers.Reverse(v[1], rem)
	r.ops.Reduce(v[0], v[0])
	row, room := r.euclid(&d, v, wantsS || wantsT)
	monic := r.mod.Twiddle(r.invert(v[0][0]))
	id.g = g[:d.f+1]
	workers.Reverse(id.g, v[0][:d.f+1])
	r.ops.Scale(id.g, id.g, monic)
	// The row has u and s backwards, and times the power of x that the steps have reached.
	factor := func(dst, entry []T, constantAt int) []T {
		workers.Clear(dst)
		for i := max(constantAt-len(entry)+1, 0); i < min(len(dst), constantAt+1); i++ {
			dst[i] = entry[constantAt-i]
		}
		r.ops.Scale(dst, dst, monic)
		return dst
	}
	if wantsS || wantsT {
		id.s = r.trim(factor(s[:len(b)-len(id.g)], row[1], len(b)-1-d.g))
	}
	if wantsT {
		u, quotient := factor(v[0][:max(len(id.s)-1, 1)], row[0], len(b)-2-d.g), scratch.Get[T](len(q))
		r.ops.Neg(quotient.Data, q)
		id.t = t[:len(id.s)+len(q)-1]
		if len(id.s) == 0 {
			id.t = t[:1]
		}
		r.window(id.t, 0, quotient.Data, id.s)
		r.ops.Add(id.t[:len(u)], id.t, u)
		quotient.Release()
	}
	room.Release()
	buffer.Release()
	return id
}

// FindRecurrence returns the shortest c for which
//
//	terms[i] = c[0]·terms[i-1] + c[1]·terms[i-2] + ... + c[d-1]·terms[i-d]
//
// for every i from d = len(c), as [Ring.Recurrence] takes it. It is empty if all
// the terms are 0, and its last ones may be 0. Only 2d terms or more make it the
// only one. Time is O(n log² n) for n terms. The error is [conv.ErrTooLarge].
func (r *Ring[T]) FindRecurrence(dst, terms []T) ([]T, error) {
	n := len(terms)
	if err := r.checkLen(n, MaxLen); err != nil {
		return nil, err
	}
	if n == 0 {
		return dst[:0], nil
	}
	if r.prefersNarrow(n) {
		c := r.narrowed(dst, n, terms, nil)
		return c.finish(r.narrow.FindRecurrence(c.Dst, c.A))
	}
	// The steps on x^n and the terms are those of Berlekamp and Massey.
	series, d := r.load(terms), degrees{n, n - 1}
	m := r.jump(n, &d, pair[T]{r.ones[:1], series.Data})
	denominator := m.at[1][1].terms
	dst = overlap.Resize(dst, n-d.f)
	c := head(dst, len(denominator)-1)
	r.ops.Scale(c, denominator[1:], r.mod.Twiddle(r.mod.P-r.invert(denominator[0])))
	workers.Clear(dst[len(c):])
	series.Release()
	m.release()
	return dst, nil
}
