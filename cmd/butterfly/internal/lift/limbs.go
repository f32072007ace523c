package lift

import (
	"cmp"
	"encoding/binary"
	"math"
	"math/big"
	"slices"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/ntt"
)

// BigInts returns the exact terms for integers of any length, where nil is 0. It
// reads each as a polynomial in 2^64, so the cost is that of one convolution for
// each word of the longest product, up to [conv.ErrTooLarge].
func BigInts(f Convolution, a, b []*big.Int) ([]*big.Int, error) {
	size := intmath.CeilPow2(mostLimbs(a) + mostLimbs(b) - 1)
	if err := checkSize(int64(max(len(a), len(b)))*int64(size), 128); err != nil {
		return nil, err
	}
	terms, err := convolve(ofPolynomials(f, size), limbs(a, size), limbs(b, size))
	if err != nil {
		return nil, err
	}
	c, bytes := make([]*big.Int, terms.len()/size), make([]byte, 8*size)
	low, mask := new(big.Int), new(big.Int).SetUint64(math.MaxUint64)
	for k := range c {
		carry := new(big.Int)
		for j := range size {
			carry.Add(carry, terms.at(k*size+j))
			binary.BigEndian.PutUint64(bytes[8*(size-1-j):], low.And(carry, mask).Uint64())
			carry.Rsh(carry, 64)
		}
		c[k] = carry.Add(carry.Lsh(carry, uint(64*size)), low.SetBytes(bytes))
	}
	return c, nil
}

var zero = new(big.Int)

func mostLimbs(values []*big.Int) int {
	width := 1
	for _, x := range values {
		width = max(width, cmp.Or(x, zero).BitLen())
	}
	return intmath.CeilDiv(width, 64)
}

// limbs lists so many words of each value, lowest first, with the sign of the value.
func limbs(values []*big.Int, size int) operand {
	bytes := make([]byte, 8*size*len(values))
	for i, x := range values {
		slices.Reverse(cmp.Or(x, zero).FillBytes(bytes[8*size*i:][:8*size]))
	}
	return operand{len: size * len(values), width: 64, at: func(i int) integer {
		return integer{magnitude: binary.LittleEndian.Uint64(bytes[8*i:]), negative: cmp.Or(values[i/size], zero).Sign() < 0}
	}}
}

// ofPolynomials returns f for terms that are polynomials of so many coefficients,
// which their products must fit too. It runs f at each of as many points, and
// destroys its inputs.
func ofPolynomials(f Convolution, size int) Convolution {
	return func(c, a, b []uint64, p uint64, opts ...conv.Option) ([]uint64, error) {
		plan, err := ntt.New(p, size)
		if err != nil {
			return nil, err
		}
		plan.ForwardBatch(slices.Collect(slices.Chunk(a, size)))
		plan.ForwardBatch(slices.Collect(slices.Chunk(b, size)))
		var x, y, z []uint64
		for point := range size {
			x, y = column(x, a, point, size), column(y, b, point, size)
			if z, err = f(z, x, y, p, opts...); err != nil {
				return nil, err
			}
			c = slices.Grow(c[:0], len(z)*size)[:len(z)*size]
			for k, value := range z {
				c[k*size+point] = value
			}
		}
		plan.InverseBatch(slices.Collect(slices.Chunk(c, size)))
		return c, nil
	}
}

func column(dst, rows []uint64, first, stride int) []uint64 {
	dst = dst[:0]
	for i := first; i < len(rows); i += stride {
		dst = append(dst, rows[i])
	}
	return dst
}
