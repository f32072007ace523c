package limbs

import (
	"math"

	"github.com/butterfly/butterfly/gen/ir"
	"github.com/butterfly/butterfly/gen/simd"
	"github.com/butterfly/butterfly/internal/backend"
)

// A digit is an integer in [lo, hi], in the form that a multiplier takes.
type digit struct {
	vec    ir.Vec
	lo, hi int64
}

// A multiplier multiplies digits, which lie in [least, least + 2^52].
type multiplier interface {
	least() int64
	// exact returns x as a digit, and wrapped returns least + (x modulo 2^52).
	exact(x limb) digit
	wrapped(x limb) digit
	// nearest returns k plus the integer nearest to a product of doubles.
	nearest(a, b ir.Vec, k int64) ir.Vec
	// mulLow returns a digit that is a·b modulo 2^52.
	mulLow(a, b digit) digit
	// column starts a sum of products.
	column(start limb) column
}

// A column is a sum of products, which is low + 2^52·high.
type column interface {
	add(a, b digit)
	low() limb
	// high ends the sum.
	high() limb
}

func newMultiplier(u lanes, form backend.WideForm) multiplier {
	if form == backend.WideIntegers {
		return integers{u, u.Unit.(simd.Multiplier52)}
	}
	return doubles{u}
}

// size returns the largest magnitude.
func (d digit) size() float64 { return float64(max(-d.lo, d.hi)) }

// integers multiplies with IFMA, which ignores all but the low 52 bits of a lane.
type integers struct {
	lanes
	simd.Multiplier52
}

func (integers) least() int64 { return 0 }

func (m integers) exact(x limb) digit {
	require("a digit", x.lo, x.hi, 0, radix-1)
	return digit{m.biased(x, 0).lane, x.lo, x.hi}
}

func (m integers) wrapped(x limb) digit { return digit{m.biased(x, 0).lane, 0, radix - 1} }

func (m integers) nearest(a, b ir.Vec, k int64) ir.Vec {
	return m.FMulAdd(m.double(float64(radix+k)), a, b)
}

func (m integers) mulLow(a, b digit) digit {
	return digit{m.MulAddLow52(m.Literal(0), a.vec, b.vec), 0, radix - 1}
}

func (m integers) column(start limb) column { return &integerColumn{m, start, limb{}} }

type integerColumn struct {
	integers
	lows, highs limb
}

func (c *integerColumn) add(a, b digit) {
	require("a product", min(a.lo, b.lo), max(a.hi, b.hi), 0, radix-1)
	c.lows.lane = c.MulAddLow52(c.lows.vector(c.lanes), a.vec, b.vec)
	c.lows = c.lanes.add(c.lows, limb{hi: radix - 1})
	if most := int64(a.size() * b.size() / radix); most > 0 {
		c.highs.lane = c.MulAddHigh52(c.highs.vector(c.lanes), a.vec, b.vec)
		c.highs = c.lanes.add(c.highs, limb{hi: most})
	}
}

func (c *integerColumn) low() limb  { return c.lows }
func (c *integerColumn) high() limb { return c.highs }

// doubles multiplies with two fused operations: the first rounds a product to a
// multiple of 2^52, and the second finds what that left out. Go rounds only to
// nearest, so the digits and both parts are signed.
type doubles struct{ lanes }

// The doubles within a third of lowMagic are the integers, and their bits count up
// with them. Those around highMagic are the multiples of 2^52.
const (
	lowMagic  = 1.5 * radix
	highMagic = lowMagic * radix
)

func (u lanes) double(x float64) ir.Vec { return u.Literal(math.Float64bits(x)) }

// toDouble returns x as a double.
func (u lanes) toDouble(x limb) ir.Vec {
	require("a digit", x.lo, x.hi, -radix/2, radix/2)
	return u.FSub(u.biased(x, math.Float64bits(lowMagic)).lane, u.double(lowMagic))
}

func (doubles) least() int64 { return -radix / 2 }

func (m doubles) exact(x limb) digit { return digit{m.toDouble(x), x.lo, x.hi} }

func (m doubles) wrapped(x limb) digit {
	return digit{m.FSub(m.Or(m.rest(x).lane, m.double(radix)), m.double(lowMagic)), -radix / 2, radix / 2}
}

func (m doubles) nearest(a, b ir.Vec, k int64) ir.Vec {
	return m.FSub(m.FMulAdd(m.double(lowMagic), a, b), m.double(lowMagic-float64(k)))
}

// split adds a·b to a double around highMagic, and returns what that left out.
func (m doubles) split(sum ir.Vec, a, b digit) (rounded, rest ir.Vec) {
	rounded = m.FMulAdd(sum, a.vec, b.vec)
	return rounded, m.FMulAdd(m.FSub(sum, rounded), a.vec, b.vec)
}

func (m doubles) mulLow(a, b digit) digit {
	_, rest := m.split(m.double(highMagic), a, b)
	return digit{rest, -radix / 2, radix / 2}
}

func (m doubles) column(start limb) column { return &doubleColumn{doubles: m, lows: start} }

// A doubleColumn sums both parts as doubles while that is exact, and then as integers.
type doubleColumn struct {
	doubles
	lows, highs limb
	// rests is a sum of low parts, and rounded is highMagic plus 2^52 times a sum of
	// high ones. Each sum has at most its size.
	rests, rounded         ir.Vec
	restsSize, roundedSize int64
}

func (c *doubleColumn) add(a, b digit) {
	require("a product", min(a.lo, b.lo), max(a.hi, b.hi), -radix/2, radix/2)
	size := a.size() * b.size()
	if size < radix/2 {
		c.addLow(c.FMulAdd(c.double(lowMagic), a.vec, b.vec), math.Float64bits(lowMagic), int64(size))
		return
	}
	high := int64(math.Ceil(size / radix))
	if c.roundedSize+high > radix/2 {
		c.high()
	}
	if c.rounded == nil {
		c.rounded = c.double(highMagic)
	}
	var rest ir.Vec
	c.rounded, rest = c.split(c.rounded, a, b)
	c.roundedSize += high

	if _, ok := c.Unit.(simd.Truncator); !ok {
		c.addLow(c.FAdd(rest, c.double(lowMagic)), math.Float64bits(lowMagic), radix/2)
		return
	}
	if c.restsSize+radix/2 > 2*radix {
		c.low()
	}
	if c.rests != nil {
		rest = c.FAdd(c.rests, rest)
	}
	c.rests, c.restsSize = rest, c.restsSize+radix/2
}

func (c *doubleColumn) addLow(lane ir.Vec, bias uint64, size int64) {
	c.lows = c.lanes.add(limb{lane, bias, -size, size}, c.lows)
}

func (c *doubleColumn) low() limb {
	if c.rests != nil {
		c.addLow(c.Unit.(simd.Truncator).Truncate(c.rests), 0, c.restsSize)
		c.rests, c.restsSize = nil, 0
	}
	return c.lows
}

func (c *doubleColumn) high() limb {
	if c.rounded != nil {
		c.highs = c.lanes.add(c.highs, limb{c.rounded, math.Float64bits(highMagic), -c.roundedSize, c.roundedSize})
		c.rounded, c.roundedSize = nil, 0
	}
	return c.highs
}
