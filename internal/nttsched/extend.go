package nttsched

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/workers"
)

// Extend sets dst to the spectrum of the polynomial whose spectrum on the powers
// of a root alone is values. That is a matrix with fewer rows or as many, and is
// the start of dst or apart from it.
func (t *Transform[T]) Extend(dst, values []T, columns, goroutines int) {
	t.extend(ends[T]{a: dst, src: values}, len(values)/columns, columns, goroutines)
}

// minBlock is the fewest words that repay a sweep of their own.
const minBlock = 64 * backend.MaxLanes

// paddedRows returns the rows of the cheapest node that holds so many. A matrix
// too short for the levels within vectors gets either more rows or more columns.
func paddedRows(lanes, rows, columns int) int {
	longer, wider := columns*intmath.Log2(2*lanes), intmath.RoundUp(columns, lanes)*intmath.Log2(2*rows)
	if rows > 1 && columns <= backend.MaxInterleaved && longer < wider {
		return max(rows, 2*lanes)
	}
	return rows
}

// extend leaves out the levels that would only copy the terms, and splits each node
// of their size straight from them. A block is one such node, or enough short ones
// for a sweep. The terms wait in the last block.
func (t *Transform[T]) extend(e ends[T], rows, columns, goroutines int) {
	c := t.cosetFor(columns)
	nodeRows := min(paddedRows(c.Kernels.Lanes, rows, columns), t.size)
	blockRows := nodeRows
	for blockRows < t.size && blockRows*columns < minBlock {
		blockRows *= 2
	}
	blocks, size := t.size/blockRows, blockRows*columns
	within := workers.Count(goroutines, size/backend.WordsIn[T](ParallelBytes))
	x := extension[T]{coset: c, a: e.a, to: e.to, rows: nodeRows, columns: columns, nodes: blockRows / nodeRows, firstNode: t.node * (t.size / nodeRows)}

	done := 0
	if t.node == 0 && blockRows == rows { // the first block is the values themselves
		workers.Copy(e.a[:len(e.src)], e.src)
		workers.Copy(e.to[:len(e.from)], e.from)
		if done = 1; blocks == 1 {
			return
		}
	}
	terms, scale := e.a[len(e.a)-size:], t.Modulus.Twiddle(t.Modulus.Halve(1, intmath.Log2(rows)))
	s := sweep[T]{coset: c, table: &c.plain().inverse, up: true, width: columns, scale: scale, lastScale: scale}
	s.ends = ends[T]{a: terms[:rows*columns], src: e.src, from: e.from, reading: Reduced}
	s.run(rows, 0, 1, within)
	clear(terms[rows*columns : nodeRows*columns])
	for filled := nodeRows * columns; filled < size; filled *= 2 {
		copy(terms[filled:], terms[:filled])
	}

	if within < goroutines && blocks-done > 2 {
		x.inParallel(done, blocks-1, goroutines)
		done = blocks - 1
	}
	x.split(done, blocks, within)
}

// An extension is the blocks of a, each of so many nodes of so many rows and columns.
type extension[T backend.Word] struct {
	*coset[T]
	a                               []T
	to                              []uint64
	nodes, rows, columns, firstNode int
}

// split fills blocks lo to hi from the terms in the last one.
func (x extension[T]) split(lo, hi, goroutines int) {
	size := x.nodes * x.rows * x.columns
	s := sweep[T]{coset: x.coset, table: &x.forward, width: x.columns}
	s.src, s.reading = x.a[len(x.a)-size:], Reduced
	for i := lo; i < hi; i++ {
		if s.a = x.a[i*size:][:size]; x.to != nil {
			s.to = x.to[i*size:][:size]
		}
		s.run(x.rows, x.firstNode+i*x.nodes, x.nodes, goroutines)
	}
}

func (x extension[T]) inParallel(from, to, goroutines int) {
	workers.Ranges(goroutines, to-from, 1, func(lo, hi int) { x.split(from+lo, from+hi, 1) })
}
