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
	first, second *columns[F]
	// In the stack of TwistColumns that starts at column c, column c+l of row r has
	// the twiddle ω^(rc)·ω^(rl). coarse holds the first factor by stack and row, and
	// fine the second by row.
	coarse, fine []number[F]
}

// halves returns the two matrices of a fourStep. The first writes one strip at a
// time, and the second reads the transposed matrix.
func halves[F floats.Real](rows, columns int) (first, second matrix) {
	before := newStrips[F](rows, columns)
	return matrix{rows, before, padded[F](before.widest()), columns, true}, matrix{columns, newStrips[F](columns, rows), rows, packed, true}
}

// padded rounds a stride up to an odd number of cache lines, so that a column
// spreads over all the sets of a cache.
func padded[F floats.Real](stride int) int {
	line := cacheLine / sizeOf[F](1)
	return intmath.RoundUp(stride, line) | line
}

// chooseRows returns the cheapest number of rows for a long line that fits passes,
// among those that leave the matrix nearly square.
func (p *planner[F]) chooseRows(n int) (best int) {
	side := func(m matrix) float64 { return p.cheapest(m).cost / float64(m.rows*m.strips.widest()) }
	least, root := impossible, int(math.Sqrt(float64(n)))
	for rows := root; rows >= backend.TwistColumns && (best == 0 || rows > root/2); rows-- {
		if n%rows == 0 {
			first, second := halves[F](rows, n/rows)
			if cost := side(first) + side(second); cost < least {
				best, least = rows, cost
			}
		}
	}
	return best
}

func (p *planner[F]) newFourStep(n int, scale float64) *fourStep[F] {
	const stack = backend.TwistColumns
	rows := p.chooseRows(n)
	columns := n / rows
	first, second := halves[F](rows, columns)
	f := &fourStep[F]{
		k: p.widths[0], first: p.newColumns(first, 1), second: p.newColumns(second, scale),
		coarse: p.table(rows * intmath.CeilDiv(columns, stack)), fine: p.table(rows * stack),
	}
	// The last pass writes its padded strip over the buffer that it does not read.
	f.first.buffer = rows * first.dstRow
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
	n := f.first.rows * f.second.rows
	transposed, loan := floats.Borrow[F](n)
	for line := range lines {
		t := firstHalves[F]{f, transposed, src[line*n:], r.direction}
		shareOut(fftsched.Goroutines(r.limit, n), f.first.strips.count, 2*f.first.buffer, t)
		f.second.transform(dst[line*n:], transposed, 1, r)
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
	c, after, twist := t.first, t.second.strips, t.k.Twist[t.direction]
	start, width := c.strips.at(task)
	strip := room[(len(c.calls[0])-1)%2*c.buffer:]
	c.strip(strip, t.src[start:], room, task, 1, t.direction)
	for i := range after.count {
		top, height := after.at(i)
		dst, coarse := t.transposed[top*t.second.rows+start*height:], t.coarse[start/stack*c.rows:]
		for column := range runs(width, stack, stack) {
			for first, rows := range runs(height, t.k.Lanes, height) {
				row := top + first
				twist(dst[column*height+first:], strip[row*c.dstRow+column:], t.fine[row*stack:], coarse[row:row+rows], height, c.dstRow)
			}
			coarse = coarse[c.rows:]
		}
	}
}
