package conv

import (
	"bytes"
	"fmt"

	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/product"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// Wrap returns the convolution of a and b modulo 2^64, as Go's own arithmetic
// on uint64 would give it. It is otherwise like [Mod]. Small values are faster.
//
// [WithMode], [WithTerms], [WithBoundary], [Correlate], [WithBackend] and
// [WithWorkers] apply.
func Wrap(dst, a, b []uint64, opts ...Option) ([]uint64, error) {
	s := options.Resolve(opts)
	var call linearCall[uint64]
	if err := call.start(dst, a, b, &s); err != nil {
		return nil, err
	}
	if len(call.dst) > 0 {
		product.Wrap(s.Backend, call.dst, call.from, call.a.Data, call.b.Data, s.Workers)
	}
	return call.finish(), nil
}

// Int64 returns the exact convolution of a and b. It is otherwise like [Mod].
// Small values are faster.
//
// It returns [ErrOverflow] if and only if a true term that it would return does
// not fit an int64. Products and partial sums on the way may be of any size.
//
// [WithMode], [WithTerms], [WithBoundary], [Correlate], [WithBackend] and
// [WithWorkers] apply.
func Int64(dst, a, b []int64, opts ...Option) ([]int64, error) {
	s := options.Resolve(opts)
	var call linearCall[int64]
	if err := call.start(dst, a, b, &s); err != nil {
		return nil, err
	}
	if len(call.dst) == 0 {
		return call.finish(), nil
	}
	bound := product.SignedBound(call.a.Data, call.b.Data, len(call.dst))
	if product.FitsInt64(bound) {
		product.Signed(s.Backend, call.dst, nil, call.from, call.a.Data, call.b.Data, bound, s.Workers)
		return call.finish(), nil
	}
	unfit := guardOverflow(&call, bound)
	product.Signed(s.Backend, call.dst, unfit.Data, call.from, call.a.Data, call.b.Data, bound, s.Workers)
	if err := checkOverflow(&call, unfit); err != nil {
		return nil, err
	}
	return call.finish(), nil
}

// guardOverflow returns the flags that product.Signed needs for a bound.
func guardOverflow(call *linearCall[int64], bound float64) (unfit scratch.Buffer[uint8]) {
	if !product.FitsInt64(bound) {
		call.mayFail()
		unfit = scratch.Get[uint8](len(call.dst))
		workers.Clear(unfit.Data)
	}
	return unfit
}

// checkOverflow releases the flags, and ends the call if one is set.
func checkOverflow(call *linearCall[int64], unfit scratch.Buffer[uint8]) error {
	if unfit.Data == nil {
		return nil
	}
	k := bytes.IndexByte(unfit.Data, 1)
	unfit.Release()
	if k < 0 {
		return nil
	}
	call.fail()
	return fmt.Errorf("%w: term %d does not fit in 64 bits; use smaller values, a modulus, or floats", ErrOverflow, k)
}
