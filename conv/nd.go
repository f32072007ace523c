package conv

import (
	"fmt"
	"slices"

	"github.com/butterfly/butterfly/conv/internal/floatconv"
	"github.com/butterfly/butterfly/conv/internal/grid"
	"github.com/butterfly/butterfly/conv/internal/modgrid"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/product"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/montgomery"
)

// Float64ND is [Float64] in any number of dimensions: c[k] sums a[i]·b[j] over
// the tuples of indices with i+j = k. Both inputs have as many axes. [Valid] needs
// one input to be at least as long as the other along all. An axis of length 0
// stays so in the result.
//
// [WithMode], [WithTerms], [WithBoundary] and [Correlate] apply along each axis.
// [Direct], [WithBackend] and [WithWorkers] apply too. The errors are
// [ErrShape], [ErrTooLarge], [ErrMode], and [ErrLength] for a bad range.
//
//go:noinline
func Float64ND(dst, a, b Array[float64], opts ...Option) (Array[float64], error) {
	return linearFloatsND(dst, a, b, opts)
}

// Complex128ND is [Float64ND] for complex terms.
// [WithMode], [WithTerms], [WithBoundary], [Correlate], [Direct], [WithBackend]
// and [WithWorkers] apply.
//
//go:noinline
func Complex128ND(dst, a, b Array[complex128], opts ...Option) (Array[complex128], error) {
	return linearFloatsND(dst, a, b, opts)
}

// ModND is [Float64ND] modulo m, which is as for [Mod]. It also returns [ErrModulus].
// [WithMode], [WithTerms], [WithBoundary], [Correlate], [WithBackend] and
// [WithWorkers] apply.
func ModND[T montgomery.Word](dst, a, b Array[T], m T, opts ...Option) (Array[T], error) {
	if m == 0 {
		return Array[T]{}, errZeroModulus
	}
	s := options.Resolve(opts)
	var call arrayCall[T]
	if err := call.start(dst, a, b, &s); err != nil {
		return Array[T]{}, err
	}
	if len(call.dst) > 0 {
		modgrid.Linear(&s, call.dst, call.a.Data, call.b.Data, m, &call.layout)
	}
	return call.finish(dst.Shape, a.Shape, b.Shape, &s), nil
}

// Int64ND is [Float64ND] over the integers, exactly. Like [Int64], it also returns
// [ErrOverflow] if and only if a term that it would return does not fit, and names
// the first by its index in the data.
// [WithMode], [WithTerms], [WithBoundary], [Correlate], [WithBackend] and
// [WithWorkers] apply.
func Int64ND(dst, a, b Array[int64], opts ...Option) (Array[int64], error) {
	s := options.Resolve(opts)
	var call arrayCall[int64]
	if err := call.start(dst, a, b, &s); err != nil {
		return Array[int64]{}, err
	}
	if len(call.dst) > 0 {
		bound := product.SignedBound(call.a.Data, call.b.Data, call.layout.Slab(call.layout.Rank).N) // gaps count
		unfit := guardOverflow(&call.linearCall, bound)
		modgrid.Signed(&s, call.dst, unfit.Data, call.a.Data, call.b.Data, bound, &call.layout)
		if err := checkOverflow(&call.linearCall, unfit); err != nil {
			return Array[int64]{}, err
		}
	}
	return call.finish(dst.Shape, a.Shape, b.Shape, &s), nil
}

// CyclicFloat64ND is [CyclicFloat64] along every axis of two arrays of one shape,
// with up to MaxLen/2 terms. Lengths whose prime factors are 2, 3, 5 and 7 are the
// fastest. The errors are [ErrShape] and [ErrTooLarge].
// [Direct], [WithBackend] and [WithWorkers] apply; [Correlate] does not.
//
//go:noinline
func CyclicFloat64ND(dst, a, b Array[float64], opts ...Option) (Array[float64], error) {
	return cyclicFloatsND(dst, a, b, opts)
}

// CyclicComplex128ND is [CyclicFloat64ND] for complex terms.
// [Direct], [WithBackend] and [WithWorkers] apply; [Correlate] does not.
//
//go:noinline
func CyclicComplex128ND(dst, a, b Array[complex128], opts ...Option) (Array[complex128], error) {
	return cyclicFloatsND(dst, a, b, opts)
}

// CyclicND is [Cyclic] along every axis of two arrays of one shape.
//
// An axis needs no padding if its length is 2 and m is odd, or if its length is up
// to 16 and divides m-1 for a prime m. The other axes but one are padded to twice
// their length, and time is O(n log n) for the n terms after that. Neither the
// array nor its padded axes may exceed MaxLen/2 terms.
//
// The errors are [ErrModulus], [ErrShape] and [ErrTooLarge].
// [WithBackend] and [WithWorkers] apply; [Correlate] does not.
func CyclicND[T montgomery.Word](dst, a, b Array[T], m T, opts ...Option) (Array[T], error) {
	if m == 0 {
		return Array[T]{}, errZeroModulus
	}
	var shape grid.Shape
	if err := cyclicShape(&shape, a, b); err != nil {
		return Array[T]{}, err
	}
	plan := modgrid.NewCyclic(options.Resolve(opts), m, &shape)
	if n := plan.FlatLen(); n > MaxLen/2 {
		return Array[T]{}, fmt.Errorf("%w: modulo %d, shape %v pads to %d, more than %d; use a prime m with the lengths dividing m-1",
			ErrTooLarge, m, slices.Clone(a.Shape), n, MaxLen/2)
	}
	if dst = resizeLike(dst, a); len(dst.Data) > 0 {
		var out overlap.Output[T]
		plan.Run(out.Apart(dst.Data, a.Data, b.Data), a.Data, b.Data)
		out.Finish()
	}
	return dst, nil
}

func linearFloatsND[E floats.Number](dst, a, b Array[E], opts []Option) (Array[E], error) {
	s := options.Resolve(opts)
	call := arrayCall[E]{skipRepeats: true}
	if err := call.start(dst, a, b, &s); err != nil {
		return Array[E]{}, err
	}
	if n := call.layout.Results(0); n < len(call.dst) {
		distinct := scratch.Get[E](n)
		floatconv.LinearND(&s, distinct.Data, call.a.Data, call.b.Data, &call.layout)
		call.repeat(distinct.Data, a.Shape, b.Shape, &s)
		distinct.Release()
	} else if len(call.dst) > 0 {
		floatconv.LinearND(&s, call.dst, call.a.Data, call.b.Data, &call.layout)
	}
	return call.finish(dst.Shape, a.Shape, b.Shape, &s), nil
}

func cyclicFloatsND[E floats.Number](dst, a, b Array[E], opts []Option) (Array[E], error) {
	var shape grid.Shape
	if err := cyclicShape(&shape, a, b); err != nil {
		return Array[E]{}, err
	}
	if dst = resizeLike(dst, a); len(dst.Data) > 0 {
		var out overlap.Output[E]
		s := options.Resolve(opts)
		floatconv.CyclicND(&s, out.Apart(dst.Data, a.Data, b.Data), a.Data, b.Data, &shape)
		out.Finish()
	}
	return dst, nil
}
