package dft

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/fftsched"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/intmath"
)

// A matrix says where the columns to transform lie.
type matrix struct {
	rows           int
	strips         strips
	dstRow, srcRow int
	// apart is set if dst is never src.
	apart bool
}

// columns transforms down the columns of a matrix, a strip at a time.
type columns[F floats.Real] struct {
	matrix
	// calls holds those for the last strip, and those for the others.
	calls [2][]call[F]
	// buffer is the length of each that lies between two passes, and room that of all.
	buffer, room int
}

// A pass reads its rows as radix blocks of so many groups. It leaves groups rows,
// each as long as radix of the old ones.
type pass[F floats.Real] struct {
	radix, groups int
	twiddles      *bothWays[F]
}

// A call runs a pass, or a lone pass from some column on.
type call[F floats.Real] struct {
	kernels        [backend.Directions]backend.FourierPass[F]
	twiddles       *bothWays[F]
	layout         backend.Layout
	groups, column int
}

// newColumns returns the transform for a matrix of more than one row, whose number
// fits passes.
func (p *planner[F]) newColumns(m matrix, scale float64) *columns[F] {
	var passes []pass[F]
	rest := m.rows
	for _, radix := range p.cheapest(m).radices {
		t := p.passTwiddles(radix, rest/radix, scale)
		passes, rest, scale = append(passes, pass[F]{radix, rest / radix, &t}), rest/radix, 1
	}
	c := &columns[F]{matrix: m, buffer: intmath.RoundUp(m.rows*m.strips.widest(), backend.TwistColumns)}
	c.room = min(len(passes)-1, 2) * c.buffer
	for i, width := range []int{m.strips.widest(), m.strips.width}[:min(m.strips.count, 2)] {
		if len(passes) == 1 {
			c.calls[i] = p.loneCalls(passes[0], m, width)
		} else {
			c.calls[i] = p.chainCalls(passes, m, width)
		}
	}
	return c
}

func (p *planner[F]) passTwiddles(radix, groups int, scale float64) bothWays[F] {
	if groups == 1 && scale == 1 && roughPart(radix) == 1 {
		return p.twiddles(0, 1)
	}
	circle := fftsched.NewCircle(radix * groups)
	if half := radix / 2; roughPart(radix) > 1 {
		t := p.twiddles(half*half, scale)
		for i := range half * half {
			w := circle.At(-((i/half + 1) * (i%half + 1) % radix))
			t.add(w, w*complex(scale, 0))
		}
		return t
	}
	t := p.twiddles(groups*(radix-1), scale)
	for group := range groups {
		for k := 1; k < radix; k++ {
			t.addRoot(circle.At(group*k), scale)
		}
	}
	return t
}

// chainCalls returns a call for each of several passes, on a strip of a width.
func (all widths[F]) chainCalls(passes []pass[F], m matrix, width int) (calls []call[F]) {
	row, span, last := m.srcRow, width, passes[len(passes)-1]
	for _, p := range passes[:len(passes)-1] {
		calls = append(calls, all.newCall(p, p.groups, backend.Layout{
			DstRow: span, SrcRow: p.groups * row, Width: span, DstGroup: p.radix * span, SrcGroup: row, TableGroup: p.radix - 1,
		}))
		row, span = p.radix*span, p.radix*span
	}
	if m.dstRow == width {
		return append(calls, all.newCall(last, 1, backend.Layout{DstRow: span, SrcRow: span, Width: span}))
	}
	groups := m.rows / last.radix
	return append(calls, all.newCall(last, groups, backend.Layout{
		DstRow: groups * m.dstRow, SrcRow: span, Width: width, DstGroup: m.dstRow, SrcGroup: width,
	}))
}

// loneCalls returns the calls of a lone pass, for which a group is a matrix. In
// place it cannot repeat columns, so it leaves the last to ever narrower kernels.
func (all widths[F]) loneCalls(p pass[F], m matrix, width int) (calls []call[F]) {
	l := backend.Layout{DstRow: m.dstRow, SrcRow: m.srcRow}
	l.DstGroup, l.SrcGroup = m.rows*l.DstRow, m.rows*l.SrcRow
	for column := 0; column < width; column += l.Width {
		if l.Width = width - column; !m.apart {
			l.Width &^= all.upTo(l.Width).Lanes - 1
		}
		calls = append(calls, all.newCall(p, 0, l))
		calls[len(calls)-1].column = column
	}
	return calls
}

func (all widths[F]) newCall(p pass[F], groups int, l backend.Layout) call[F] {
	c, k := call[F]{twiddles: p.twiddles, layout: l, groups: groups}, all.upTo(l.Width)
	for d, t := range p.twiddles {
		switch {
		case roughPart(p.radix) > 1:
			c.kernels[d] = func(dst, src []number[F], t *backend.Twiddles[F], l *backend.Layout, groups int) {
				for g := range groups {
					k.Prime(dst[g*l.DstGroup:], src[g*l.SrcGroup:], t, l.DstRow, l.SrcRow, l.Width, p.radix/2)
				}
			}
		case p.groups > 1 || t.Scale != 1:
			c.kernels[d] = k.Twiddled[p.radix]
		default:
			c.kernels[d] = k.Pass[p.radix]
		}
	}
	return c
}

// strip transforms one strip of so many matrices that follow each other. The slices
// start at its first column.
func (c *columns[F]) strip(dst, src, room []number[F], strip, matrices int, d direction) {
	calls := c.calls[min(c.strips.count-1-strip, 1)]
	if c.room == 0 {
		for i := range calls {
			call := &calls[i]
			call.kernels[d](dst[call.column:], src[call.column:], &call.twiddles[d], &call.layout, matrices)
		}
		return
	}
	for matrix := range matrices {
		from, to, spare := src[matrix*c.rows*c.srcRow:], room, room[c.buffer:]
		for i := range calls {
			if i == len(calls)-1 {
				to = dst[matrix*c.rows*c.dstRow:]
			}
			call := &calls[i]
			call.kernels[d](to, from, &call.twiddles[d], &call.layout, call.groups)
			from, to, spare = to, spare, to
		}
	}
}

func (c *columns[F]) transform(dst, src []number[F], matrices int, r request) {
	if c.strips.count == 1 && c.room == 0 {
		c.strip(dst, src, nil, 0, matrices, r.direction)
		return
	}
	shareOut(fftsched.Goroutines(r.limit, c.rows*c.strips.columns), c.strips.count, c.room, stripTasks[F]{c, dst, src, matrices, r.direction})
}

type stripTasks[F floats.Real] struct {
	*columns[F]
	dst, src  []number[F]
	matrices  int
	direction direction
}

func (t stripTasks[F]) do(strip int, room []number[F]) {
	column, _ := t.strips.at(strip)
	t.strip(t.dst[column:], t.src[column:], room, strip, t.matrices, t.direction)
}
