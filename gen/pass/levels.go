package pass

import (
	"github.com/butterfly/butterfly/gen/arith"
	"github.com/butterfly/butterfly/gen/ir"
	"github.com/butterfly/butterfly/gen/simd"
)

// MergedLevels returns the most levels whose rows and twiddles fit the registers.
func MergedLevels(s simd.Shape) int { return log2(s.Registers) - 2 }

// Levels writes a pass of radix 2^levels. All lanes share each twiddle.
func Levels(d Direction, levels int) func(*Builder) {
	return func(b *Builder) {
		f, t := b.f, b.newTree("node")
		rows := b.newRows(levels)
		width := f.NewScalar()
		f.Loop(f.Arg("count"), 1, func() {
			rows.start()
			f.LoadArg(width, "width")
			twiddles := t.subtree(levels, 0)
			b.loop(width, b.Lanes, b.interleave(3<<levels), func(copies int) {
				for column := range copies {
					b.merge(d, twiddles, func(row int) ir.Address { return rows.at(row).Plus(column * b.VectorBytes()) })
				}
				rows.advance(copies * b.VectorBytes())
			})
			rows.nextNode()
			t.next(1)
		})
	}
}

// subtree returns the twiddles of so many levels from the node that is offset
// past the current one, by level and then by node.
func (t tree) subtree(levels, offset int) [][]multiplier {
	twiddles := make([][]multiplier, levels)
	for level := range twiddles {
		for i := range 1 << level {
			twiddles[level] = append(twiddles[level], t.twiddles(level, offset<<level+i, 1))
		}
	}
	return twiddles
}

// merge runs all the levels of a subtree on one vector from each of its rows.
func (b *Builder) merge(d Direction, twiddles [][]multiplier, at func(row int) ir.Address) {
	levels := len(twiddles)
	v := make([]arith.Value, 1<<levels)
	for row := range v {
		v[row] = b.load(at(row), d.form())
	}
	if d == Forward {
		v[0] = b.ring.Shrink(v[0]) // the one row that no twiddle reduces
	}
	for step := range levels {
		level := d.level(step, levels)
		half := len(v) >> (level + 1)
		for node, twiddled := range twiddles[level] {
			for x := 2 * half * node; x < 2*half*node+half; x++ {
				v[x], v[x+half] = d.butterfly(b.ring, v[x], v[x+half], twiddled)
			}
		}
	}
	for row := range v {
		b.store(at(row), v[row], d.form())
	}
}

// rows addresses the rows of a node with one pointer for every four.
type rows struct {
	f                    *ir.Func
	levels               int
	node, stride, triple ir.Scalar
	pointers             []ir.Scalar
}

func (b *Builder) newRows(levels int) rows {
	f := b.f
	r := rows{f: f, levels: levels, node: f.Base("a"), stride: f.Arg("stride"), triple: f.NewScalar()}
	f.ShiftLeft(r.stride, log2(b.WordBytes()))
	f.Point(r.triple, ir.Address{Base: r.stride, Index: r.stride, Shift: 1})
	for range (1<<levels + 3) / 4 {
		r.pointers = append(r.pointers, f.NewScalar())
	}
	return r
}

func (r rows) start() {
	at := r.node.At(0)
	for _, pointer := range r.pointers {
		r.f.Point(pointer, at)
		at = ir.Address{Base: pointer, Index: r.stride, Shift: 2}
	}
}

func (r rows) at(row int) ir.Address {
	at := [4]ir.Address{{}, {Index: r.stride}, {Index: r.stride, Shift: 1}, {Index: r.triple}}[row%4]
	at.Base = r.pointers[row/4]
	return at
}

func (r rows) advance(bytes int) { r.f.Advance(bytes, r.pointers...) }

func (r rows) nextNode() {
	r.f.Point(r.node, ir.Address{Base: r.node, Index: r.stride, Shift: r.levels})
}
