package conv

import (
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/product"
	"github.com/butterfly/butterfly/montgomery"
)

// Mod returns the convolution of a and b modulo m: len(a)+len(b)-1 terms, or
// none if either is empty.
//
// Any m from 1 will do, prime or not. A prime such as 998244353, where a high
// power of two divides m-1, is about three times as fast as the others. Passing
// one slice twice saves a transform. Time is O(n log n) for n terms.
//
// [WithMode], [WithTerms], [WithBoundary], [Correlate], [WithBackend] and
// [WithWorkers] apply. The errors are [ErrModulus] for m = 0, [ErrTooLarge],
// [ErrMode], and [ErrLength] for a bad range.
func Mod[T montgomery.Word](dst, a, b []T, m T, opts ...Option) ([]T, error) {
	if m == 0 {
		return nil, errZeroModulus
	}
	if len(opts) == 0 && len(a) > 0 && len(b) > 0 && product.IsTiny(len(a), len(b)) {
		dst = overlap.Resize(dst, len(a)+len(b)-1)
		product.Tiny(dst, a, b, m) // so short that reading the options would show
		return dst, nil
	}
	return modWithOptions(dst, a, b, m, opts)
}

func modWithOptions[T montgomery.Word](dst, a, b []T, m T, opts []Option) ([]T, error) {
	s := options.Resolve(opts)
	var call linearCall[T]
	if err := call.start(dst, a, b, &s); err != nil {
		return nil, err
	}
	if len(call.dst) > 0 {
		product.For(s.Backend, m).Terms(call.dst, call.from, call.a.Data, call.b.Data, s.Workers)
	}
	return call.finish(), nil
}
