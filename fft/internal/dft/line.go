package dft

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/fftsched"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/intmath"
)

// longestTurned bounds the bytes of a line that is turned as a whole. Its table
// is as large again.
const longestTurned = 3 << 18

// newLine returns the axis for contiguous lines of n > 1 terms.
func (p *planner[F]) newLine(n int, scale float64) axis[F] {
	if s := p.newShort(n, scale); s != nil {
		return s
	}
	if !fitsPasses(n) {
		return p.newBluestein(n, scale)
	}
	if n > longestTurned/sizeOf[F](1) {
		return p.newFourStep(n, scale)
	}
	line, cost := p.newBatchLine(n, scale)
	if _, isShort := line.(*short[F]); !isShort && !p.hasPass(n) && p.denseCost(n, 2) < cost+scratchCost {
		line = &denseIfFew[F]{dense: p.newDense(n, scale), complex: line}
	}
	if c, lone := line.(*columns[F]); lone && c.room == 0 && p.widths[0].Lanes == 1 { // one call takes a whole batch
		return line
	}
	lanes := p.widths[0].Lanes
	if m := oneStrip(max(2*lanes, 8)).inPlace(n); n <= backend.MaxPrime*lanes {
		if (p.cheapest(m).cost+3*callCost)/float64(m.strips.width)+transposesCost*float64(n/lanes+1) < cost {
			return &across[F]{line, p.newColumns(m, scale), p.widths}
		}
	}
	return line
}

// newBatchLine returns the cheapest way to take many lines one by one, and its cost for each.
func (p *planner[F]) newBatchLine(n int, scale float64) (line axis[F], cost float64) {
	k, radix, passes := p.cheapestTurn(n)
	dense, bluestein := p.denseCost(n, 2), p.bluesteinCost(n)
	switch cost = min(passes, dense, bluestein); {
	case cost == dense:
		return p.newDense(n, scale), cost
	case cost == bluestein:
		return p.newBluestein(n, scale), cost
	case k != nil:
		return p.newTurned(k, radix, n/radix, scale), cost
	}
	return p.newColumns(oneStrip(1).inPlace(n), scale), cost
}

// alone returns the part of an axis that takes a single line.
func alone[F floats.Real](x axis[F]) axis[F] {
	switch x := x.(type) {
	case *across[F]:
		return alone(x.line)
	case *denseIfFew[F]:
		return x.dense
	}
	return x
}

// turnedRest is what a first pass of a radix leaves to do.
func turnedRest[F floats.Real](radix, width int) matrix {
	return matrix{width, stripsOfRuns[F](width, radix, 2*cacheLine), radix, radix, true}
}

// cheapestTurn returns the best first pass for a line, and the cost of the whole.
// The kernels are nil if it is best taken as a single column.
func (p *planner[F]) cheapestTurn(n int) (best *kernels[F], radix int, cost float64) {
	cost = p.cheapest(oneStrip(1).inPlace(n)).cost
	for r := min(n/2, backend.MaxRadix); r > 1; r-- {
		if k := p.upTo(min(r, n/r)); n%r == 0 && k.Turn[r] != nil {
			rest := turnedRest[F](r, n/r)
			if c := turnCost(k, r, n/r) + p.cheapest(rest).cost*float64(r)/float64(rest.strips.widest()); c < cost {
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
	n        int
	// inDst is set if the rest is one call that can work in place.
	inDst bool
}

func (p *planner[F]) newTurned(k *kernels[F], radix, width int, scale float64) *turned[F] {
	rest := p.newColumns(turnedRest[F](radix, width), 1)
	inDst := rest.room == 0 && rest.strips.count == 1 && radix%p.upTo(radix).Lanes == 0
	return &turned[F]{k.Turn[radix], p.turnTwiddles(k.Lanes, radix, width, 0, scale), rest, radix * width, inDst}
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
	c := l.rest
	if l.inDst && &dst[0] != &src[0] {
		for line := range lines {
			l.turn(dst[line*l.n:], src[line*l.n:], &l.twiddles[r.direction], c.rows)
		}
		c.strip(dst, dst, nil, 0, lines, r.direction)
		return
	}
	room, loan := floats.Borrow[F](c.room + l.n)
	rows := room[c.room:]
	for line := range lines {
		l.turn(rows, src[line*l.n:], &l.twiddles[r.direction], c.rows)
		for strip := range c.strips.count {
			column := strip * c.strips.width
			c.strip(dst[line*l.n+column:], rows[column:], room, strip, 1, r.direction)
		}
	}
	loan.Release()
}

// An across transforms groups of short lines as the columns of a transposed copy.
// Those that are left over go one by one.
type across[F floats.Real] struct {
	line    axis[F]
	columns *columns[F]
	widths  widths[F]
}

func (l *across[F]) transform(dst, src []number[F], lines int, r request) {
	if c, n, width := l.columns, l.columns.rows, l.columns.strips.width; lines >= width {
		room, loan := floats.Borrow[F](c.buffer + c.room)
		for ; lines >= width; dst, src, lines = dst[width*n:], src[width*n:], lines-width {
			l.widths.transpose(room, src, width, n, width, n)
			c.strip(room, room, room[c.buffer:], 0, 1, r.direction)
			l.widths.transpose(dst, room, n, width, n, width)
		}
		loan.Release()
	}
	if lines > 0 {
		l.line.transform(dst, src, lines, r)
	}
}
