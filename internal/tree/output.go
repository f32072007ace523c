package tree

import (
	"github.com/butterfly/butterfly/internal/backend"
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
func (w *walk[T]) leaveBand(stride, column, width int) {
	if width == stride {
		stride, width = w.Size, w.Size
	}
	k, out := w.Kernels, &w.Output
	for start := column; start < w.Size; start += stride {
		lo, hi := max(start, out.From), min(start+width, out.From+len(out.Terms))
		if lo >= hi {
			continue
		}
		// Partial vectors at either end are converted where they are, and copied.
		first, last := (lo+k.Lanes-1)&^(k.Lanes-1), hi&^(k.Lanes-1)
		if first < last {
			w.leave(out.Terms[first-out.From:last-out.From], w.Up[first:last])
		}
		if lo < first {
			w.leavePartial(first-k.Lanes, lo, min(first, hi))
		}
		if first <= last && last < hi {
			w.leavePartial(last, last, hi)
		}
	}
}

func (w *walk[T]) leave(dst, merged []T) {
	if w.Output.Factor.W == 0 {
		w.Kernels.Leave(dst, merged, &w.Modulus)
	} else {
		w.Kernels.LeaveScaled(dst, merged, w.Output.Factor, &w.Modulus)
	}
}

// topStep is how many columns of the top pass one call writes out.
const topStep = workers.Step / 4

// wholeColumns returns how many columns of the top pass have a place among so
// many terms in all four rows.
func (w *walk[T]) wholeColumns(terms int) int { return (terms - w.Size/4*3) &^ (w.Kernels.Lanes - 1) }

// leaveFused runs the top pass straight to the output, on as many of columns
// lo to hi as it can, and returns where it stopped.
func (w *walk[T]) leaveFused(lo, hi int) int {
	out := &w.Output
	if out.From != 0 || out.Factor.W != 0 || w.Node != 0 {
		return lo
	}
	for hi = min(hi, w.wholeColumns(len(out.Terms))); lo < hi; lo = min(lo+topStep, hi) {
		workers.Checkpoint()
		w.Kernels.InverseTop(out.Terms[lo:], w.Up[lo:], w.Size/4, min(hi-lo, topStep), 0, &w.inverse)
	}
	return lo
}

// join runs the top pass on columns lo to hi, and writes them out to both halves.
func (w *walk[T]) join(lo, hi int) {
	k, stride := w.Kernels, w.Size/4
	lower, upper := w.Output.Terms[:w.Size], w.Output.Terms[w.Size:]
	for whole := w.wholeColumns(len(upper)); lo < hi; {
		workers.Checkpoint()
		end, differences := min(lo+topStep, hi), w.Up
		if lo < whole {
			end, differences = min(end, whole), upper
		}
		for row := 0; row < w.Size && w.Output.Factor.W != 0; row += stride {
			band := w.Up[row+lo : row+end]
			w.leave(band, band)
			k.Enter(band, band, &w.Modulus)
		}
		k.InverseJoin(lower[lo:], differences[lo:], w.Up[lo:], stride, end-lo, w.Node, &w.inverse)
		for row := 0; row+lo < len(upper) && lo >= whole; row += stride {
			copy(upper[row+lo:], w.Up[row+lo:row+end])
		}
		lo = end
	}
}

// leavePartial writes out terms lo to hi of the vector at start.
func (w *walk[T]) leavePartial(start, lo, hi int) {
	vec := w.Up[start : start+w.Kernels.Lanes]
	w.leave(vec, vec)
	copy(w.Output.Terms[lo-w.Output.From:], w.Up[lo:hi])
}
