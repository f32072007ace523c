package dft

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/fftsched"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/intmath"
)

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
