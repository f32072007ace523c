package dft

import (
	"math"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/fftsched"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/intmath"
)

// A fourStep reads a long line as a matrix. It transforms the columns, multiplies
// the entry in row r and column c by ω^(rc), transposes, and transforms the
// columns again, which leaves the natural order. The data crosses the cache twice.
type fourStep[F floats.Real] struct {
	k             *kernels[F]
	first, second stripAxis[F]
	// stride is that of the transposed matrix. It is an odd number of cache lines,
	// so that a strip spreads over all the sets of a cache.
	stride int
	// In the stack of TwistColumns that starts at column c, column c+l of row r has
	// the twiddle ω^(rc)·ω^(rl). coarse holds the first factor by stack and row, and
	// fine the second by row.
	coarse, fine []number[F]
}

// chooseRows returns the cheapest number of rows for a long line that fits passes.
func (p *planner[F]) chooseRows(n int) (best int) {
	const imbalance = 0.02
	side := func(rows int) float64 {
		s, depth := newStrips[F](rows, n/rows), math.Log2(float64(rows))
		return p.cheapest(rows, s.width).cost/float64(rows*s.width) + imbalance*depth*depth/float64(p.widths[0].Lanes)
	}
	least, root := impossible, int(math.Sqrt(float64(n)))
	for rows := root; rows >= backend.TwistColumns && (best == 0 || rows > root/8); rows-- {
		if n%rows == 0 {
			if cost := side(rows) + side(n/rows); cost < least {
				best, least = rows, cost
			}
		}
	}
	return best
}

func (p *planner[F]) newFourStep(n int, scale float64) *fourStep[F] {
	const stack = backend.TwistColumns
	rows := p.chooseRows(n)
	columns, line := n/rows, 64/sizeOf[F](1)
	before, after := newStrips[F](rows, columns), newStrips[F](columns, rows)
	f := &fourStep[F]{
		k:      p.widths[0],
		first:  stripAxis[F]{p.newColumns(rows, before.widest(), 1), before},
		second: stripAxis[F]{p.newColumns(columns, after.widest(), scale), after},
		stride: intmath.RoundUp(rows, line) | line,
		coarse: p.table(rows * intmath.CeilDiv(columns, stack)),
		fine:   p.table(rows * stack),
	}
	circle := fftsched.NewCircle(n)
	for i := range rows * stack {
		f.fine = append(f.fine, backend.Round[F](circle.At(i/stack*(i%stack))))
	}
	for column := range runs(columns, stack, stack) {
		for row := range rows {
			f.coarse = append(f.coarse, backend.Round[F](circle.At(row*column)))
		}
	}
	return f
}

func (f *fourStep[F]) transform(dst, src []number[F], lines int, r request) {
	first, columns := &f.first, f.second.columns.n
	n, widest := first.columns.n*columns, first.strips.widest()
	transposed, loan := floats.Borrow[F](columns * f.stride)
	for line := range lines {
		t := firstHalves[F]{f, transposed, src[line*n:], r.direction}
		shareOut(fftsched.Goroutines(r.limit, n), first.strips.count, first.columns.bufferLen(widest)+first.columns.room(widest), t)
		f.second.from(dst[line*n:], transposed, f.stride, 1, r)
	}
	loan.Release()
}

type firstHalves[F floats.Real] struct {
	*fourStep[F]
	transposed, src []number[F]
	direction       direction
}

// do transforms, twists and transposes one strip.
func (t firstHalves[F]) do(task int, room []number[F]) {
	const stack = backend.TwistColumns
	c := t.first.columns
	start, width := t.first.strips.at(task)
	c.transform(room, t.src[start:], room[c.bufferLen(width):], strip{width, t.first.strips.columns, width, 1}, t.direction)
	coarse := t.coarse[start/stack*c.n:]
	for column := range runs(width, stack, stack) {
		for row, height := range runs(c.n, t.k.Lanes, c.n) {
			dst := t.transposed[(start+column)*t.stride+row:]
			t.k.Twist[t.direction](dst, room[row*width+column:], t.fine[row*stack:], coarse[row:row+height], t.stride, width)
		}
		coarse = coarse[c.n:]
	}
}
