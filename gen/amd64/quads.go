package amd64

import (
	"github.com/mmcloughlin/avo/operand"

	"github.com/butterfly/butterfly/gen/ir"
)

const quadBytes = 32

// LoadQuads implements simd.Quads.
func (u unit64) LoadQuads(at []ir.Address) [4]ir.Vec {
	var rows [4]ir.Vec
	for i := range rows {
		if rows[i] = u.Repeat(at[i], 4); u.wide() {
			emit := func(dst ir.Place, _ []ir.Place) {
				u.emit("VINSERTI64X4", operand.U8(1), u.locate(at[i+4]), u.operand(dst), u.operand(dst))
			}
			rows[i] = u.f.ReadInto(ir.Op{Latency: simpleLatency, Emit: emit}, rows[i], at[i+4], quadBytes)
		}
	}
	return u.transposeQuads(rows)
}

// StoreQuads implements simd.Quads.
func (u unit64) StoreQuads(at []ir.Address, words [4]ir.Vec) {
	rows := u.transposeQuads(words)
	for lane, to := range at {
		if !u.wide() {
			u.Store(to, rows[lane])
			continue
		}
		emit := func(_ ir.Place, args []ir.Place) {
			u.emit("VEXTRACTI64X4", operand.U8(lane/4), u.operand(args[0]), u.locate(to))
		}
		u.f.Write(ir.Op{Emit: emit}, to, quadBytes, rows[lane%4])
	}
}

// transposeQuads transposes each square of four lanes.
func (u unit64) transposeQuads(v [4]ir.Vec) [4]ir.Vec {
	if !u.wide() {
		return [4]ir.Vec(u.Transpose(v[:]))
	}
	v[0], v[1] = u.exchange(v[0], v[1], 8)
	v[2], v[3] = u.exchange(v[2], v[3], 8)
	low := func(lane int) int { return lane&^2 + lane&2*4 }
	high := func(lane int) int { return low(lane) + 2 }
	return [...]ir.Vec{
		u.permute("lowPairs", v[0], v[2], low), u.permute("lowPairs", v[1], v[3], low),
		u.permute("highPairs", v[0], v[2], high), u.permute("highPairs", v[1], v[3], high),
	}
}
