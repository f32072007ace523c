package product

import "github.com/butterfly/butterfly/internal/tree"

// addQuotient completes a product of which dst holds only the remainder by the
// moduli of the parts, which cover so many terms. The quotient is the terms past
// those, and they depend only on as many of the last terms of a and b. So a
// short product replaces a last part, into which everything would be folded.
func (f *field[T]) addQuotient(dst []T, covered int, a, b tree.Input[T], x, y []T, goroutines int) {
	t, quotient := f.tree(tree.CeilPow2(covered)), dst[covered:]
	n := len(quotient)
	size := max(tree.CeilPow2(2*n-1), minSize)
	a, b = a.Slice(len(a.Terms)-n, len(a.Terms)), b.Slice(len(b.Terms)-n, len(b.Terms))
	multiply(t, 0, f.output(quotient, n-1, size), a, b, x[:size], y[:size], Goroutines[T](goroutines, size))
	f.addTimesModulus(t, dst[:covered], quotient, 0, covered, 1)
}

// addTimesModulus adds factor·q times the moduli of the parts from one offset up
// to another. It leaves out the leading term, which would start where dst ends.
func (f *field[T]) addTimesModulus(t *tree.Tree[T], dst, q []T, from, to int, factor T) {
	switch m := &f.Modulus; {
	case from < to:
		size := 1 << tree.Log2(to-from)
		f.addTimesModulus(t, dst[size:], q, from+size, to, factor)
		f.addTimesModulus(t, dst, q, from+size, to, m.Sub(0, m.Mul(factor, t.Constant(from/size))))
	case len(dst) > 0:
		f.ScaleAdd(dst[:len(q)], q, dst, m.Twiddle(factor))
	}
}
