package pass

import (
	"github.com/butterfly/butterfly/gen/arith"
	"github.com/butterfly/butterfly/gen/ir"
	"github.com/butterfly/butterfly/gen/simd"
)

// mapTo stores f at every vector of dst. The slices are those that f reads.
func (b *Builder) mapTo(form arith.Form, f func(at cursor) arith.Value, slices ...string) {
	b.eachVector(append([]string{"dst"}, slices...), func(at cursor) {
		b.store(at("dst"), f(at), form)
	})
}

// Add writes dst = a + b, all in one form.
func Add(form arith.Form) func(*Builder) {
	return func(b *Builder) {
		b.mapTo(form, func(at cursor) arith.Value {
			return b.ring.Add(b.load(at("a"), form), b.load(at("b"), form))
		}, "a", "b")
	}
}

// Sub writes dst = a - b.
func Sub(b *Builder) {
	b.mapTo(arith.Residues, func(at cursor) arith.Value {
		return b.ring.Sub(b.load(at("a"), arith.Residues), b.load(at("b"), arith.Residues))
	}, "a", "b")
}

func (b *Builder) zero() arith.Value { return b.ring.Read(b.unit.Literal(0), arith.Residues) }

// Neg writes dst = -a.
func Neg(b *Builder) {
	b.mapTo(arith.Residues, func(at cursor) arith.Value {
		return b.ring.Sub(b.zero(), b.load(at("a"), arith.Residues))
	}, "a")
}

func (b *Builder) product(at cursor) arith.Value {
	return b.ring.Mul(b.unit.Load(at("a")), b.unit.Load(at("b")))
}

// Mul writes dst = a·b.
func Mul(b *Builder) { b.mapTo(arith.Residues, b.product, "a", "b") }

// plus returns what a slice holds for the sum of v and a vector in that form.
func (b *Builder) plus(v arith.Value, addend ir.Vec, form arith.Form) ir.Vec {
	if r, ok := b.ring.(arith.ResidueAdder); ok && form == arith.Residues {
		return r.PlusResidues(v, addend)
	}
	return b.ring.Write(b.ring.Add(v, b.ring.Read(addend, form)), form)
}

// MulAdd writes dst = a·b + c.
func MulAdd(b *Builder) {
	b.eachVector([]string{"dst", "a", "b", "c"}, func(at cursor) {
		b.unit.Store(at("dst"), b.plus(b.product(at), b.unit.Load(at("c")), arith.Residues))
	})
}

// MulMontgomery writes dst = a·b / 2^Bits.
func MulMontgomery(b *Builder) {
	b.mapTo(arith.Residues, func(at cursor) arith.Value {
		return b.ring.MulMontgomery(b.load(at("a"), arith.Residues), b.unit.Load(at("b")))
	}, "a", "b")
}

// factor returns the fields of a backend.Twiddle argument.
func (b *Builder) factor(name string) (w, q ir.Vec) {
	return b.unit.Argument(name + "_W"), b.unit.Argument(name + "_Q")
}

// scaled returns any words times a factor.
func (b *Builder) scaled(words ir.Vec, factor string) arith.Value {
	w, q := b.factor(factor)
	return b.ring.MulWords(words, w, q)
}

// eachScaled runs body on every vector of the words a, times k. Most callers
// pass residues, so it takes a ring's shortcut until the first long word.
func (b *Builder) eachScaled(slices []string, body func(at cursor, scaled arith.Value)) {
	words := func(at cursor) ir.Vec { return b.unit.Load(at("a")) }
	if short, ok := b.ring.(arith.ShortMultiplier); ok {
		b.f.Escapable(func(general string) {
			b.f.Loop(b.f.Len(slices[0]), shortRun*b.Lanes, func() {
				var run []ir.Vec
				for i := range shortRun {
					run = append(run, words(b.cursor(i)))
				}
				b.unit.(simd.Brancher).JumpIfAny(run, b.unit.Literal(1<<64-1<<arith.ShortBits), general)
				w, q := b.factor("k")
				for i := range shortRun {
					body(b.cursor(i), short.MulShort(words(b.cursor(i)), w, q))
				}
				b.advance(shortRun, slices...)
			})
		})
	}
	b.eachVector(slices, func(at cursor) { body(at, b.scaled(words(at), "k")) })
}

// shortRun is how many vectors share one test for long words.
const shortRun = 4

// Scale writes dst = k·a in a form, for words a.
func Scale(form arith.Form) func(*Builder) {
	return func(b *Builder) {
		b.eachScaled([]string{"dst", "a"}, func(at cursor, v arith.Value) { b.store(at("dst"), v, form) })
	}
}

// ScaleAdd writes dst = k·a + b, for words a, and dst and b in a form.
func ScaleAdd(form arith.Form) func(*Builder) {
	return func(b *Builder) {
		b.eachScaled([]string{"dst", "a", "b"}, func(at cursor, v arith.Value) {
			b.unit.Store(at("dst"), b.plus(v, b.unit.Load(at("b")), form))
		})
	}
}

// Convert copies a to dst, from one form to another.
func Convert(from, to arith.Form) func(*Builder) {
	return func(b *Builder) { b.mapTo(to, func(at cursor) arith.Value { return b.load(at("a"), from) }, "a") }
}

// LeaveScaled writes the residues dst = k·a, for inverse values a.
func LeaveScaled(b *Builder) {
	b.mapTo(arith.Residues, func(at cursor) arith.Value {
		return b.ring.Factor(b.factor("k"))(b.load(at("a"), arith.InverseValues))
	}, "a")
}

// Butterflies writes one butterfly for each x, y and Montgomery twiddle w.
func Butterflies(d Direction) func(*Builder) {
	return func(b *Builder) {
		b.eachVector([]string{"x", "y", "w"}, func(at cursor) {
			x, y, w := b.load(at("x"), arith.Residues), b.load(at("y"), arith.Residues), b.unit.Load(at("w"))
			x, y = d.butterfly(b.ring, func(v arith.Value) arith.Value { return b.ring.MulMontgomery(v, w) })(x, y)
			b.store(at("x"), x, arith.Residues)
			b.store(at("y"), y, arith.Residues)
		})
	}
}
