package dft

import (
	"iter"
	"math"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/fftsched"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/intmath"
)

// A fourStep reads a long line as a matrix. It transforms the columns, multiplies
// the entry in row r and column c by ω^(rc), transposes, and transforms the
// columns again, which leaves the natural order. The data crosses the cache twice.
//
// Both halves go a panel at a time, of which the last starts early. The panels of
// the transposed matrix follow each other.
type fourStep[F floats.Real] struct {
	first, second *panel[F]
	// In the stack of TwistColumns that starts at column c, column c+l of row r has
	// the twiddle ω^(rc)·ω^(rl). coarse holds the first factor by stack and row, and
	// fine the second by row.
	coarse, fine []number[F]
}

// chooseRows returns the cheapest number of rows for a long line that fits passes,
// among those that leave the matrix nearly square.
func (p *planner[F]) chooseRows(n int) (best int) {
	side := func(rows, columns int) float64 {
		_, cost := p.cheapestPanel(rows)
		return cost * float64(intmath.RoundUp(columns, panelWidth[F]())) / float64(columns)
	}
	least, root := impossible, int(math.Sqrt(float64(n)))
	for rows := root; rows >= panelWidth[F]() && (best == 0 || rows > root/2); rows-- {
		if n%rows == 0 {
			if cost := side(rows, n/rows) + side(n/rows, rows); cost < least {
				best, least = rows, cost
			}
		}
	}
	return best
}

func (p *planner[F]) newFourStep(n int, scale float64) *fourStep[F] {
	const stack = backend.TwistColumns
	rows, width := p.chooseRows(n), panelWidth[F]()
	columns := n / rows
	f := &fourStep[F]{
		first: p.newPanel(rows, 1), second: p.newPanel(columns, scale),
		coarse: p.table(rows * intmath.RoundUp(columns, width) / stack), fine: p.table(rows * stack),
	}
	circle := fftsched.NewCircle(n)
	for i := range rows * stack {
		f.fine = append(f.fine, backend.Round[F](circle.At(i/stack*(i%stack))))
	}
	for start := range runs(columns, width, width) {
		for column := start; column < start+width; column += stack {
			for row := range rows {
				f.coarse = append(f.coarse, backend.Round[F](circle.At(row*column)))
			}
		}
	}
	return f
}

func (f *fourStep[F]) transform(dst, src []number[F], lines int, r request) {
	rows, columns, width := f.first.rows, f.second.rows, panelWidth[F]()
	transposed, loan := floats.Borrow[F](intmath.RoundUp(rows, width) * columns)
	n, goroutines := rows*columns, fftsched.Goroutines(r.limit, rows*columns)
	for line := range lines {
		shareOut(goroutines, columns/width, f.first.room, firstHalf[F]{f, transposed, src[line*n:], r.direction})
		shareOut(goroutines, rows/width, f.second.room, secondHalf[F]{f, dst[line*n:], transposed, r.direction})
	}
	loan.Release()
}

// panelsOf gives the number and the first column of each panel of a task. The last
// task has two if they overlap.
func panelsOf(task, columns, width int) iter.Seq2[int, int] {
	return func(yield func(panel, column int) bool) {
		if rest := columns - (task+1)*width; yield(task, task*width) && 0 < rest && rest < width {
			yield(task+1, columns-width)
		}
	}
}

type firstHalf[F floats.Real] struct {
	*fourStep[F]
	dst, src  []number[F]
	direction direction
}

func (h firstHalf[F]) do(task int, room []number[F]) {
	columns, width := h.second.rows, panelWidth[F]()
	for i, column := range panelsOf(task, columns, width) {
		h.first.gather(room, h.src[column:], columns, h.direction)
		h.twist(h.dst[column*width:], room, h.coarse[i*width/backend.TwistColumns*h.first.rows:])
	}
}

// twist gives each panel of the transposed matrix a square of the result.
func (h firstHalf[F]) twist(dst, room, coarse []number[F]) {
	const stack = backend.TwistColumns
	x, twist := h.first, h.first.k.Twist[h.direction]
	width, height := panelWidth[F](), x.evenRows()
	for top := range runs(x.rows, width, width) {
		square := dst
		if top+width < x.rows {
			dst = dst[width*h.second.rows:]
		}
		for row, next := top, dst; row < top+width; row += height {
			src := room[x.row(row):]
			for column := 0; column < width; column, next = column+stack, next[height*stack:] {
				twist(square[column*width+row-top:], src[column:], h.fine[row*stack:], coarse[column/stack*x.rows+row:][:height], next, width, width)
			}
		}
	}
}

type secondHalf[F floats.Real] firstHalf[F]

func (h secondHalf[F]) do(task int, room []number[F]) {
	columns, width := h.first.rows, panelWidth[F]()
	for i, column := range panelsOf(task, columns, width) {
		h.second.scatter(h.dst[column:], h.src[i*width*h.second.rows:], room, columns, h.direction)
	}
}
