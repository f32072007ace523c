package fft

import (
	"math"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/radix"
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
	first, second *radix.Columns
	before, after strips
	// In the stack that starts at column c, lane l of row r has the twiddle
	// ω^(rc)·ω^(rl). coarse holds the first factor by stack and row, and fine
	// the second as a cell for each row.
	coarse, fine []complex128
}

// chooseRows returns the cheapest number of rows for n terms, or 0 if no matrix
// is at least so many lanes each way.
func chooseRows(n, lanes int) (best int) {
	side := func(rows, columns int) float64 {
		const copies, imbalance = 2, 0.01
		depth := math.Log2(float64(rows))
		return float64(rows*ceilDiv(columns, lanes)) * (copies + float64(radix.Passes(rows)) + imbalance*depth*depth)
	}
	least := math.Inf(1)
	for rows := lanes; rows*rows <= n; rows++ {
		if n%rows == 0 {
			if cost := side(rows, n/rows) + side(n/rows, rows); cost < least {
				best, least = rows, cost
			}
		}
	}
	return best
}

func newFourStep(set *backend.Set, n int) *fourStep {
	f := new(fourStep)
	for i := 0; f.rows == 0; i++ {
		f.k = set.Floats[i]
		f.rows = chooseRows(n, f.k.Lanes)
	}
	f.columns = n / f.rows
	f.first, f.second = radix.NewColumns(f.k, f.rows), radix.NewColumns(f.k, f.columns)
	f.before, f.after = newStrips(f.rows, f.columns), newStrips(f.columns, f.rows)

	lanes, circle := f.k.Lanes, radix.NewCircle(n)
	f.fine, f.coarse = make([]complex128, f.rows*lanes), make([]complex128, 0, f.rows*ceilDiv(f.columns, lanes))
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

// roundUp returns the least multiple of the lanes that is at least n.
func roundUp(k *backend.FloatKernels, n int) int { return (n + k.Lanes - 1) &^ (k.Lanes - 1) }

func (f *fourStep) transform(dst, src []complex128, r request) {
	transposed := scratch.Get[complex128](roundUp(f.k, f.rows) * f.columns)
	// One call of Twist writes all over the buffer, and must not wait for the
	// system to clear every huge page of it.
	const hugePage = 2 << 20 / 16
	for i := hugePage; i < len(transposed.Data); i += hugePage {
		transposed.Data[i] = 0
	}
	goroutines := r.goroutines(len(src))
	workers.Run(goroutines, f.before.count, firstHalf{f, transposed.Data, src, r.direction})
	workers.Run(goroutines, f.after.count, secondHalf{f, dst, transposed.Data, r.direction, r.scale})
	transposed.Release()
}

type firstHalf struct {
	*fourStep
	transposed, src []complex128
	direction       backend.Direction
}

// Do transforms, twists and transposes one strip.
func (h firstHalf) Do(strip int) {
	lanes, rows := h.k.Lanes, h.rows
	start, width := h.before.at(strip)
	stacks := scratch.Get[complex128](roundUp(h.k, width) * rows)
	h.first.Import(stacks.Data, radix.Strip{Data: h.src[start:], Stride: h.columns, Width: width}, h.direction)

	twist, whole := h.k.Twist[h.direction], rows&^(lanes-1)
	for column := start; column < start+width; column += lanes {
		stack, coarse := stacks.Data[(column-start)*rows:], h.coarse[h.k.Vectors(column)*rows:][:rows]
		dst, step := h.transposed[min(column, h.columns-lanes)*lanes:], h.columns*lanes
		for row := 0; row < whole; row += radix.RowsPerCall {
			workers.Checkpoint()
			twist(dst[row*h.columns:], stack[row*lanes:], h.fine[row*lanes:], coarse[row:min(row+radix.RowsPerCall, whole)], step)
		}
		if row := rows - lanes; whole < rows {
			twist(dst[whole*h.columns:], stack[row*lanes:], h.fine[row*lanes:], coarse[row:], step)
		}
	}
	stacks.Release()
}

type secondHalf struct {
	*fourStep
	dst, transposed []complex128
	direction       backend.Direction
	scale           float64
}

// Do transforms one strip of the transposed matrix.
func (h secondHalf) Do(strip int) {
	start, width := h.after.at(strip)
	stacks := h.transposed[start*h.columns:][:roundUp(h.k, width)*h.columns]
	h.second.Export(radix.Strip{Data: h.dst[start:], Stride: h.rows, Width: width}, stacks, h.direction, h.scale)
}
