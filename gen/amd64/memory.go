package amd64

import (
	"fmt"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/butterfly/butterfly/gen/ir"
)

func (u *unit) unalignedMove() string { return u.pick("VMOVDQU", "VMOVDQU64") }

func (u *unit) read(opcode string, at ir.Address, bytes int) ir.Vec {
	emit := func(dst ir.Place, _ []ir.Place) { u.emit(opcode, u.locate(at), u.operand(dst)) }
	return u.f.Read(ir.Op{Name: opcode, Latency: loadLatency, Emit: emit}, at, bytes)
}

// Load implements simd.Memory.
func (u *unit) Load(at ir.Address) ir.Vec {
	return u.read(u.unalignedMove(), at, u.tier.vectorBytes)
}

// LoadAmid implements simd.Memory. A second load gives the upper halves without
// taking a vector pipe. Unused, it is dropped.
func (u *unit) LoadAmid(at ir.Address) ir.Vec {
	v, upper := u.Load(at), u.Load(at.Plus(4))
	u.upper[v] = func() ir.Vec { return upper }
	return v
}

// LoadWindows implements simd.Memory. On AVX-512 each load but the first spans
// two cache lines, so a shuffle stands in for one in three.
func (u *unit) LoadWindows(at ir.Address) []ir.Vec {
	lanes := u.shape.Lanes
	lo, windows := u.Load(at), []ir.Vec{u.Load(at.Plus(u.tier.vectorBytes))}
	for j := 1; j < lanes; j++ {
		v := u.Load(at.Plus((lanes - j) * u.shape.WordBytes()))
		if u.wide() && j%3 == 2 {
			v = u.align(lo, windows[0], lanes-j)
		}
		if u.shape.Bits == 32 {
			u.upper[v] = func() ir.Vec { return windows[j-1] }
		}
		windows = append(windows, v)
	}
	return windows
}

// Store implements simd.Memory.
func (u *unit) Store(at ir.Address, v ir.Vec) { u.write(u.unalignedMove(), at, u.tier.vectorBytes, v) }

func (u *unit) write(opcode string, at ir.Address, bytes int, v ir.Vec) {
	emit := func(_ ir.Place, args []ir.Place) { u.emit(opcode, u.operand(args[0]), u.locate(at)) }
	u.f.Write(ir.Op{Emit: emit}, at, bytes, v)
}

// Prefetch implements simd.Memory.
func (u *unit) Prefetch(at ir.Address) {
	u.f.Effect(ir.Op{Emit: func(ir.Place, []ir.Place) { u.emit("PREFETCHT0", u.locate(at)) }})
}

// Repeat implements simd.Memory.
func (u *unit) Repeat(at ir.Address, words int) ir.Vec {
	bytes := words * u.shape.WordBytes()
	if bytes == u.tier.vectorBytes {
		return u.Load(at)
	}
	opcodes := map[int]string{
		4:  "VPBROADCASTD",
		8:  "VPBROADCASTQ",
		16: u.pick("VBROADCASTI128", "VBROADCASTI32X4"),
		32: "VBROADCASTI64X4",
	}
	v := u.read(opcodes[bytes], at, bytes)
	if bytes == 4 {
		u.upper[v] = func() ir.Vec { return v }
	}
	if bytes == 8 {
		// A second load is free, and a shuffle is not. Unused, it is dropped.
		upper := u.read(opcodes[4], at.Plus(4), 4)
		u.upper[v] = func() ir.Vec { return upper }
	}
	return v
}

// broadcast fills a vector with the word that set leaves in the temporary.
func (u *unit) broadcast(name string, set func()) ir.Vec {
	var word reg.Register = temporary
	if u.shape.Bits == 32 {
		word = temporary.As32()
	}
	v := u.f.Compute(ir.Op{Name: u.sized(name), Emit: func(dst ir.Place, _ []ir.Place) {
		set()
		source := word
		if !u.wide() {
			source = vectorRegister(dst.Index, reg.S128)
			u.emit(u.sized("VMOV"), word, source)
		}
		u.emit(u.sized("VPBROADCAST"), source, u.operand(dst))
	}})
	if u.shape.Bits == 32 {
		u.upper[v] = func() ir.Vec { return v }
	}
	return v
}

// Literal implements simd.Memory.
func (u *unit) Literal(word uint64) ir.Vec {
	return u.broadcast(fmt.Sprint("literal", word), func() { u.file.MOVQ(operand.U64(word), temporary) })
}

// Argument implements simd.Memory.
func (u *unit) Argument(name string) ir.Vec {
	return u.broadcast("argument "+name, func() { u.loadArg(temporary, u.f.Slot(name)) })
}

// Return implements simd.Memory.
func (u *unit) Return(v ir.Vec) {
	u.f.Effect(ir.Op{Emit: func(_ ir.Place, args []ir.Place) {
		u.Move(ir.Place{}, args[0]) // nothing else is live, and X16 up are out of reach
		if ret := argument(u.f.Slot("ret")); u.shape.Bits == 32 {
			u.file.VMOVSS(reg.X0, ret)
		} else {
			u.file.VMOVSD(reg.X0, ret)
		}
	}}, v)
}

// table returns the constant vector whose lane i holds lane(i).
func (u *unit) table(name string, lane func(i int) int) ir.Vec {
	words := make([]operand.Constant, u.shape.Lanes)
	for i := range words {
		if words[i] = operand.U64(lane(i)); u.shape.Bits == 32 {
			words[i] = operand.U32(lane(i))
		}
	}
	return u.constant(name, u.unalignedMove(), words...)
}

// constant returns what an opcode loads from words in the data of the file.
func (u *unit) constant(name, opcode string, words ...operand.Constant) ir.Vec {
	name = fmt.Sprint(name, u.shape.Bits)
	if _, ok := u.tables[name]; !ok {
		u.tables[name] = u.file.StaticGlobal(name)
		u.file.DataAttributes(attr.RODATA | attr.NOPTR)
		for _, word := range words {
			u.file.AppendDatum(word)
		}
	}
	return u.f.Compute(ir.Op{Name: name, Emit: func(dst ir.Place, _ []ir.Place) {
		u.emit(opcode, u.tables[name], u.operand(dst))
	}})
}
