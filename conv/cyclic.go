package conv

import (
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/product"
	"github.com/butterfly/butterfly/montgomery"
)

// Cyclic returns the product of a and b modulo x^n - 1 and modulo m, where both
// have n terms: c[k] sums a[i]·b[j] over i+j ≡ k (mod n).
//
// Any n up to MaxLen/2 will do, 0 too; a power of two is about twice as fast as
// its neighbours. The errors are [ErrModulus], [ErrLength] and [ErrTooLarge].
//
// [WithBackend] and [WithWorkers] apply; [Correlate] does not.
func Cyclic[T montgomery.Word](dst, a, b []T, m T, opts ...Option) ([]T, error) {
	return wrappedProduct(dst, a, b, m, product.Cyclic, opts)
}

// Negacyclic is [Cyclic] modulo x^n + 1: the products with i+j ≥ n are subtracted.
// [WithBackend] and [WithWorkers] apply; [Correlate] does not.
func Negacyclic[T montgomery.Word](dst, a, b []T, m T, opts ...Option) ([]T, error) {
	return wrappedProduct(dst, a, b, m, product.Negacyclic, opts)
}

func wrappedProduct[T montgomery.Word](dst, a, b []T, m T, w product.Wrapping, opts []Option) ([]T, error) {
	if m == 0 {
		return nil, errZeroModulus
	}
	if err := checkCyclic(len(a), len(b)); err != nil {
		return nil, err
	}
	if dst = overlap.Resize(dst, len(a)); len(dst) == 0 {
		return dst, nil
	}
	s := options.Resolve(opts)
	var out overlap.Output[T]
	product.For(s.Backend, m).Wrapped(out.Apart(dst, a, b), a, b, w, s.Workers)
	return out.Finish(), nil
}
