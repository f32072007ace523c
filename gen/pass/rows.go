package pass

import "github.com/butterfly/butterfly/gen/ir"

// rows addresses the rows of a node with one pointer for every four. Scalar
// code has no pipe to spare for sums of registers, so it has a pointer for each
// and no triple.
type rows struct {
	f                    *ir.Func
	levels               int
	node, stride, triple ir.Scalar
	pointers             []ir.Scalar
}

func (b *Builder) newRows(levels int) rows {
	f := b.f
	r, pointers := rows{f: f, levels: levels, node: f.Base("a"), stride: f.Arg("stride")}, 1<<levels
	if b.Lanes == 1 {
		f.ShiftLeft(r.stride, log2(b.WordBytes()))
	} else {
		r.triple, pointers = f.NewScalar(), (pointers+3)/4
		r.scaleStride(b.WordBytes())
	}
	for range pointers {
		r.pointers = append(r.pointers, f.NewScalar())
	}
	return r
}

// scaleStride turns the stride from words into bytes, and sets its triple.
func (r rows) scaleStride(wordBytes int) {
	r.f.ShiftLeft(r.stride, log2(wordBytes))
	r.f.Point(r.triple, ir.Address{Base: r.stride, Index: r.stride, Shift: 1})
}

// span returns how many rows share a pointer.
func (r rows) span() int {
	if r.triple == 0 {
		return 1
	}
	return 4
}

func (r rows) start() {
	at := r.node.At(0)
	for _, pointer := range r.pointers {
		r.f.Point(pointer, at)
		at = ir.Address{Base: pointer, Index: r.stride, Shift: log2(r.span())}
	}
}

func (r rows) at(row int) ir.Address {
	at := [4]ir.Address{{}, {Index: r.stride}, {Index: r.stride, Shift: 1}, {Index: r.triple}}[row%r.span()]
	at.Base = r.pointers[row/r.span()]
	return at
}

func (r rows) advance(bytes int) { r.f.Advance(bytes, r.pointers...) }

func (r rows) nextNode() {
	r.f.Point(r.node, ir.Address{Base: r.node, Index: r.stride, Shift: r.levels})
}
