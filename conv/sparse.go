package conv

import (
	"fmt"
	"math"

	"github.com/butterfly/butterfly/conv/internal/sparse"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/product"
	"github.com/butterfly/butterfly/internal/workers"
	"github.com/butterfly/butterfly/montgomery"
)

// Term is Coefficient·x^Exponent, one term of a sparse polynomial.
type Term[T montgomery.Word] struct {
	Exponent    uint64
	Coefficient T
}

// Sparse returns the product of two sparse polynomials modulo any m from 1. The
// inputs may come in any order, repeat exponents and hold zeros. The result has
// strictly ascending exponents and no zeros, so it is empty if an input is.
// [WithBackend] and [WithWorkers] apply.
//
// Time follows len(a)·len(b), whatever the degrees. Where the exponents lie
// close enough together, or on a common stride, Sparse takes the dense product
// instead, in O(s log s) time for the s exponents that the result could have.
//
// The errors are [ErrModulus] for m = 0, [ErrOverflow] if the degrees add up to
// 2^64 or more, and [ErrTooLarge] if both s and the number of pairs exceed
// MaxLen. Terms that add up to zero modulo m count for neither.
func Sparse[T montgomery.Word](dst, a, b []Term[T], m T, opts ...Option) ([]Term[T], error) {
	if m == 0 {
		return nil, errZeroModulus
	}
	s := options.Resolve(opts)
	ring := product.For(s.Backend, m)
	x, y := normalTerms(a, ring), normalTerms(b, ring) // copies, so dst may overlap the inputs
	defer x.Release()
	defer y.Release()
	if x.Len() == 0 || y.Len() == 0 {
		return dst[:0], nil
	}
	degreeX, degreeY := x.Exponents[x.Len()-1], y.Exponents[y.Len()-1]
	if degreeX > math.MaxUint64-degreeY {
		return nil, fmt.Errorf("%w: the degrees %d and %d add up to 2^64 or more; factor out a power of x",
			ErrOverflow, degreeX, degreeY)
	}
	stride := max(commonStride(y.Exponents, commonStride(x.Exponents, 0)), 1)
	steps := (degreeX - x.Exponents[0] + degreeY - y.Exponents[0]) / stride
	pairs := uint64(x.Len()) * uint64(y.Len())
	switch {
	case steps >= MaxLen && pairs > MaxLen:
		return nil, fmt.Errorf("%w: inputs of %d and %d scattered terms may give more than %d; split one into blocks and add the results",
			ErrTooLarge, x.Len(), y.Len(), MaxLen)
	case steps < MaxLen && prefersDense(ring, x.Exponents, y.Exponents, stride, pairs):
		return sparseAsDense(dst, x.Terms, y.Terms, stride, ring, s.Workers), nil
	}
	p := sparse.NewProduct(&ring.Modulus, x.Terms, y.Terms)
	defer p.Release()
	if goroutines := workers.Count(s.Workers, p.Windows()/windowsPerGoroutine); goroutines > 1 {
		return windowsInParallel(dst, p, goroutines), nil
	}
	return appendWindows(dst[:0], &p, 0, p.Windows()), nil
}

func normalTerms[T montgomery.Word](terms []Term[T], ring *product.Ring[T]) sparse.Buffer[T] {
	b := sparse.Borrow[T](len(terms))
	for i, t := range terms {
		b.Exponents[i], b.Coefficients[i] = t.Exponent, t.Coefficient
	}
	ring.Reduce(b.Coefficients, b.Coefficients)
	b.Normalize(ring.Modulus.P)
	return b
}

// windowsPerGoroutine is the least work that is worth a goroutine of its own.
const windowsPerGoroutine = 8

// appendWindows appends the terms of the windows lo to hi.
func appendWindows[T montgomery.Word](dst []Term[T], p *sparse.Product[T], lo, hi int) []Term[T] {
	cursor := p.Seek(lo)
	for range hi - lo {
		terms, old := cursor.Next(), dst
		if n := len(old) + terms.Len(); n <= cap(old) {
			dst = old[:n]
		} else { // append would copy in one step that cannot be preempted
			dst = make([]Term[T], n, max(n, 2*len(old)))
			workers.Copy(dst, old)
		}
		for i, e := range terms.Exponents {
			dst[len(old)+i] = Term[T]{e, terms.Coefficients[i]}
		}
		terms.Release()
	}
	cursor.Close()
	return dst
}

func windowsInParallel[T montgomery.Word](dst []Term[T], p sparse.Product[T], goroutines int) []Term[T] {
	// Where a part goes is known only once all before it are done.
	parts, windows := make([][]Term[T], 4*goroutines), uint64(p.Windows())
	cut := func(i int) int { return int(uint64(i) * windows / uint64(len(parts))) }
	workers.Each(goroutines, len(parts), func(i int) { parts[i] = appendWindows(nil, &p, cut(i), cut(i+1)) })
	starts := make([]int, len(parts)+1)
	for i, part := range parts {
		starts[i+1] = starts[i] + len(part)
	}
	result := overlap.Resize(dst, starts[len(parts)])
	workers.Each(goroutines, len(parts), func(i int) { workers.Copy(result[starts[i]:], parts[i]) })
	return result
}
