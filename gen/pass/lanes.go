package pass

import (
	"slices"

	"github.com/butterfly/butterfly/gen/arith"
	"github.com/butterfly/butterfly/gen/ir"
	"github.com/butterfly/butterfly/gen/simd"
)

// ForwardLanes writes the levels of a forward transform that lie within a vector.
func ForwardLanes(b *Builder) {
	b.lanes(laneLevels{Forward, "dst", b.readerOf(arith.ForwardValues), arith.Residues})
}

// InverseLanes writes those of an inverse transform.
func InverseLanes(from Source) func(*Builder) {
	return func(b *Builder) { b.lanes(laneLevels{Inverse, "dst", b.reader(from), arith.InverseValues}) }
}

func (b *Builder) lanes(l laneLevels) {
	t := b.newTree("node")
	b.eachPair(l, t.laneButterflies(l.direction), t.next)
}

// laneButterflies returns those within the pairs of vectors from the current node.
func (t tree) laneButterflies(d Direction) func(level, pair int) butterfly {
	repeat := t.unit.Repeat
	if halves, ok := t.unit.(simd.Halves); ok {
		repeat = halves.RepeatInHalves
	}
	return func(level, pair int) butterfly {
		return d.butterfly(t.ring, t.twiddlesBy(repeat, level, 2*pair<<level, 2<<level))
	}
}

// laneLevels describes a kernel that reads the argument a and writes dst.
type laneLevels struct {
	direction Direction
	dst       string
	read      reader
	to        arith.Form
}

// eachPair runs the levels within a vector on two vectors at a time, and tells
// finish how many vectors each round has done.
func (b *Builder) eachPair(l laneLevels, mix func(level, pair int) butterfly, finish func(vectors int)) {
	b.loop(b.f.Len(l.dst), 2*b.Lanes, inLanes, func(copies int) {
		for pair := range copies {
			at := func(slice string, i int) ir.Address { return b.f.Base(slice).At((2*pair + i) * b.VectorBytes()) }
			x, y := b.withinPair(l.direction, mix, pair, l.read(b.get("a", at("a", 0))), l.read(b.get("a", at("a", 1))))
			first, second := b.lastShuffle(l.direction)(b.ring.Write(x, l.to), b.ring.Write(y, l.to))
			b.put(l.dst, at(l.dst, 0), first)
			b.put(l.dst, at(l.dst, 1), second)
		}
		b.advance(2*copies, slices.Compact([]string{l.dst, "a"})...)
		finish(2 * copies)
	})
}

// withinPair runs the levels within two vectors.
//
// Zipping two vectors rotates the bits of each term's position. After each zip
// the partners of the next level face each other, and consecutive lanes belong
// to consecutive nodes, so twiddles come straight from the table. One more
// shuffle, which is the caller's, restores the order.
func (b *Builder) withinPair(d Direction, mix func(level, pair int) butterfly, pair int, x, y arith.Value) (_, _ arith.Value) {
	levels := log2(b.Lanes)
	for step := range levels {
		x, y = mix(d.level(step, levels), pair)(b.shuffleValues(b.shuffles(d)[step], x, y))
	}
	return x, y
}

// A shuffle moves lanes among two vectors.
type shuffle func(x, y ir.Vec) (_, _ ir.Vec)

// shuffles returns the one before each level within a pair, and the one after
// them. Where vectors are halves, each of the pair keeps to its own half between
// the first and the last.
func (b *Builder) shuffles(d Direction) []shuffle {
	between := log2(b.Lanes) - 1
	switch halves, ok := b.unit.(simd.Halves); {
	case ok && d == Forward:
		return slices.Concat([]shuffle{halves.TradeHalves}, slices.Repeat([]shuffle{halves.ZipHalves}, between), []shuffle{b.unit.Zip})
	case ok:
		return slices.Concat([]shuffle{b.unit.Unzip}, slices.Repeat([]shuffle{halves.UnzipHalves}, between), []shuffle{halves.TradeHalves})
	case d == Forward:
		return slices.Repeat([]shuffle{b.unit.Zip}, between+2)
	}
	return slices.Repeat([]shuffle{b.unit.Unzip}, between+2)
}

func (b *Builder) lastShuffle(d Direction) shuffle { return b.shuffles(d)[log2(b.Lanes)] }

func (b *Builder) shuffleValues(move shuffle, x, y arith.Value) (_, _ arith.Value) {
	x, y = b.ring.Unify(x, y)
	first, second := move(x.Vec, y.Vec)
	return x.Rearranged(first), y.Rearranged(second)
}
