package arm64

import (
	"fmt"

	"github.com/butterfly/butterfly/gen/ir"
	"github.com/butterfly/butterfly/gen/simd"
)

type unit struct {
	*Target
	f     *ir.Func
	shape simd.Shape
}

// Unit implements simd.Target.
func (t *Target) Unit(f *ir.Func, bits int) simd.Unit {
	u := &unit{t, f, simd.Shape{Bits: bits, Lanes: vectorBytes * 8 / bits, Registers: vectorRegisters}}
	if bits == 32 {
		return unit32{u}
	}
	return u
}

// Shape implements simd.Unit.
func (u *unit) Shape() simd.Shape { return u.shape }

func (u *unit) apply(in instruction, args ...ir.Vec) ir.Vec {
	emit := func(dst ir.Place, args []ir.Place) {
		if in.accumulates {
			args = args[1:]
		}
		u.encode(in, append([]ir.Place{dst}, args...))
	}
	return u.f.Compute(ir.Op{Name: in.syntax, Latency: in.latency, Tied: in.accumulates, Emit: emit}, args...)
}

// sized applies an instruction at the lane width of the unit.
func (u *unit) sized(in instruction, args ...ir.Vec) ir.Vec {
	return u.apply(in.onLanes(u.shape.Bits), args...)
}

// arrangement is Go's name for a vector of elements of so many bytes.
func arrangement(bytes int) string { return map[int]string{4: "S4", 8: "D2"}[bytes] }

// Load implements simd.Memory.
func (u *unit) Load(at ir.Address) ir.Vec {
	emit := func(dst ir.Place, _ []ir.Place) { u.line("FMOVQ %s, F%d", u.memory(at), dst.Index) }
	return u.f.Read(ir.Op{Name: "load", Latency: loadLatency, Emit: emit}, at, vectorBytes)
}

// LoadAmid implements simd.Memory.
func (u *unit) LoadAmid(at ir.Address) ir.Vec { return u.Load(at) }

// LoadWindows implements simd.Memory.
func (u *unit) LoadWindows(at ir.Address) (windows []ir.Vec) {
	for start := u.shape.Lanes; start > 0; start-- {
		windows = append(windows, u.Load(at.Plus(start*u.shape.WordBytes())))
	}
	return windows
}

// Store implements simd.Memory.
func (u *unit) Store(at ir.Address, v ir.Vec) { u.write("FMOVQ", at, vectorBytes, v) }

func (u *unit) write(move string, at ir.Address, bytes int, v ir.Vec) {
	emit := func(_ ir.Place, args []ir.Place) { u.line("%s F%d, %s", move, args[0].Index, u.memory(at)) }
	u.f.Write(ir.Op{Emit: emit}, at, bytes, v)
}

// Prefetch implements simd.Memory. It does nothing, as no gain has been measured.
func (u *unit) Prefetch(ir.Address) {}

// Repeat implements simd.Memory.
func (u *unit) Repeat(at ir.Address, words int) ir.Vec {
	bytes := words * u.shape.WordBytes()
	if bytes == vectorBytes {
		return u.Load(at)
	}
	emit := func(dst ir.Place, _ []ir.Place) {
		u.line("VLD1R (%s), [V%d.%s]", u.pointer(at), dst.Index, arrangement(bytes))
	}
	return u.f.Read(ir.Op{Name: fmt.Sprint("repeat", bytes), Latency: loadLatency, Emit: emit}, at, bytes)
}

// broadcast fills a vector with the word that set leaves in the temporary.
func (u *unit) broadcast(name string, set func()) ir.Vec {
	lanes := arrangement(u.shape.WordBytes())
	return u.f.Compute(ir.Op{Name: name + lanes, Emit: func(dst ir.Place, _ []ir.Place) {
		set()
		u.line("VDUP %s, V%d.%s", temporary, dst.Index, lanes)
	}})
}

// Literal implements simd.Memory.
func (u *unit) Literal(word uint64) ir.Vec {
	return u.broadcast(fmt.Sprint("literal", word), func() { u.scalarLine("MOVD $%#x, %s", word, temporary) })
}

// Argument implements simd.Memory.
func (u *unit) Argument(name string) ir.Vec {
	return u.broadcast("argument "+name, func() { u.loadArg(temporary, u.f.Slot(name)) })
}

// Return implements simd.Memory.
func (u *unit) Return(v ir.Vec) {
	move := map[int]string{32: "FMOVS", 64: "FMOVD"}[u.shape.Bits]
	u.f.Effect(ir.Op{Emit: func(_ ir.Place, args []ir.Place) {
		u.line("%s F%d, %s", move, args[0].Index, argument(u.f.Slot("ret")))
	}}, v)
}

// Zip implements simd.Shuffles.
func (u *unit) Zip(a, b ir.Vec) (lo, hi ir.Vec) { return u.sized(zip1, a, b), u.sized(zip2, a, b) }

// Unzip implements simd.Shuffles.
func (u *unit) Unzip(lo, hi ir.Vec) (a, b ir.Vec) {
	return u.sized(uzp1, lo, hi), u.sized(uzp2, lo, hi)
}

// Window implements simd.Shuffles.
func (u *unit) Window(lo, hi ir.Vec, start int) ir.Vec {
	switch start {
	case 0:
		return lo
	case u.shape.Lanes:
		return hi
	}
	return u.apply(ext(start*u.shape.WordBytes()), lo, hi)
}
