package arm64

import (
	"github.com/butterfly/butterfly/gen/ir"
	"github.com/butterfly/butterfly/gen/simd"
)

// Transpose implements simd.Reorderer.
func (u *unit) Transpose(rows []ir.Vec) []ir.Vec { return u.transpose(rows, u.shape.Bits) }

// TransposePairs implements simd.Pairs.
func (u *unit) TransposePairs(rows []ir.Vec) []ir.Vec { return u.transpose(rows, 2*u.shape.Bits) }

func (u *unit) transpose(rows []ir.Vec, elementBits int) []ir.Vec {
	return simd.Transpose(rows, func(a, b ir.Vec, distance int) (_, _ ir.Vec) { return u.exchange(a, b, distance*elementBits) })
}

// exchange is one round of a transposition, on runs of so many bits.
func (u *unit) exchange(a, b ir.Vec, bits int) (_, _ ir.Vec) {
	return u.apply(trn1.onLanes(bits), a, b), u.apply(trn2.onLanes(bits), a, b)
}

// Reverse implements simd.Reorderer.
func (u *unit) Reverse(a ir.Vec) ir.Vec { return u.Swap(u.ReversePairs(a)) }

// ReversePairs implements simd.Pairs.
func (u *unit) ReversePairs(a ir.Vec) ir.Vec { return u.Window(a, a, 2) }

// Swap implements simd.Pairs.
func (u *unit) Swap(a ir.Vec) ir.Vec {
	if u.shape.Bits == 32 {
		return u.apply(rev64, a)
	}
	return u.Window(a, a, 1)
}

// Trade implements simd.Pairs.
func (u *unit) Trade(a, b ir.Vec) (re, im ir.Vec) { return u.exchange(a, b, u.shape.Bits) }

// PairLiteral implements simd.Pairs.
func (u *unit) PairLiteral(re, im uint64) ir.Vec {
	if re == im {
		return u.Literal(re)
	}
	return u.sized(zip1, u.Literal(re), u.Literal(im))
}

// LoadParts implements simd.Pairs.
func (u *unit) LoadParts(at ir.Address) (re, im ir.Vec) {
	v := u.Load(at)
	return u.Trade(v, v)
}

// StorePair implements simd.Pairs.
func (u *unit) StorePair(at ir.Address, v ir.Vec) {
	if u.shape.Bits == 64 {
		u.Store(at, v)
	} else {
		u.write("FMOVD", at, 8, v)
	}
}

// MulPairs implements simd.Pairs. Base ARMv8 has no complex multiply.
func (u *unit) MulPairs(a, re, im ir.Vec, conjugate bool) ir.Vec {
	accumulate := u.FMulAdd
	if conjugate {
		accumulate = u.FMulSub
	}
	return accumulate(u.FMul(a, re), u.Swap(a), u.Xor(im, u.PairLiteral(1<<(u.shape.Bits-1), 0)))
}
