package pass

import (
	"github.com/butterfly/butterfly/gen/arith"
	"github.com/butterfly/butterfly/gen/ir"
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

// MulAdd writes dst = a·b + c.
func MulAdd(b *Builder) {
	b.mapTo(arith.Residues, func(at cursor) arith.Value {
		return b.ring.Add(b.product(at), b.load(at("c"), arith.Residues))
	}, "a", "b", "c")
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

func (b *Builder) scaledWords(at cursor) arith.Value { return b.scaled(b.unit.Load(at("a")), "k") }

// Scale writes dst = k·a in a form, for words a.
func Scale(form arith.Form) func(*Builder) {
	return func(b *Builder) { b.mapTo(form, b.scaledWords, "a") }
}

// ScaleAdd writes dst = k·a + b, for words a, and dst and b in a form.
func ScaleAdd(form arith.Form) func(*Builder) {
	return func(b *Builder) {
		b.mapTo(form, func(at cursor) arith.Value {
			return b.ring.Add(b.scaledWords(at), b.load(at("b"), form))
		}, "a", "b")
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
