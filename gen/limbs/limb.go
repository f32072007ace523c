// Package limbs writes the kernels for moduli of up to 256 bits.
//
// A number is five signed limbs, 52 bits apart, in 64-bit integer lanes. Sums
// are limb by limb, and carries wait until a product needs them. Only the product
// of two limbs differs between instruction sets. Every limb and every number
// has a range, and generation fails if one could leave what an operation takes.
package limbs

import (
	"fmt"

	"github.com/butterfly/butterfly/gen/ir"
	"github.com/butterfly/butterfly/gen/simd"
	"github.com/butterfly/butterfly/internal/backend"
)

const (
	count, width = backend.WideLimbs, backend.WideLimbBits
	top          = count - 1
	radix        = 1 << width
	// topRadix bounds the top limb of a modulus.
	topRadix = 1 << (256 - top*width)
)

// A limb is an integer in [lo, hi]. Its lane holds that plus bias, modulo 2^64,
// so constants cost nothing until they are settled. A nil lane holds zero.
type limb struct {
	lane   ir.Vec
	bias   uint64
	lo, hi int64
}

func constant(c int64) limb { return limb{nil, uint64(-c), c, c} }

// require stops generation unless [lo, hi] lies in [least, most].
func require[T int64 | float64](what string, lo, hi, least, most T) {
	if lo < least || hi > most {
		panic(fmt.Sprintf("%s in [%v, %v] may overflow [%v, %v]", what, lo, hi, least, most))
	}
}

// checked keeps ranges so narrow that the sum of two cannot wrap.
func (x limb) checked() limb {
	require("a limb", x.lo, x.hi, 1-1<<62, 1<<62-1)
	return x
}

// lanes is arithmetic on limbs.
type lanes struct{ simd.Unit }

func (u lanes) add(x, y limb) limb {
	sum := limb{x.lane, x.bias + y.bias, x.lo + y.lo, x.hi + y.hi}
	if x.lane == nil {
		sum.lane = y.lane
	} else if y.lane != nil {
		sum.lane = u.Add(x.lane, y.lane)
	}
	return sum.checked()
}

func (u lanes) sub(x, y limb) limb {
	return limb{u.Sub(x.vector(u), y.vector(u)), x.bias - y.bias, x.lo - y.hi, x.hi - y.lo}.checked()
}

func (x limb) vector(u lanes) ir.Vec {
	if x.lane == nil {
		return u.Literal(0)
	}
	return x.lane
}

// biased returns x with another bias.
func (u lanes) biased(x limb, bias uint64) limb {
	if bias == x.bias {
		return x
	}
	return u.add(x, limb{lane: u.Literal(bias - x.bias), bias: bias - x.bias})
}

// settled returns x + k without a bias. That is one operation if k is the same
// throughout a loop.
func (u lanes) settled(x, k limb) limb { return u.add(x, u.biased(k, -x.bias)) }

// carry returns ⌊x / 2^52⌋. AVX2 has no shift for negative lanes.
func (u lanes) carry(x limb) limb {
	require("a limb to carry from", x.lo, x.hi, 0, x.hi)
	return limb{u.ShiftRight(u.biased(x, 0).lane, width), 0, x.lo >> width, x.hi >> width}
}

// rest returns x modulo 2^52.
func (u lanes) rest(x limb) limb {
	return limb{u.And(u.biased(x, 0).lane, u.Literal(radix-1)), 0, 0, radix - 1}
}
