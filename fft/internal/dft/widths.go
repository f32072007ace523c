package dft

import (
	"iter"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/workers"
)

// widths lists the kernels of a back end, widest first. The last have one lane.
type widths[F floats.Real] []*kernels[F]

// upTo returns the widest kernels with at most so many lanes ≥ 1.
func (all widths[F]) upTo(lanes int) *kernels[F] {
	for all[0].Lanes > lanes {
		all = all[1:]
	}
	return all[0]
}

// portable reports whether the kernels are those in Go alone.
func (all widths[F]) portable() bool { return len(all) == 1 }

// hasPass reports whether one straight-line pass transforms a column of n terms.
func (all widths[F]) hasPass(n int) bool { return n <= backend.MaxRadix && all.upTo(1).Pass[n] != nil }

// transpose turns the rows of src into the columns of dst. Where whole vectors do
// not cover a side, the last ones start early.
func (all widths[F]) transpose(dst, src []number[F], dstRow, srcRow, rows, columns int) {
	const most = 256 // rows or columns, which keeps a call short even if each is on a page of its own
	k := all.upTo(min(rows, columns))
	for r, height := range runs(rows, k.Lanes, most) {
		for c, width := range runs(columns, k.Lanes, most) {
			workers.Checkpoint()
			k.Transpose(dst[c*dstRow+r:], src[r*srcRow+c:], dstRow, srcRow, height, width)
		}
	}
}

// mirror fills dst, which is at least a vector, with the conjugates of the first terms
// of src, last first.
func (all widths[F]) mirror(dst, src []number[F]) {
	k := all[0]
	for start, length := range runs(len(dst), k.Lanes, workers.Step) {
		workers.Checkpoint()
		k.Mirror(dst[start:], src, k.Lanes, len(dst)-start-k.Lanes, -k.Lanes, length>>intmath.Log2(k.Lanes))
	}
}

// runs covers n ≥ lanes places with runs of whole vectors, of a length up to most.
// It gives the start and the length of each.
func runs(n, lanes, most int) iter.Seq2[int, int] {
	return func(yield func(start, length int) bool) {
		for done := 0; done < n; {
			length := max(min(n-done, most)&^(lanes-1), lanes)
			if !yield(min(done, n-length), length) {
				return
			}
			done += length
		}
	}
}
