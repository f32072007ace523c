package nttsched

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/workers"
)

// Output says where the result of a job goes: Terms[i] is term From+i, times
// Factor unless that is zero. Terms is either that very part of the merged
// buffer or apart from it.
type Output[T backend.Word] struct {
	Terms  []T
	From   int
	Factor backend.Twiddle[T]
	// Join makes the job the last level of a transform of twice its size. Terms
	// starts with the other half's result; this one is added to that, and the
	// differences follow for as far as Terms goes. It needs four vectors.
	Join bool
}

// leaveBand writes out width columns of each row of the top node.
func (j *Job[T]) leaveBand(stride, column, width int) {
	if width == stride {
		stride, width = j.Size, j.Size
	}
	k, out := j.Kernels, &j.Output
	for start := column; start < j.Size; start += stride {
		lo, hi := max(start, out.From), min(start+width, out.From+len(out.Terms))
		if lo >= hi {
			continue
		}
		// Partial vectors at either end are converted where they are, and copied.
		first, last := intmath.RoundUp(lo, k.Lanes), hi&^(k.Lanes-1)
		if first < last {
			j.leave(out.Terms[first-out.From:last-out.From], j.Up[first:last])
		}
		if lo < first {
			j.leavePartial(first-k.Lanes, lo, min(first, hi))
		}
		if first <= last && last < hi {
			j.leavePartial(last, last, hi)
		}
	}
}

func (j *Job[T]) leave(dst, merged []T) {
	if j.Output.Factor.W == 0 {
		j.Kernels.Leave(dst, merged, &j.Modulus)
	} else {
		j.Kernels.LeaveScaled(dst, merged, j.Output.Factor, &j.Modulus)
	}
}

// topStep is how many columns of the top pass one call writes out.
const topStep = workers.Step / 4

// canFuseOutput reports whether InverseTop suits the output.
func (j *Job[T]) canFuseOutput() bool { return j.Node == 0 && j.Output.Factor.W == 0 }

// leaveFused runs the top pass on columns lo to hi straight to the output. A
// row that has no place there, or only in part, goes by way of the buffer.
func (j *Job[T]) leaveFused(lo, hi int) {
	out, stride := &j.Output, j.Size/4
	// A band stops just before the column where the output does, so little is copied.
	stop := (out.From + len(out.Terms)) & (stride - 1) &^ (4*j.Kernels.Lanes - 1)
	for width := 0; lo < hi; lo += width {
		workers.Checkpoint()
		if width = min(topStep, hi-lo); lo < stop {
			width = min(width, stop-lo)
		}
		var rows [4][]T
		for i := range rows {
			if at := i*stride + lo - out.From; at >= 0 && at+width <= len(out.Terms) {
				rows[i] = out.Terms[at:][:width]
			} else {
				rows[i] = j.Up[i*stride+lo:][:width]
			}
		}
		j.Kernels.InverseTop(rows[0], rows[1], rows[2], rows[3], j.Up[lo:], stride, 0, &j.inverse)
		for i, row := range rows {
			at := i*stride + lo - out.From
			if first, end := max(at, 0), min(at+width, len(out.Terms)); first < end && end-first < width {
				copy(out.Terms[first:end], row[first-at:])
			}
		}
	}
}

// scalesWhole reports whether InverseLast suits the output.
func (j *Job[T]) scalesWhole() bool {
	return j.Output.Factor.W != 0 && !j.Output.Join && len(j.Output.Terms) == j.Size && j.Output.From == 0
}

// lastFactor returns k times the inverse twiddle of a node, as InverseLast takes it.
func (t *Tree[T]) lastFactor(k backend.Twiddle[T], node int) backend.Twiddle[T] {
	if node == 0 {
		return k
	}
	return t.Modulus.Twiddle(t.Modulus.Mul(k.W, t.InverseConstant(2*node)))
}

// leaveWhole runs the top pass on columns lo to hi, and scales them as it goes.
func (j *Job[T]) leaveWhole(lo, hi int) {
	k := j.Output.Factor
	for kw := j.lastFactor(k, j.Node); lo < hi; lo += topStep {
		workers.Checkpoint()
		j.Kernels.InverseLast(j.Output.Terms[lo:], j.Up[lo:], j.Size/4, min(topStep, hi-lo), k, kw, j.Node, &j.inverse)
	}
}

// join runs the top pass on columns lo to hi, and writes them out to both halves.
func (j *Job[T]) join(lo, hi int) {
	k, stride := j.Kernels, j.Size/4
	lower, upper := j.Output.Terms[:j.Size], j.Output.Terms[j.Size:]
	whole := (len(upper) - 3*stride) &^ (k.Lanes - 1) // columns that have a place in all four rows
	for lo < hi {
		workers.Checkpoint()
		end, differences := min(lo+topStep, hi), j.Up
		if lo < whole {
			end, differences = min(end, whole), upper
		}
		for row := 0; row < j.Size && j.Output.Factor.W != 0; row += stride {
			band := j.Up[row+lo : row+end]
			j.leave(band, band)
			k.Enter(band, band, &j.Modulus)
		}
		k.InverseJoin(lower[lo:], differences[lo:], j.Up[lo:], stride, end-lo, j.Node, &j.inverse)
		for row := 0; row+lo < len(upper) && lo >= whole; row += stride {
			copy(upper[row+lo:], j.Up[row+lo:row+end])
		}
		lo = end
	}
}

// leavePartial writes out terms lo to hi of the vector at start.
func (j *Job[T]) leavePartial(start, lo, hi int) {
	vec := j.Up[start : start+j.Kernels.Lanes]
	j.leave(vec, vec)
	copy(j.Output.Terms[lo-j.Output.From:], j.Up[lo:hi])
}
