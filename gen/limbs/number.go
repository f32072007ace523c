package limbs

import (
	"math"
	"math/big"
	"slices"

	"github.com/butterfly/butterfly/gen/ir"
	"github.com/butterfly/butterfly/internal/backend"
)

// A number lies in [lo·u, hi·u), where the unit u is below 2^256. That is the
// modulus's Long, except where a comment names another.
type number struct {
	limbs  [count]limb
	lo, hi float64
}

// slack covers, in units, what rounding adds to the range of a number.
const slack, slackBits = 1.0 / (1 << slackBits), 20

func (u lanes) combine(op func(x, y limb) limb, x, y number) (limbs [count]limb) {
	for i := range limbs {
		limbs[i] = op(x.limbs[i], y.limbs[i])
	}
	return limbs
}

func (u lanes) plus(x, y number) number {
	return number{u.combine(u.add, x, y), x.lo + y.lo, x.hi + y.hi}
}

func (u lanes) minus(x, y number) number {
	return number{u.combine(u.sub, x, y), x.lo - y.hi, x.hi - y.lo}
}

// offset returns x + k without a bias, for a k that is the same throughout a loop.
func (u lanes) offset(x, k number) number {
	return number{u.combine(u.settled, x, k), x.lo + k.lo, x.hi + k.hi}
}

// multiple returns k times a number, by sums that are hoisted with it.
func (u lanes) multiple(x number, k int) number {
	switch {
	case k < 0:
		return u.minus(number{}, u.multiple(x, -k))
	case k == 0:
		return number{}
	case k%2 == 1:
		return u.plus(u.multiple(x, k-1), x)
	}
	half := u.multiple(x, k/2)
	return u.plus(half, half)
}

// positive is offset with no lower limb negative: each borrows from the next.
func (u lanes) positive(x, k number) number {
	const loan = 1 << 8
	for i := range top {
		if x.limbs[i].lo+k.limbs[i].lo < 0 {
			k.limbs[i], k.limbs[i+1] = u.add(k.limbs[i], constant(loan*radix)), u.add(k.limbs[i+1], constant(-loan))
		}
	}
	return u.offset(x, k)
}

// tight narrows the range of the top limb to what the others leave of the number's.
func (x number) tight() number {
	var least, most big.Int
	for _, l := range slices.Backward(x.limbs[:top]) {
		least.Add(least.Lsh(&least, width), big.NewInt(l.lo))
		most.Add(most.Lsh(&most, width), big.NewInt(l.hi))
	}
	x.limbs[top].lo = int64(math.Floor(min(x.lo, 0)*topRadix)) - most.Rsh(&most, top*width).Int64()
	x.limbs[top].hi = int64(math.Ceil(max(x.hi, 0)*topRadix)) - least.Rsh(&least, top*width).Int64() - 1
	return x
}

// leading returns the top limb, which is the number to within half of slack.
func (x number) leading() limb {
	const most = 1 << min(backend.LongBits-1-(top-1)*width-slackBits-2, 62)
	require("a limb to ignore", x.limbs[top-1].lo, x.limbs[top-1].hi, -most, most)
	return x.tight().limbs[top]
}

// plusIfNegative returns the limbs of x, plus those of y where sign is negative.
func (u lanes) plusIfNegative(x, y number, sign limb) [count]limb {
	mask := u.Sub(u.Literal(0), u.ShiftRight(u.biased(sign, 0).lane, 63))
	return u.combine(func(a, b limb) limb {
		return u.add(a, limb{u.And(mask, u.biased(b, 0).lane), 0, min(b.lo, 0), max(b.hi, 0)})
	}, x, y)
}

// rippled passes each carry of a positive number all the way up. It leaves the
// lower limbs with their carries still in them, for rest or wrapped to drop.
func (u lanes) rippled(x number) [count]limb {
	sums := x.limbs
	for i := range top {
		if sums[i].hi >= radix {
			sums[i+1] = u.add(sums[i+1], u.carry(sums[i]))
		}
		x.limbs[i] = limb{hi: radix - 1}
	}
	t := x.tight().limbs[top]
	sums[top].lo, sums[top].hi = t.lo, t.hi
	return sums
}

// shortened passes each carry of a positive number one limb up.
func (u lanes) shortened(x number) number {
	var carry limb
	for i, l := range x.limbs[:top] {
		x.limbs[i], carry = u.add(u.rest(l), carry), u.carry(l)
	}
	x.limbs[top] = u.add(x.limbs[top], carry)
	return x
}

// unpacked returns 2^shift times four words, whose own unit is above them.
func (u lanes) unpacked(words [4]ir.Vec, shift int) number {
	x := number{hi: float64(int(1) << shift)}
	for i := range x.limbs {
		l := limb{lane: u.bits(words[:], 64, i*width-shift, width), hi: int64(topRadix)<<shift - 1}
		if i < top {
			l = u.rest(l)
		}
		x.limbs[i] = l
	}
	return x
}

// packed returns the four words of a positive number in [0, 1).
func (u lanes) packed(x number) (words [4]ir.Vec) {
	require("a result", x.lo, x.hi, 0, 1)
	var parts []ir.Vec
	for i, l := range u.rippled(x) {
		if i < top {
			l = u.rest(l)
		}
		parts = append(parts, l.lane)
	}
	for i := range words {
		words[i] = u.bits(parts, width, 64*i, 64)
	}
	return words
}

// bits returns n bits, and maybe more, from a position in parts of some size.
func (u lanes) bits(parts []ir.Vec, size, from, n int) (v ir.Vec) {
	for i, part := range parts {
		switch at := i*size - from; {
		case at <= -size || at >= n:
			continue
		case at < 0:
			part = u.ShiftRight(part, -at)
		case at > 0:
			part = u.ShiftLeft(part, at)
		}
		if v != nil {
			part = u.Or(v, part)
		}
		v = part
	}
	return v
}
