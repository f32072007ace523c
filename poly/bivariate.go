package poly

import (
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
	"github.com/butterfly/butterfly/montgomery"
)

// The method of Kinoshita and Li. All the powers of a series g are in 1/Q, for
// Q = 1 - y·g(x). Multiplying above and below by Q(-x) leaves only even powers of
// x below, which halves the terms in x and doubles those in y. So each of log n
// levels is a few products of about 2n terms.

// A bivariate is a polynomial in x and y, with a row for each power of y. Rows lie
// twice their width apart, with zeros between, so that those of a product in one
// variable do not meet.
type bivariate[T montgomery.Word] struct {
	operand[T]
	rows, width int
	buffer      scratch.Buffer[T]
}

// newBivariate borrows zeros.
func newBivariate[T montgomery.Word](rows, width int) bivariate[T] {
	buffer := scratch.Get[T]((2*rows - 1) * width)
	workers.Clear(buffer.Data)
	return bivariate[T]{operand[T]{terms: buffer.Data}, rows, width, buffer}
}

func (b *bivariate[T]) release() {
	b.operand.release()
	b.buffer.Release()
}

// A parted polynomial is even(x²) + x·odd(x²), with n terms in x.
type parted[T montgomery.Word] struct {
	even, odd bivariate[T]
	n         int
}

// part takes n terms from each of so many rows, which lie a stride apart.
func part[T montgomery.Word](terms []T, rows, stride, n int) parted[T] {
	width := (n + 1) / 2
	p := parted[T]{newBivariate[T](rows, width), newBivariate[T](rows, width), n}
	for row := range rows {
		deinterleave(p.even.terms[2*width*row:], p.odd.terms[2*width*row:], terms[stride*row:][:n])
	}
	return p
}

func (p *parted[T]) release() {
	p.even.release()
	p.odd.release()
}

// newGenerating returns 1 - y·g.
func (r *Ring[T]) newGenerating(g []T) parted[T] {
	n := len(g)
	rows := r.loadPadded(r.ones[:1], 2*n)
	r.ops.Neg(rows.Data[n:], g)
	q := part(rows.Data, 2, n, n)
	rows.Release()
	return q
}

// halved returns the even terms in x of p·q(-x), or the odd ones, up to so many rows.
func (r *Ring[T]) halved(p, q *parted[T], odd bool, rows int) parted[T] {
	width := q.even.width
	rows = min(rows, p.even.rows+q.even.rows-1)
	halves, buffer := newPair[T]((2*rows - 1) * width)
	r.halve(halves[0], halves[1], [2]*operand[T]{&p.even.operand, &p.odd.operand}, [2]*operand[T]{&q.even.operand, &q.odd.operand}, odd)
	next := part(halves[0], rows, 2*width, width)
	buffer.Release()
	return next
}

// lastTerms sets dst[k] to the last term of g^k, for as many of each as g has.
// It needs g(0) = 0, so that the last denominator is 1.
func (r *Ring[T]) lastTerms(dst, g []T) {
	one := r.loadPadded(r.ones[:1], len(g))
	p, q := part(one.Data, 1, 0, len(g)), r.newGenerating(g)
	one.Release()
	for q.n > 1 {
		nextP, nextQ := r.halved(&p, &q, q.n%2 == 0, len(dst)), parted[T]{n: 1}
		if nextP.n > 1 {
			nextQ = r.halved(&q, &q, false, len(dst))
		}
		p.release()
		q.release()
		p, q = nextP, nextQ
	}
	for k := range dst {
		dst[k] = p.even.terms[2*k]
	}
	p.release()
}

// lastRows is the transpose of lastTerms. It returns the last so many of the first
// len(f) rows of F/q, where F is f backwards in y. For one row and q = 1 - y·g that
// is f(g). The rows have q.n terms, and zeros up to a stride. It releases q.
func (r *Ring[T]) lastRows(q *parted[T], f []T, rows, stride int) scratch.Buffer[T] {
	width, reach := q.even.width, min(rows+q.even.rows-1, len(f))
	var below scratch.Buffer[T]
	if width > 1 {
		next := r.halved(q, q, false, len(f))
		q.even.reset(q.even.terms) // spectra would double the memory of every level
		q.odd.reset(q.odd.terms)
		below = r.lastRows(&next, f, reach, 2*width)
	} else { // the denominator is 1
		below = scratch.Get[T](2 * reach)
		for k, term := range f[:reach] {
			below.Data[2*(reach-1-k)], below.Data[2*(reach-1-k)+1] = term, 0
		}
	}

	// Multiply those, as a polynomial in x², by q(-x).
	factor, from := operand[T]{terms: below.Data[:(2*reach-1)*width]}, 2*(reach-rows)*width
	halves, buffer := newPair[T]((2*rows - 1) * width)
	r.windowOf(halves[0], from, &q.even.operand, &factor)
	r.windowOf(halves[1], from, &q.odd.operand, &factor)
	r.ops.Neg(halves[1], halves[1])
	factor.release()
	below.Release()
	q.release()
	result := scratch.Get[T](rows * stride)
	workers.Clear(result.Data)
	for row := range rows {
		interleave(result.Data[stride*row:][:q.n], halves[0][2*width*row:], halves[1][2*width*row:])
	}
	buffer.Release()
	return result
}
