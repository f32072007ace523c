// Package lift gets exact results over the integers, over floats, or modulo any
// number from a convolution that works only modulo primes. It runs that modulo
// enough primes to hold any result, and applies the Chinese remainder theorem.
package lift

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/montgomery"
)

// ErrNotFinite means that an input is NaN or infinite.
var ErrNotFinite = errors.New("not a finite number")

// Convolution returns terms modulo the prime p. Each is a sum of products
// ±a[i]·b[j], in which no pair comes twice.
type Convolution func(dst, a, b []uint64, p uint64, opts ...conv.Option) ([]uint64, error)

// Int64 returns the exact terms, or [conv.ErrOverflow] if one does not fit.
func Int64(f Convolution, a, b []int64) ([]int64, error) {
	terms, err := convolve(f, integers(a), integers(b))
	if err != nil {
		return nil, err
	}
	c := scratch.Fresh[int64](terms.len())
	for k := range c {
		x := terms.at(k)
		if !x.IsInt64() {
			return nil, fmt.Errorf("%w: term %d does not fit in 64 bits", conv.ErrOverflow, k)
		}
		c[k] = x.Int64()
	}
	return c, nil
}

// Mod returns the terms modulo any m from 1, or modulo 2^64 for 0.
func Mod[T montgomery.Word](f Convolution, a, b []T, m T) ([]T, error) {
	terms, err := convolve(f, integers(a), integers(b))
	if err != nil {
		return nil, err
	}
	c := scratch.Fresh[T](terms.len())
	modulus := new(big.Int).SetUint64(uint64(m) - 1)
	modulus.Add(modulus, big.NewInt(1))
	var quotient, residue big.Int
	for k := range c {
		quotient.DivMod(terms.at(k), modulus, &residue)
		c[k] = T(residue.Uint64())
	}
	return c, nil
}

// Float64 returns the float nearest to each exact term, or [ErrNotFinite]. Time
// and memory grow with the range of the exponents, up to [conv.ErrTooLarge].
func Float64(f Convolution, a, b []float64) ([]float64, error) {
	x, errA := floats(a)
	y, errB := floats(b)
	if err := cmp.Or(errA, errB); err != nil {
		return nil, err
	}
	terms, err := convolve(f, x, y)
	if err != nil {
		return nil, err
	}
	c := scratch.Fresh[float64](terms.len())
	exact := new(big.Float).SetPrec(uint(terms.product.BitLen()))
	for k := range c {
		c[k], _ = exact.SetMantExp(exact.SetInt(terms.at(k)), x.exponent+y.exponent).Float64()
	}
	return c, nil
}
