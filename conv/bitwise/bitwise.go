// Package bitwise computes convolutions whose indices combine bit by bit, and
// the transforms behind them. An index stands for the set of its bits.
//
// All inputs of a call have one length n, a power of two up to [conv.MaxLen],
// and so has the result. Empty inputs give an empty result. Any modulus from 1
// will do, unless a function says otherwise. The errors are [conv.ErrModulus],
// [conv.ErrLength] and [conv.ErrTooLarge].
//
// The rules of package conv hold for dst, overlap, unreduced values and
// allocation.
package bitwise

import (
	"fmt"
	"math/bits"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/conv/internal/check"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/montgomery"
)

// Xor returns the terms c[k] = Σ a[i]·b[j] over i^j = k, modulo m, in O(n log n)
// time. It divides by n, so m must be odd.
// [conv.WithBackend] and [conv.WithWorkers] apply.
func Xor[T montgomery.Word](dst, a, b []T, m T, opts ...conv.Option) ([]T, error) {
	return run(dst, a, b, m, recipe{down: backend.Walsh, up: backend.Walsh, multiply: true, divide: true}, opts)
}

// And returns the terms c[k] = Σ a[i]·b[j] over i&j = k, modulo m, in O(n log n)
// time.
// [conv.WithBackend] and [conv.WithWorkers] apply.
func And[T montgomery.Word](dst, a, b []T, m T, opts ...conv.Option) ([]T, error) {
	return run(dst, a, b, m, recipe{down: backend.SupersetZeta, up: backend.SupersetMobius, multiply: true}, opts)
}

// Or returns the terms c[k] = Σ a[i]·b[j] over i|j = k, modulo m, in O(n log n)
// time.
// [conv.WithBackend] and [conv.WithWorkers] apply.
func Or[T montgomery.Word](dst, a, b []T, m T, opts ...conv.Option) ([]T, error) {
	return run(dst, a, b, m, recipe{down: backend.SubsetZeta, up: backend.SubsetMobius, multiply: true}, opts)
}

// Walsh returns the Walsh-Hadamard transform c[k] = Σ ±a[i] modulo m, unscaled
// and in natural order: the sign is minus where i&k has an odd number of bits.
// Time is O(n log n).
// [conv.WithBackend] and [conv.WithWorkers] apply.
func Walsh[T montgomery.Word](dst, a []T, m T, opts ...conv.Option) ([]T, error) {
	return run(dst, a, a, m, recipe{up: backend.Walsh}, opts)
}

// InverseWalsh undoes [Walsh] in O(n log n) time. It is the same transform
// divided by n, so m must be odd.
// [conv.WithBackend] and [conv.WithWorkers] apply.
func InverseWalsh[T montgomery.Word](dst, a []T, m T, opts ...conv.Option) ([]T, error) {
	return run(dst, a, a, m, recipe{up: backend.Walsh, divide: true}, opts)
}

// SubsetZeta returns the terms c[k] = Σ a[i] over the subsets i of k, modulo m,
// in O(n log n) time.
// [conv.WithBackend] and [conv.WithWorkers] apply.
func SubsetZeta[T montgomery.Word](dst, a []T, m T, opts ...conv.Option) ([]T, error) {
	return run(dst, a, a, m, recipe{up: backend.SubsetZeta}, opts)
}

// SubsetMobius undoes [SubsetZeta] in O(n log n) time. It is the same sum with a
// minus sign where i^k has an odd number of bits.
// [conv.WithBackend] and [conv.WithWorkers] apply.
func SubsetMobius[T montgomery.Word](dst, a []T, m T, opts ...conv.Option) ([]T, error) {
	return run(dst, a, a, m, recipe{up: backend.SubsetMobius}, opts)
}

// SupersetZeta returns the terms c[k] = Σ a[i] over the supersets i of k, modulo
// m, in O(n log n) time.
// [conv.WithBackend] and [conv.WithWorkers] apply.
func SupersetZeta[T montgomery.Word](dst, a []T, m T, opts ...conv.Option) ([]T, error) {
	return run(dst, a, a, m, recipe{up: backend.SupersetZeta}, opts)
}

// SupersetMobius undoes [SupersetZeta] in O(n log n) time. It is the same sum
// with a minus sign where i^k has an odd number of bits.
// [conv.WithBackend] and [conv.WithWorkers] apply.
func SupersetMobius[T montgomery.Word](dst, a []T, m T, opts ...conv.Option) ([]T, error) {
	return run(dst, a, a, m, recipe{up: backend.SupersetMobius}, opts)
}

func checkInputs[T montgomery.Word](a, b []T, m T) error {
	if err := check.Inputs(a, b, m, conv.MaxLen); err != nil {
		return err
	}
	if n := len(a); n&(n-1) != 0 {
		return fmt.Errorf("%w: %d is not a power of two; pad with zeros to %d", conv.ErrLength, n, 1<<bits.Len(uint(n)))
	}
	return nil
}
