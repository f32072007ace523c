package pass

import (
	"reflect"
	"slices"

	"github.com/butterfly/butterfly/gen/arith"
	"github.com/butterfly/butterfly/gen/ir"
)

// isWide reports whether a slice argument holds 32-bit lanes in 64-bit words.
// The passes that read and write through get and put serve both kinds.
func (b *Builder) isWide(slice string) bool {
	return b.Bits == 32 && b.f.Type.In(slices.Index(b.f.Params, slice)) == reflect.TypeFor[[]uint64]()
}

// widened turns the address of a vector into that of the first of two.
func widened(at ir.Address) ir.Address {
	at.Offset *= 2
	if at.Index != 0 {
		at.Shift++
	}
	return at
}

// halves returns the low and the high halves of the words of a wide slice.
func (b *Builder) halves(at ir.Address) (low, high ir.Vec) {
	return b.unit.Unzip(b.unit.Load(widened(at)), b.unit.Load(widened(at).Plus(b.VectorBytes())))
}

// get loads a vector from a slice argument, at the address that it would have
// if the slice were not wide.
func (b *Builder) get(slice string, at ir.Address) ir.Vec {
	if b.isWide(slice) {
		low, _ := b.halves(at)
		return low
	}
	return b.unit.Load(at)
}

// put is the store that matches get.
func (b *Builder) put(slice string, at ir.Address, v ir.Vec) {
	if !b.isWide(slice) {
		b.unit.Store(at, v)
		return
	}
	first, second := b.unit.Zip(v, b.unit.Literal(0))
	b.unit.Store(widened(at), first)
	b.unit.Store(widened(at).Plus(b.VectorBytes()), second)
}

// Copy writes dst = a, where either is wide.
func Copy(b *Builder) {
	b.eachVector([]string{"dst", "a"}, func(at cursor) { b.put("dst", at("dst"), b.get("a", at("a"))) })
}

// NarrowWords writes the residues of the wide words a.
func NarrowWords(b *Builder) {
	b.mapTo(arith.Residues, func(at cursor) arith.Value {
		low, high := b.halves(at("a"))
		return b.ring.Add(b.scaled(high, "radix"), b.scaled(low, "one"))
	}, "a")
}
