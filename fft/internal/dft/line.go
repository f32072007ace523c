package dft

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/floats"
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
