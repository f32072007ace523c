package amd64

import (
	"github.com/mmcloughlin/avo/operand"

	"github.com/butterfly/butterfly/gen/ir"
)

// permute picks lanes from a followed by b, on AVX-512.
func (u *unit) permute(name string, a, b ir.Vec, source func(lane int) int) ir.Vec {
	in := instruction{opcode: u.sized("VPERMT2"), latency: permuteLatency, port: ir.PermutePort, tied: true}
	return u.apply(in, a, u.table(name, source), b)
}

func (u *unit) crossLanes(opcode string, immediate int, a, b ir.Vec) ir.Vec {
	return u.apply(instruction{opcode: opcode, latency: permuteLatency, port: ir.PermutePort, immediate: operand.U8(immediate)}, a, b)
}

// Zip implements simd.Shuffles.
func (u *unit) Zip(a, b ir.Vec) (lo, hi ir.Vec) {
	if lanes := u.shape.Lanes; u.wide() {
		return u.permute("zipLow", a, b, func(i int) int { return i/2 + i%2*lanes }),
			u.permute("zipHigh", a, b, func(i int) int { return (lanes+i)/2 + i%2*lanes })
	}
	return u.swapHalves(halves{u}.ZipHalves(a, b))
}

// Unzip implements simd.Shuffles.
func (u *unit) Unzip(lo, hi ir.Vec) (a, b ir.Vec) {
	if u.wide() {
		return u.permute("even", lo, hi, func(i int) int { return 2 * i }),
			u.permute("odd", lo, hi, func(i int) int { return 2*i + 1 })
	}
	return halves{u}.UnzipHalves(u.swapHalves(lo, hi))
}

// Window implements simd.Shuffles.
func (u *unit) Window(lo, hi ir.Vec, start int) ir.Vec {
	switch start {
	case 0:
		return lo
	case u.shape.Lanes:
		return hi
	}
	v := u.align(lo, hi, start)
	if u.shape.Bits == 32 {
		// Whoever slides a window wants the next one too.
		u.upper[v] = func() ir.Vec { return u.Window(lo, hi, start+1) }
	}
	return v
}

func (u *unit) align(lo, hi ir.Vec, start int) ir.Vec {
	if u.wide() {
		return u.crossLanes(u.sized("VALIGN"), start, hi, lo)
	}
	middle := u.crossLanes("VPERM2I128", 0x21, lo, hi)
	switch bytes := start * u.shape.WordBytes(); {
	case bytes < 16:
		return u.withImmediate("VPALIGNR", bytes, middle, lo)
	case bytes > 16:
		return u.withImmediate("VPALIGNR", bytes-16, hi, middle)
	}
	return middle
}
