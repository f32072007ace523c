package dft

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/workers"
)

// A panel transforms a strip that is too tall for the first-level cache in a single
// buffer, so that it stays in the second. The buffer has a shelf for each radix rows.
// The first pass fills the shelves, and the others go down their columns.
type panel[F floats.Real] struct {
	k    *kernels[F]
	rows int
	// Shelves lie a stride apart.
	radix, stride int
	// The first pass has twiddles for each shelf. It either works in place, or reads a
	// packed strip.
	twiddles        []bothWays[F]
	inPlace, packed backend.Layout
	rest            *columns[F]
	// buffer is the length of the shelves, and room includes what the rest needs.
	buffer, room int
}

// panelWidth is a multiple of TwistColumns. Narrower rows cost more to fetch, and
// wider ones crowd the cache.
func panelWidth[F floats.Real]() int { return 4 * cacheLine / sizeOf[F](1) }

// panelRest is what a first pass of a radix leaves to do.
func panelRest[F floats.Real](rows, radix int) matrix {
	width := panelWidth[F]()
	stride := radix * width
	if radix%backend.TwistColumns == 0 { // an odd number of lines spreads a column over all sets of a cache
		stride |= cacheLine / sizeOf[F](1)
	}
	return matrix{rows / radix, strips{radix * width, width, radix}, stride, stride, false}
}

// cheapestPanel returns the best first radix, and the cost for each term.
func (all widths[F]) cheapestPanel(rows int) (radix int, cost float64) {
	k, cost := all[0], impossible
	for r := min(rows/2, backend.MaxRadix); r > 1; r-- {
		if rows%r == 0 && k.Twiddled[r] != nil {
			rest := all.cheapest(panelRest[F](rows, r)).cost / float64(rows/r*panelWidth[F]())
			if c := passCost(k, r, true)/float64(r*k.Lanes) + rest; c < cost {
				radix, cost = r, c
			}
		}
	}
	return radix, cost
}

func (p *planner[F]) newPanel(rows int, scale float64) *panel[F] {
	radix, _ := p.cheapestPanel(rows)
	rest, width, shelves := p.newColumns(panelRest[F](rows, radix), 1), panelWidth[F](), rows/radix
	x := &panel[F]{
		k: p.widths[0], rows: rows, radix: radix, stride: rest.srcRow, rest: rest, buffer: shelves * rest.srcRow,
		inPlace: backend.Layout{DstRow: width, SrcRow: width, Width: width},
		packed:  backend.Layout{DstRow: width, SrcRow: shelves * width, Width: width},
	}
	x.room = x.buffer + rest.room
	t := p.passTwiddles(radix, shelves, scale)
	for range shelves {
		x.twiddles = append(x.twiddles, t)
		for d := range t {
			t[d].Table = t[d].Table[radix-1:]
		}
	}
	return x
}

// fill runs the first pass on a strip whose rows lie a stride apart. A pass would
// stall on rows that are far from the core, so it takes a copy, which prefetches the next.
func (x *panel[F]) fill(room, src []number[F], srcRow int, far bool, d direction) {
	width, pass := panelWidth[F](), x.k.Twiddled[x.radix]
	for i := range x.twiddles {
		workers.Checkpoint()
		shelf, from, layout := room[i*x.stride:], src[i*srcRow:], &x.packed
		if far {
			x.k.Copy(shelf, from, width, len(x.twiddles)*srcRow, x.radix, width, x.stride, srcRow)
			from, layout = shelf, &x.inPlace
		}
		pass(shelf, from, &x.twiddles[i][d], layout, 1)
	}
}

// gather leaves on the shelves the transform of a strip whose rows lie a stride apart.
func (x *panel[F]) gather(room, src []number[F], srcRow int, d direction) {
	x.fill(room, src, srcRow, true, d)
	for row := range x.radix {
		x.finish(room, row, d)
	}
}

// scatter transforms a packed strip into the rows of a matrix of so many columns.
func (x *panel[F]) scatter(dst, src, room []number[F], columns int, d direction) {
	const nearBytes, ahead = 1 << 22, 8
	width, far := panelWidth[F](), x.rows*columns > nearBytes/sizeOf[F](1)
	x.fill(room, src, width, far, d)
	for row := range x.radix {
		if x.finish(room, row, d); !far { // while it is in the first-level cache
			x.k.Copy(dst[row*columns:], room[row*width:], x.radix*columns, x.stride, len(x.twiddles), width, columns, width)
		}
	}
	for i := 0; far && i < len(x.twiddles); i++ { // in the order of the pages
		workers.Checkpoint()
		x.k.Copy(dst[i*x.radix*columns:], room[i*x.stride:], columns, width, x.radix, width, ahead*columns, ahead*width)
	}
}

// finish transforms one row of every shelf.
func (x *panel[F]) finish(room []number[F], row int, d direction) {
	strip := room[row*panelWidth[F]():]
	x.rest.strip(strip, strip, room[x.buffer:], row, 1, d)
}

// row returns where a row of the result starts on the shelves.
func (x *panel[F]) row(r int) int {
	width := panelWidth[F]()
	return r*width + int(uint32(r)/uint32(x.radix))*(x.stride-x.radix*width)
}

// evenRows returns a divisor of the width. So many rows lie evenly spaced, from any
// multiple of the width and from that far before the end.
func (x *panel[F]) evenRows() int {
	if x.stride == x.radix*panelWidth[F]() {
		return panelWidth[F]()
	}
	return min(x.radix&-x.radix, panelWidth[F]())
}
