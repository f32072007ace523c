package nttsched

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// A layout is the way that a sweep does the levels whose halves are not whole vectors.
type layout uint8

const (
	oneColumn layout = iota // within vectors
	narrow                  // the same, on a copy with its columns apart
	aligned                 // there are none, as a row is whole vectors
	padded                  // on a copy whose rows are
)

// layoutOf returns the layout of a matrix, and the size of its leaves. A padded
// matrix is one leaf or at least four.
func layoutOf(lanes, tile, rows, width int) (layout, int) {
	switch {
	case width == 1 && rows >= 2*lanes:
		return oneColumn, lanes
	case width&(lanes-1) == 0 && width <= tile:
		return aligned, width
	case width <= backend.MaxInterleaved && rows >= 2*lanes:
		return narrow, lanes * width
	}
	leafRows := 4
	for leafRows*width&(lanes-1) != 0 {
		leafRows *= 2
	}
	if rows < 4*leafRows {
		leafRows = rows
	}
	return padded, leafRows * width
}

// inTile takes nodes through all their levels. Between the leaves and the
// caller they hold residues, and so does the top node at its other end.
func (s *sweep[T]) inTile(r row) {
	k, lo, hi := s.Kernels, r.offset, r.offset+r.count*r.size
	a, isTop := s.a[lo:hi], r.size == s.top.size
	switch {
	case s.layout == padded && isTop:
		s.inBands(r, 0, s.width)
	case s.up:
		s.mergeLeaves(s.leavesOf(r))
		if r.size > s.leaf {
			mergeNodes(k, s.table, a, r.size, s.leaf, r.node, r.count)
		}
		if isTop {
			k.LeaveScaled(a, a, s.scale, &s.Modulus)
			s.store(lo, hi)
		}
	default:
		if isTop {
			k.Enter(a, s.residues(lo, hi), &s.Modulus)
		}
		if r.node == 0 && r.count == 1 && r.size > s.leaf && tileLevels(&k.Class, r.size, s.leaf) == 2 {
			r = r.children(2)
			k.ForwardRoot(a, r.size, r.size, 1, 0, s.table)
		}
		splitNodes(k, s.table, a, r.size, s.leaf, r.node, r.count)
		s.splitLeaves(s.leavesOf(r))
	}
	if !isTop {
		workers.Checkpoint()
	}
}

func (s *sweep[T]) leavesOf(r row) row {
	return r.children(intmath.Log2(r.size) - intmath.Log2(s.leaf))
}

// splitLeaves takes leaves from forward values to the output.
func (s *sweep[T]) splitLeaves(r row) {
	k, lo, hi := s.Kernels, r.offset, r.offset+r.count*r.size
	switch a := s.a[lo:hi]; {
	case s.layout == padded:
		s.inBands(r, 0, s.width)
		return
	case s.layout == oneColumn && s.to != nil && s.scale.W == 0:
		k.WidenLanes(s.to[lo:hi], a, r.node, s.table)
		return
	case s.layout == oneColumn:
		s.splitColumn(a, r.node)
	case s.layout == narrow:
		s.inColumns(a, a, r.node)
	default:
		s.finishRows(a, s.width, r.count, r.node)
	}
	s.store(lo, hi)
}

// mergeLeaves takes leaves from the input to inverse values.
func (s *sweep[T]) mergeLeaves(r row) {
	k, lo, hi := s.Kernels, r.offset, r.offset+r.count*r.size
	switch a, fuses := s.a[lo:hi], s.layout == oneColumn && s.weights == nil; {
	case fuses && s.from != nil && s.reading == Reduced:
		k.NarrowLanes(a, s.from[lo:hi], r.node, s.table)
	case fuses && s.from == nil && s.reading != Reduced && s.Modulus.TakesWords():
		k.InverseWords(a, s.src[lo:hi], r.node, s.table)
	case s.layout == oneColumn:
		s.mergeColumn(a, s.residues(lo, hi), r.node)
	case s.layout == narrow:
		s.inColumns(a, s.residues(lo, hi), r.node)
	case s.layout == aligned:
		s.startRows(a, s.residues(lo, hi), s.width, r.count, r.node)
	default:
		s.inBands(r, 0, s.width)
	}
}

// splitColumn takes nodes of one vector from forward values to residues.
func (s *sweep[T]) splitColumn(a []T, node int) {
	k := s.Kernels
	k.ForwardLanes(a, a, node, s.table)
	if s.weights != nil {
		k.Weigh(a, a, node*k.Lanes, s.weights)
	} else if s.scale.W != 0 {
		k.Scale(a, a, s.scale, &s.Modulus)
	}
}

// mergeColumn takes them from residues to inverse values.
func (s *sweep[T]) mergeColumn(a, src []T, node int) {
	k := s.Kernels
	if s.weights != nil {
		k.Weigh(a, src, node*k.Lanes, s.weights)
		src = a
	}
	k.InverseLanes(a, src, node, s.table)
}

// finishRows is splitColumn for nodes of one row of whole vectors.
func (s *sweep[T]) finishRows(a []T, width, rows, node int) {
	k := s.Kernels
	k.Finish(a, a, &s.Modulus)
	if s.weights != nil {
		k.WeighRows(a, a, width, rows, node, s.weights)
	} else if s.scale.W != 0 {
		k.Scale(a, a, s.scale, &s.Modulus)
	}
}

// startRows is mergeColumn for those.
func (s *sweep[T]) startRows(a, src []T, width, rows, node int) {
	if s.weights != nil {
		s.Kernels.WeighRows(a, src, width, rows, node, s.weights)
		src = a
	}
	if !s.isReady(a, src, Reduced) {
		s.Kernels.Enter(a, src, &s.Modulus)
	}
}

// inColumns does the leaves of a narrow matrix, from src to a.
func (s *sweep[T]) inColumns(a, src []T, node int) {
	lanes, rows := s.Kernels.Lanes, len(a)/s.width
	for rows*s.width > s.tile/2 && rows > 2*lanes { // which leaves the tile its place in the cache
		rows /= 2
	}
	spare := scratch.Get[T](rows * s.width)
	for lo, columns := 0, spare.Data; lo < len(a); lo, node = lo+len(columns), node+rows>>intmath.Log2(lanes) {
		s.interleave.Separate[s.width](src[lo:][:len(columns)], columns, rows)
		for at := 0; at < len(columns); at += rows {
			if column := columns[at:][:rows]; s.up {
				s.mergeColumn(column, column, node)
			} else {
				s.splitColumn(column, node)
			}
		}
		s.interleave.Interleave[s.width](a[lo:][:len(columns)], columns, rows)
	}
	spare.Release()
}
