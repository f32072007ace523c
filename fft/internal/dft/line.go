package dft

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/fftsched"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/intmath"
)

// longestTurned bounds the bytes of a line that is turned as a whole. Its table
// is as large again.
const longestTurned = 1 << 18

// newLine returns the axis for contiguous lines of n > 1 terms.
func (p *planner[F]) newLine(n int, scale float64) axis[F] {
	if s := p.newShort(n, scale); s != nil {
		return s
	}
	if !fitsPasses(n) {
		return p.newBluestein(n, scale)
	}
	if sizeOf[F](n) > longestTurned {
		return p.newFourStep(n, scale)
	}
	k, radix, cost := p.cheapestTurn(n)
	var line axis[F]
	if k != nil {
		line = p.newTurned(k, radix, n/radix, scale)
	} else {
		line = &stripAxis[F]{p.newColumns(n, 1, scale), strips{1, 1, 1}}
	}
	lanes := p.widths[0].Lanes
	const transposes = 2 * (memoryCost + 3)
	if lanes > 1 && n <= backend.MaxPrime*lanes && p.cheapest(n, acrossLines).cost/acrossLines+transposes*float64(n/lanes+1) < cost {
		return &across[F]{line, p.newColumns(n, acrossLines, scale)}
	}
	return line
}

// cheapestTurn returns the best first pass for a line, and the cost of the whole.
// The kernels are nil if it is best taken as a single column.
func (p *planner[F]) cheapestTurn(n int) (best *kernels[F], radix int, cost float64) {
	cost = p.cheapest(n, 1).cost
	for r := min(n/2, backend.MaxRadix); r > 1; r-- {
		if k := p.upTo(min(r, n/r)); n%r == 0 && k.Turn[r] != nil {
			if c := turnCost(k, r, n/r) + p.cheapest(n/r, r).cost; c < cost {
				best, radix, cost = k, r, c
			}
		}
	}
	return best, radix, cost
}

// A turned line is read as radix rows. Its first pass transforms their columns and
// writes them as rows, and the columns of those give the result.
type turned[F floats.Real] struct {
	turn     func(dst, src []number[F], t *backend.Twiddles[F], width int)
	twiddles bothWays[F]
	rest     *columns[F]
	strips   strips
	n, room  int
}

func (p *planner[F]) newTurned(k *kernels[F], radix, width int, scale float64) *turned[F] {
	s := newStrips[F](width, radix)
	l := &turned[F]{turn: k.Turn[radix], twiddles: p.turnTwiddles(k.Lanes, radix, width, 0, scale), strips: s, n: radix * width}
	l.rest = p.newColumns(width, s.widest(), 1)
	l.room = l.rest.room(s.widest())
	return l
}

// turnTwiddles returns those of a Turn, with room for so many more.
func (p *planner[F]) turnTwiddles(lanes, radix, width, more int, scale float64) bothWays[F] {
	t, circle := p.twiddles((radix-1)*intmath.RoundUp(width, lanes)+more, scale), fftsched.NewCircle(radix*width)
	for first := range runs(width, lanes, lanes) {
		for k := 1; k < radix; k++ {
			for column := first; column < first+lanes; column++ {
				t.addRoot(circle.At(k*column), scale)
			}
		}
	}
	return t
}

func (l *turned[F]) transform(dst, src []number[F], lines int, r request) {
	room, loan := floats.Borrow[F](l.room + l.n)
	rows, radix := room[l.room:], l.strips.columns
	for line := range lines {
		l.turn(rows, src[line*l.n:], &l.twiddles[r.direction], l.rest.n)
		for i := range l.strips.count {
			column, width := l.strips.at(i)
			l.rest.transform(dst[line*l.n+column:], rows[column:], room, strip{radix, radix, width, 1}, r.direction)
		}
	}
	loan.Release()
}

// acrossLines is how many lines an across takes at a time.
const acrossLines = 16

// An across transforms short lines as the columns of a transposed copy. Those
// that are left over go one by one.
type across[F floats.Real] struct {
	line    axis[F]
	columns *columns[F]
}

func (l *across[F]) transform(dst, src []number[F], lines int, r request) {
	c, n := l.columns, l.columns.n
	if lines >= c.widths[0].Lanes {
		room, loan := floats.Borrow[F](n*acrossLines + c.room(acrossLines))
		for lanes := c.widths[0].Lanes; lines >= lanes; {
			width := min(lines, acrossLines) &^ (lanes - 1)
			c.widths.transpose(room, src, width, n, width, n)
			c.transform(room, room, room[n*acrossLines:], strip{width, width, width, 1}, r.direction)
			c.widths.transpose(dst, room, n, width, n, width)
			dst, src, lines = dst[width*n:], src[width*n:], lines-width
		}
		loan.Release()
	}
	if lines > 0 {
		l.line.transform(dst, src, lines, r)
	}
}
