package conv

import (
	"fmt"

	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/product"
)

// Wrap returns the convolution of a and b modulo 2^64, as Go's own arithmetic
// on uint64 would give it. It is otherwise like [Mod]. Small values are faster.
func Wrap(dst, a, b []uint64, opts ...Option) ([]uint64, error) {
	s := options.Resolve(opts)
	var call linearCall[uint64]
	if err := call.start(dst, a, b, &s, false); err != nil {
		return nil, err
	}
	if len(call.full) > 0 {
		product.Wrap(s.Backend, call.full, a, call.b, s.Workers)
	}
	return call.finish(), nil
}

// Int64 returns the exact convolution of a and b. It is otherwise like [Mod].
// Small values are faster.
//
// It returns [ErrOverflow] if and only if a true term that it would return does
// not fit an int64. Products and partial sums on the way may be of any size.
func Int64(dst, a, b []int64, opts ...Option) ([]int64, error) {
	s := options.Resolve(opts)
	if err := checkSize(len(a), len(b)); err != nil {
		return nil, err // before reading the inputs
	}
	bound := product.SignedBound(a, b)
	var call linearCall[int64]
	if err := call.start(dst, a, b, &s, !product.FitsInt64(bound)); err != nil {
		return nil, err
	}
	if len(call.full) > 0 {
		kept := product.Span{Lo: call.from, Hi: call.from + call.n}
		if k, ok := product.Signed(s.Backend, call.full, a, call.b, bound, kept, s.Workers); !ok {
			call.fail()
			return nil, fmt.Errorf("%w: term %d does not fit in 64 bits; use smaller values, a modulus, or floats",
				ErrOverflow, k-call.from)
		}
	}
	return call.finish(), nil
}
