package conv

import (
	"github.com/butterfly/butterfly/conv/internal/floatconv"
	"github.com/butterfly/butterfly/conv/internal/grid"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/overlap"
)

// Float64 returns the convolution of a and b: len(a)+len(b)-1 terms, or none if
// either is empty.
//
// It picks the direct sum, overlap-save or one transform, and takes O(n log n)
// time for n terms. A transform leaves each term within 2^-49·log₂(n)·‖a‖·‖b‖ of
// the truth, in Euclidean norms, so terms far below the largest may be all
// error. [Direct] keeps those accurate. NaNs and infinities reach just the terms
// that they reach in the direct sum, with the same values.
//
// [WithMode], [WithTerms], [WithBoundary], [Correlate], [Direct], [WithBackend]
// and [WithWorkers] apply. The errors are [ErrTooLarge], [ErrMode], and
// [ErrLength] for a bad range.
//
//go:noinline
func Float64(dst, a, b []float64, opts ...Option) ([]float64, error) {
	return linearFloats(dst, a, b, opts)
}

// Complex128 is [Float64] for complex terms.
// [WithMode], [WithTerms], [WithBoundary], [Correlate], [Direct], [WithBackend]
// and [WithWorkers] apply.
//
//go:noinline
func Complex128(dst, a, b []complex128, opts ...Option) ([]complex128, error) {
	return linearFloats(dst, a, b, opts)
}

// CyclicFloat64 returns the circular convolution of a and b, which both have n
// terms: c[k] sums a[i]·b[j] over i+j ≡ k (mod n). Accuracy and time are as for
// [Float64].
// [Direct], [WithBackend] and [WithWorkers] apply; [Correlate] does not.
//
// Any n up to MaxLen/2 will do, 0 too. The errors are [ErrLength] and [ErrTooLarge].
//
//go:noinline
func CyclicFloat64(dst, a, b []float64, opts ...Option) ([]float64, error) {
	return cyclicFloats(dst, a, b, opts)
}

// CyclicComplex128 is [CyclicFloat64] for complex terms.
// [Direct], [WithBackend] and [WithWorkers] apply; [Correlate] does not.
//
//go:noinline
func CyclicComplex128(dst, a, b []complex128, opts ...Option) ([]complex128, error) {
	return cyclicFloats(dst, a, b, opts)
}

// The callers of linearFloats and its like are not inlined: in another package the
// compiler cannot see what a generic function keeps, and would allocate the options.
func linearFloats[E floats.Number](dst, a, b []E, opts []Option) ([]E, error) {
	s := options.Resolve(opts)
	var call linearCall[E]
	if err := call.start(dst, a, b, &s); err != nil {
		return nil, err
	}
	if len(call.dst) > 0 {
		n := distinctTerms(&s, len(a), len(call.dst))
		floatconv.Linear(&s, call.dst[:n], call.a.Data, call.b.Data, call.from)
		grid.Repeat(call.dst, n)
	}
	return call.finish(), nil
}

func cyclicFloats[E floats.Number](dst, a, b []E, opts []Option) ([]E, error) {
	if err := checkCyclic(len(a), len(b)); err != nil {
		return nil, err
	}
	if dst = overlap.Resize(dst, len(a)); len(dst) > 0 {
		var out overlap.Output[E]
		s := options.Resolve(opts)
		floatconv.Cyclic(&s, out.Apart(dst, a, b), a, b)
		out.Finish()
	}
	return dst, nil
}
