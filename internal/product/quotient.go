package product

import "github.com/butterfly/butterfly/internal/intmath"

// addQuotient completes a product of which dst holds only the remainder by the
// moduli of the parts, which cover so many terms. The quotient is the terms past
// those, and they depend only on as many of the last terms of a and b. So a
// short product replaces a last part, into which everything would be folded.
func (t *task[T]) addQuotient(dst []T, covered int) {
	quotient, tails := dst[covered:], *t
	n := len(quotient)
	size := max(intmath.CeilPow2(2*n-1), minSize)
	tails.a, tails.b = t.a.Slice(len(t.a.Terms)-n, len(t.a.Terms)), t.b.Slice(len(t.b.Terms)-n, len(t.b.Terms))
	tails.multiply(0, t.x[:size], t.output(quotient, n-1, size))
	t.addTimesModulus(dst[:covered], quotient, 0, covered, 1)
}

// addTimesModulus adds factor·q times the moduli of the parts from one offset up
// to another. It leaves out the leading term, which would start where dst ends.
func (t *task[T]) addTimesModulus(dst, q []T, from, to int, factor T) {
	switch m := &t.Modulus; {
	case from < to:
		size := 1 << intmath.Log2(to-from)
		t.addTimesModulus(dst[size:], q, from+size, to, factor)
		t.addTimesModulus(dst, q, from+size, to, m.Sub(0, m.Mul(factor, t.twiddles.Constant(from/size))))
	case len(dst) > 0:
		t.ScaleAdd(dst[:len(q)], q, dst, m.Twiddle(factor))
	}
}
