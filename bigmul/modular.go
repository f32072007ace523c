package bigmul

import (
	"math/big"
	"math/bits"
)

// powerModulo returns x^y modulo m, for 0 ≤ x < m and y > 0. It may return x.
func (e engine) powerModulo(x, y, m *big.Int) *big.Int {
	// The powers of a short x take some steps to reach m.
	unreduced := bits.Len(uint(m.BitLen() / (x.BitLen() + 1)))
	r, twos := residues{engine: e, modulus: m, products: y.BitLen() - unreduced}, m.TrailingZeroBits()
	switch {
	case isPowerOfTwo(m):
		r.mask = lowOnes(twos)
	case len(y.Bits()) > 1 && twos >= bits.UintSize:
		return e.powerInParts(x, y, m, twos)
	}
	result := r.power(x, y)
	if r.divisor != nil {
		r.divisor.release()
	}
	return result
}

func lowOnes(n uint) *big.Int {
	mask := new(big.Int).Lsh(one, n)
	return mask.Sub(mask, one)
}

// powerInParts is powerModulo by the Chinese remainder theorem, since the power of
// two in m needs no division.
func (e engine) powerInParts(x, y, m *big.Int, twos uint) *big.Int {
	odd, mask := new(big.Int).Rsh(m, twos), lowOnes(twos)
	a := e.exp(new(big.Int), x, y, odd)
	b := e.exp(new(big.Int), new(big.Int).And(x, mask), y, new(big.Int).Lsh(one, twos))
	// The result is a + odd·((b - a)/odd modulo 2^twos).
	b.Sub(b, a).And(b, mask)
	e.Mul(b, b, e.inverseOfOdd(odd, twos)).And(b, mask)
	return b.Add(e.Mul(b, b, odd), a)
}

// inverseOfOdd returns 1/x modulo 2^n, by Newton's step u·(2 - x·u).
func (e engine) inverseOfOdd(x *big.Int, n uint) *big.Int {
	if n == 1 {
		return big.NewInt(1)
	}
	u, mask := e.inverseOfOdd(x, (n+1)/2), lowOnes(n)
	t := new(big.Int).And(x, mask)
	t.Sub(big.NewInt(2), e.Mul(t, t, u)).And(t, mask)
	return t.And(e.Mul(t, t, u), mask)
}

// residues multiplies modulo one number, about so many times.
type residues struct {
	engine
	modulus  *big.Int
	products int
	// mask, unless nil, is the modulus less one, and that is a power of two.
	mask *big.Int
	// divisor is made on first need, which the powers of a short base may not reach.
	divisor        *divisor
	full, quotient big.Int
}

// mul sets z to x·y and returns z.
func (r *residues) mul(z, x, y *big.Int) *big.Int {
	r.Mul(&r.full, x, y)
	switch n := len(r.modulus.Bits()); {
	case r.mask != nil:
		z.And(&r.full, r.mask)
	case r.products <= 4 || 2*len(r.full.Bits()) < 3*n:
		r.quoRem(&r.quotient, &r.full, r.modulus, z)
	default:
		if r.divisor == nil {
			d := r.newDivisor(r.modulus, n+1, r.products)
			r.divisor = &d
		}
		r.divisor.quoRem(&r.quotient, &r.full, z)
	}
	return z
}

// power returns x^y by sliding windows: each run of bits of y that ends in a one
// takes a single product, by an odd power of x.
func (r *residues) power(x, y *big.Int) *big.Int {
	width := windowWidth(y)
	odd := []*big.Int{x}
	if width > 1 {
		square := r.mul(new(big.Int), x, x)
		for len(odd) < 1<<(width-1) {
			odd = append(odd, r.mul(new(big.Int), odd[len(odd)-1], square))
		}
	}
	result, z := one, new(big.Int)
	for top := y.BitLen() - 1; top >= 0; {
		low := top
		if y.Bit(top) == 1 {
			for low = max(top-width+1, 0); y.Bit(low) == 0; {
				low++
			}
		}
		window := uint(0)
		for ; top >= low; top-- {
			if window = 2*window + y.Bit(top); result != one {
				result = r.mul(z, result, result)
			}
		}
		if result == one {
			result = odd[window/2]
		} else if window != 0 {
			result = r.mul(z, result, odd[window/2])
		}
	}
	return result
}

// windowWidth returns the width that takes the fewest products, table included.
func windowWidth(y *big.Int) int {
	const widest = 6
	ones := 0
	for _, w := range y.Bits() {
		ones += bits.OnesCount(uint(w))
	}
	best, least := 1, ones
	for width := 2; width <= widest; width++ {
		if products := 1<<(width-1) + y.BitLen()/(width+1) + 1; products < least {
			best, least = width, products
		}
	}
	return best
}
