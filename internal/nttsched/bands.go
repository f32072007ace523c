package nttsched

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// inBands does columns lo to hi of the leaves of a padded matrix, in pieces of
// up to half a tile.
func (s *sweep[T]) inBands(r row, lo, hi int) {
	lanes, leafRows := s.Kernels.Lanes, r.size/s.width
	room := max(s.tile/2/leafRows&^(lanes-1), lanes)
	width := min(intmath.RoundUp(hi-lo, lanes), room)
	together := min(1<<intmath.Log2(room/width), r.count)
	spare := scratch.Get[T](together * leafRows * width)
	for i := 0; i < r.count; i += together {
		group := r.at(i)
		group.count = together
		for column := lo; column < hi; column += width {
			if column > lo {
				workers.Checkpoint()
			}
			s.inBand(spare.Data, group, together*leafRows, column, min(width, hi-column))
		}
	}
	spare.Release()
}

// inBand does so many columns of the rows of some leaves.
func (s *sweep[T]) inBand(spare []T, r row, rows, column, columns int) {
	k, width, isTop := s.Kernels, intmath.RoundUp(columns, s.Kernels.Lanes), r.size == s.top.size
	b := band[T]{s.a[r.offset+column:], spare[:rows*width], rows, columns, s.width, width}
	run := columns // of words that touch
	if columns == s.width {
		run *= rows
	}
	start, end, step := r.offset+column, r.offset+r.count*r.size, max(run, s.width)
	for at := start; at < end && (s.up || isTop); at += step {
		s.load(at, at+run)
	}
	b.pad(s.interleave)
	if a, leafRows := b.padded, rows/r.count; s.up {
		s.startRows(a, a, width, rows, r.node*leafRows)
		mergeNodes(k, s.table, a, leafRows*width, width, r.node, r.count)
		if isTop {
			k.LeaveScaled(a, a, s.scale, &s.Modulus)
		}
	} else {
		if isTop {
			k.Enter(a, a, &s.Modulus)
		}
		splitNodes(k, s.table, a, leafRows*width, width, r.node, r.count)
		s.finishRows(a, width, rows, r.node*leafRows)
	}
	b.unpad(s.interleave)
	for at := start; at < end && (!s.up || isTop); at += step {
		s.store(at, at+run)
	}
}

// A band is some columns of a matrix, and their copy with rows of whole vectors.
type band[T backend.Word] struct {
	matrix, padded               []T
	rows, columns, stride, width int
}

// vectorRows returns how many rows can be copied with their padding, which must
// fall on later rows of the band.
func (b *band[T]) vectorRows() int {
	if b.columns < b.stride && b.columns < b.width {
		return 0
	}
	return max(b.rows-(b.width-1)/b.columns, 0)
}

func (b *band[T]) pad(k *backend.InterleaveKernels[T]) {
	rows := b.vectorRows()
	k.CopyRows(b.padded, b.matrix, b.width, b.stride, b.width, rows)
	clear(b.padded[rows*b.width:]) // stray words may be denormal doubles, which are slow
	for i := rows; i < b.rows; i++ {
		copy(b.padded[i*b.width:][:b.columns], b.matrix[i*b.stride:])
	}
}

func (b *band[T]) unpad(k *backend.InterleaveKernels[T]) {
	rows := b.vectorRows()
	k.CopyRows(b.matrix, b.padded, b.stride, b.width, b.width, rows)
	for i := rows; i < b.rows; i++ {
		copy(b.matrix[i*b.stride:][:b.columns], b.padded[i*b.width:])
	}
}
