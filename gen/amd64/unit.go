package amd64

import (
	"fmt"
	"slices"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/butterfly/butterfly/gen/ir"
	"github.com/butterfly/butterfly/gen/simd"
)

// Latencies, as on recent AMD cores, whose simple operations take two cycles.
const (
	simpleLatency   = 2
	multiplyLatency = 3
	fusedLatency    = 4
	compareLatency  = 5
	permuteLatency  = 5
	loadLatency     = 2 // loads run ahead on their own, so need no head start
)

type unit struct {
	*Target
	f     *ir.Func
	shape simd.Shape
	// upper gives a cheaper way than a shuffle to get UpperHalf of some values.
	upper map[ir.Vec]func() ir.Vec
}

// Unit implements simd.Target.
func (t *Target) Unit(f *ir.Func, bits int) simd.Unit {
	shape := simd.Shape{Bits: bits, Lanes: t.tier.vectorBytes * 8 / bits, Registers: t.tier.registers}
	u := &unit{t, f, shape, map[ir.Vec]func() ir.Vec{}}
	switch {
	case bits == 64 && t.wide():
		return wideUnit64{unit64{u}}
	case bits == 64:
		return halvedUnit64{unit64{u}, halves{u}}
	case t.wide():
		return unit32{u}
	}
	return signedUnit32{unit32{u}, halves{u}}
}

// Shape implements simd.Unit.
func (u *unit) Shape() simd.Shape { return u.shape }

// sized appends the letter for the lane width to an opcode.
func (u *unit) sized(opcode string) string {
	if u.shape.Bits == 32 {
		return opcode + "D"
	}
	return opcode + "Q"
}

// float appends the letters for the precision to an opcode.
func (u *unit) float(opcode string) string {
	if u.shape.Bits == 32 {
		return opcode + "PS"
	}
	return opcode + "PD"
}

// An instruction is a vector opcode and how it takes its operands.
type instruction struct {
	opcode    string
	latency   int
	port      ir.Port
	immediate operand.Op
	mask      reg.Register // lanes outside it keep the first argument
	tied      bool         // the first argument is also the destination
	// registersOnly is set if the last argument cannot be in memory.
	registersOnly bool
}

// apply adds an instruction whose arguments are in Intel's order.
func (u *unit) apply(in instruction, args ...ir.Vec) ir.Vec {
	tied := in.tied || in.mask != nil
	return u.f.Compute(ir.Op{
		Name:           fmt.Sprint(in.opcode, in.immediate, in.mask),
		Latency:        in.latency,
		Port:           in.port,
		Tied:           tied,
		LastFromMemory: !in.registersOnly,
		Emit: func(dst ir.Place, args []ir.Place) {
			var operands []operand.Op
			if in.immediate != nil {
				operands = append(operands, in.immediate)
			}
			if tied {
				args = args[1:]
			}
			for _, arg := range slices.Backward(args) {
				operands = append(operands, u.operand(arg))
			}
			if in.mask != nil {
				operands = append(operands, in.mask)
			}
			u.emit(in.opcode, append(operands, u.operand(dst))...)
		},
	}, args...)
}

func (u *unit) simple(opcode string, args ...ir.Vec) ir.Vec {
	return u.apply(instruction{opcode: opcode, latency: simpleLatency}, args...)
}

func (u *unit) withImmediate(opcode string, immediate int, args ...ir.Vec) ir.Vec {
	return u.apply(instruction{opcode: opcode, latency: simpleLatency, immediate: operand.U8(immediate)}, args...)
}
