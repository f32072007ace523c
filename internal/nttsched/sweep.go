package nttsched

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/workers"
)

// A sweep transforms each column of a row-major matrix, down the tree or up it.
//
// All the words of a row share their twiddles, so a node is just a longer run of
// words, and the passes are those of a single column. Only the leaves differ.
type sweep[T backend.Word] struct {
	*coset[T]
	ends[T]
	table *backend.Table[T]
	up    bool
	// top is the whole matrix, which has width columns.
	top   row
	width int
	// leaf is the size of the nodes where the passes stop.
	leaf   int
	layout layout
	// weights, unless nil, multiply the rows below the leaves.
	weights *backend.Table[T]
	// scale multiplies the result. Going up, lastScale is that times the twiddle of
	// the top node. Going down, zero stands for one.
	scale, lastScale backend.Twiddle[T]
}

// ends is where a sweep reads and writes. It works in a.
type ends[T backend.Word] struct {
	// src is a, or apart from it.
	a, src  []T
	reading Reading
	// from stands in for src, and to takes the result, each unless it is nil.
	from, to []uint64
}

// run sweeps a matrix of so many rows, which is a node of the table. Going down, it
// takes count such nodes in a row, if they fit a tile together.
func (s *sweep[T]) run(rows, node, count, goroutines int) {
	s.top = row{0, rows * s.width, node, count}
	s.layout, s.leaf = layoutOf(s.Kernels.Lanes, s.tile, rows, s.width)
	switch {
	case rows == 1:
		s.load(0, count*s.width)
		s.store(0, count*s.width)
	case count > 1:
		s.inTile(s.top)
	case goroutines > 1:
		shared := *s // so that only this path moves the sweep to the heap
		shared.inParallel(s.top, goroutines)
	default:
		s.depthFirst(s.top)
	}
}

// isTile reports whether nodes go through all their levels at once. The top one
// does only if it is too short for the fused passes of two levels.
func (s *sweep[T]) isTile(size int) bool {
	return size == s.leaf || size <= s.tile && size < s.top.size || size == s.top.size && size == 2*s.leaf
}

// levels returns how many to merge into the pass on a node that is no tile.
func (s *sweep[T]) levels(size int) int { return min(intmath.Log2(size)-intmath.Log2(s.leaf), 2) }

func (s *sweep[T]) depthFirst(r row) {
	if s.isTile(r.size) {
		s.inTile(r)
		return
	}
	children := r.children(s.levels(r.size))
	if !s.up {
		s.pass(r, 0, children.size)
	}
	together := children.count // longer calls start up less often
	for together > 1 && together*children.size > s.tile {
		together /= 2
	}
	for i := 0; i < children.count; i += together {
		group := children.at(i)
		group.count = together
		s.depthFirst(group)
	}
	if s.up {
		s.pass(r, 0, children.size)
	}
}

// inParallel shares the words of each pass until there are two nodes for every
// goroutine, and then shares the nodes.
func (s *sweep[T]) inParallel(r row, goroutines int) {
	if r.size == s.top.size && r.size == s.leaf {
		workers.Ranges(goroutines, s.width, bandWords, func(lo, hi int) { s.inBands(r, lo, hi) })
		return
	}
	if r.count >= 2*goroutines || s.isTile(r.size) {
		workers.Each(goroutines, r.count, func(i int) { s.depthFirst(r.at(i)) })
		return
	}
	children := r.children(s.levels(r.size))
	if s.up {
		s.inParallel(children, goroutines)
	}
	stride := children.size
	workers.Ranges(goroutines, r.count*stride, bandWords, func(lo, hi int) {
		for i := lo / stride; i*stride < hi; i++ {
			s.pass(r.at(i), max(lo-i*stride, 0), min(hi-i*stride, stride))
		}
	})
	if !s.up {
		s.inParallel(children, goroutines)
	}
}

// bandWords is how much of each of its rows a pass takes in one call.
const bandWords = 1024

// pass runs the pass of one node on words lo to hi of each of its rows.
func (s *sweep[T]) pass(r row, lo, hi int) {
	k, levels := s.Kernels, s.levels(r.size)
	stride, pass := r.size>>levels, k.Forward[levels-1]
	if s.up {
		pass = k.Inverse[levels-1]
	} else if r.node == 0 && levels == 2 {
		pass = k.ForwardRoot
	}
	for ; lo < hi; lo += bandWords {
		if lo > 0 {
			workers.Checkpoint()
		}
		switch width := min(bandWords, hi-lo); {
		case r.size == s.top.size && s.up:
			s.last(lo, width)
		case r.size == s.top.size && (s.from != nil || !s.isReady(s.a, s.src, s.reading)):
			s.first(lo, width)
		default:
			pass(s.a[r.offset+lo:], stride, width, 1, r.node, s.table)
		}
	}
}

// first runs the top pass from the input.
func (s *sweep[T]) first(lo, width int) {
	k, a, stride, node := s.Kernels, s.a[lo:], s.top.size/4, s.top.node
	switch {
	case s.from != nil && s.reading == Reduced:
		k.NarrowFirst(a, s.from[lo:], stride, width, node, s.table)
	case s.from == nil && (s.reading == Reduced || s.Modulus.TakesWords()):
		s.firstPass(s.reading)(a, s.src[lo:], stride, width, node, s.table)
	default:
		for at := lo; at < s.top.size; at += stride {
			s.load(at, at+width)
		}
		k.ForwardFirst(a, a, stride, width, node, s.table)
	}
}

// last runs the top pass to the output.
func (s *sweep[T]) last(lo, width int) {
	k, a, stride := s.Kernels, s.a[lo:], s.top.size/4
	if s.to != nil {
		k.WidenLast(s.to[lo:], a, stride, width, s.scale, s.lastScale, s.top.node, s.table)
	} else {
		k.InverseLast(a, a, stride, width, s.scale, s.lastScale, s.top.node, s.table)
	}
}

// residues returns words lo to hi of the input as residues. It uses that part of
// a, unless they can be read where they are.
func (s *sweep[T]) residues(lo, hi int) []T {
	switch a := s.a[lo:hi]; {
	case s.from == nil && s.reading == Reduced:
		return s.src[lo:hi]
	case s.from == nil:
		s.Reduce(a, s.src[lo:hi])
	case s.reading == Reduced:
		s.Narrow(a, s.from[lo:hi])
	default:
		s.NarrowWords(a, s.from[lo:hi])
	}
	return s.a[lo:hi]
}

// load brings those residues into a.
func (s *sweep[T]) load(lo, hi int) { workers.Copy(s.a[lo:hi], s.residues(lo, hi)) }

// store hands the residues in words lo to hi of a to the output.
func (s *sweep[T]) store(lo, hi int) {
	if s.to != nil {
		s.Widen(s.to[lo:hi], s.a[lo:hi])
	}
}
