package fft

import (
	"math"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/fftsched"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// A fourStep reads its terms as a matrix. It transforms the columns, multiplies
// the entry in row r and column c by ω^(rc), transposes, and transforms the
// columns again, which leaves the natural order. All its butterflies are thus
// between whole vectors, and the data crosses the cache twice.
type fourStep struct {
	k             *backend.FloatKernels
	rows, columns int
	first, second *fftsched.Columns
	before, after strips
	// In the stack that starts at column c, lane l of row r has the twiddle
	// ω^(rc)·ω^(rl). coarse holds the first factor by stack and row, and fine
	// the second as a cell for each row.
	coarse, fine []complex128
}

// chooseRows returns the cheapest number of rows for n terms, or 0 if no matrix
// is at least a vector each way.
func chooseRows(k *backend.FloatKernels, n int) (best int) {
	side := func(rows, columns int) float64 {
		const copies, imbalance = 2, 0.01
		depth := math.Log2(float64(rows))
		return float64(rows*roundUp(k, columns)) * (copies + float64(fftsched.Passes(rows)) + imbalance*depth*depth)
	}
	least := math.Inf(1)
	for rows := k.Lanes; rows*rows <= n; rows++ {
		if n%rows == 0 {
			if cost := side(rows, n/rows) + side(n/rows, rows); cost < least {
				best, least = rows, cost
			}
		}
	}
	return best
}

func newFourStep(k *backend.FloatKernels, rows, columns int) *fourStep {
	f := &fourStep{k: k, rows: rows, columns: columns}
	f.first, f.second = fftsched.NewColumns(f.k, f.rows), fftsched.NewColumns(f.k, f.columns)
	f.before, f.after = newStrips(f.rows, f.columns), newStrips(f.columns, f.rows)

	lanes, circle := f.k.Lanes, fftsched.NewCircle(rows*columns)
	f.fine, f.coarse = make([]complex128, f.rows*lanes), make([]complex128, 0, f.rows*k.Vectors(roundUp(k, f.columns)))
	for row := range f.rows {
		cell := floats.View[float64](f.fine[row*lanes:])
		for lane := range lanes {
			w := circle.At(row * lane)
			cell[lane], cell[lanes+lane] = real(w), imag(w)
		}
	}
	for column := 0; column < f.columns; column += lanes {
		for row := range f.rows {
			f.coarse = append(f.coarse, circle.At(row*min(column, f.columns-lanes)))
		}
	}
	return f
}

func (f *fourStep) transform(dst, src []complex128, r request) {
	size := roundUp(f.k, f.rows) * f.columns
	const short = 1 << 11 // up to which tasks and a second buffer would show
	if size > short {
		goroutines := fftsched.Goroutines(r.limit, len(src))
		transposed := scratch.GetHot[complex128](size)
		fftsched.Run(goroutines, f.before.count, firstHalves{f, transposed.Data, src, r.direction})
		fftsched.Run(goroutines, f.after.count, secondHalves{f, dst, transposed.Data, r})
		transposed.Release()
		return
	}
	_, widest := f.before.at(f.before.count - 1)
	room := scratch.Get[complex128](size + roundUp(f.k, widest)*f.rows)
	for strip := range f.before.count {
		f.firstHalf(room.Data[:size], room.Data[size:], src, strip, r.direction)
	}
	for strip := range f.after.count {
		f.secondHalf(dst, room.Data, strip, r)
	}
	room.Release()
}

// firstHalf transforms, twists and transposes one strip, with stacks for room.
func (f *fourStep) firstHalf(transposed, stacks, src []complex128, strip int, d backend.Direction) {
	lanes, rows := f.k.Lanes, f.rows
	start, width := f.before.at(strip)
	f.first.Import(stacks, &fftsched.Strip{Data: src[start:], Stride: f.columns, Width: width}, d)

	twist, whole, step := f.k.Twist[d], rows&^(lanes-1), f.columns*lanes
	for column := start; column < start+width; column += lanes {
		stack, coarse := stacks[(column-start)*rows:], f.coarse[f.k.Vectors(column)*rows:][:rows]
		dst := transposed[min(column, f.columns-lanes)*lanes:]
		for row := 0; row < whole; row += fftsched.RowsPerCall {
			if row > 0 {
				workers.Checkpoint()
			}
			twist(dst[row*f.columns:], stack[row*lanes:], f.fine[row*lanes:], coarse[row:min(row+fftsched.RowsPerCall, whole)], step)
		}
		if row := rows - lanes; whole < rows {
			twist(dst[whole*f.columns:], stack[row*lanes:], f.fine[row*lanes:], coarse[row:], step)
		}
	}
}

// secondHalf transforms one strip of the transposed matrix.
func (f *fourStep) secondHalf(dst, transposed []complex128, strip int, r request) {
	start, width := f.after.at(strip)
	f.second.Export(&fftsched.Strip{Data: dst[start:], Stride: f.rows, Width: width}, transposed[start*f.columns:], r.direction, r.scale)
}

type firstHalves struct {
	*fourStep
	transposed, src []complex128
	direction       backend.Direction
}

// Do runs firstHalf.
func (h firstHalves) Do(strip int) {
	_, width := h.before.at(strip)
	stacks := scratch.Get[complex128](roundUp(h.k, width) * h.rows)
	h.firstHalf(h.transposed, stacks.Data, h.src, strip, h.direction)
	stacks.Release()
}

type secondHalves struct {
	*fourStep
	dst, transposed []complex128
	r               request
}

// Do runs secondHalf.
func (h secondHalves) Do(strip int) { h.secondHalf(h.dst, h.transposed, strip, h.r) }
