package nttsched

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/workers"
)

// Task is a transform of each column of a row-major matrix.
type Task struct {
	Columns, Goroutines int
	Reading             Reading
	// Reversed has the terms in bit-reversed order, and the values in natural order.
	Inverse, Reversed bool
}

// Run does a task from src to dst.
func (t *Transform[T]) Run(dst, src []T, task Task) { t.run(ends[T]{a: dst, src: src}, task) }

// run gets the reversed orders from the symmetry of the Fourier matrix: the
// transpose of splitting is merging with the same twiddles. That would put a
// shift on the values, so it weighs the terms instead.
func (t *Transform[T]) run(e ends[T], task Task) {
	e.reading = task.Reading
	c, node := t.cosetFor(task.Columns), t.node
	s := sweep[T]{coset: c, ends: e, width: task.Columns, up: task.Inverse != task.Reversed}
	tables := c.twiddles
	if task.Reversed {
		tables, node = c.plain(), 0
	}
	if task.Inverse {
		s.table, s.scale, s.lastScale = &tables.inverse, t.scale, t.lastScale
	} else if s.table = &tables.forward; s.up {
		s.scale, s.lastScale = t.Modulus.One, t.Modulus.One
	}
	if node != t.node && task.Inverse {
		s.weights = c.inverseWeights()
	} else if node != t.node {
		s.weights = c.weights()
	}
	s.run(t.size, node, task.Goroutines)
}

// cosetFor returns the tables of the engine that suits so many columns. Padding
// to a vector is faster than scalar code for all but a few words.
func (t *Transform[T]) cosetFor(columns int) *coset[T] {
	const fewWords = 8
	if columns <= backend.MaxInterleaved && columns < t.together.Kernels.Lanes && (t.interleave.Lanes > 1 || t.size*columns <= fewWords) {
		return t.coset
	}
	return t.together
}

// Extend sets dst to the spectrum of the polynomial whose spectrum on the powers
// of a root alone is values. That is a matrix with fewer rows or as many, and is
// the start of dst or apart from it.
func (t *Transform[T]) Extend(dst, values []T, columns, goroutines int) {
	t.extend(ends[T]{a: dst, src: values}, len(values)/columns, columns, goroutines)
}

// minBlock is the fewest words that repay a sweep of their own.
const minBlock = 64 * backend.MaxLanes

// extend leaves out the levels that would only copy the terms: each node of their
// size is a block that it splits straight from them. They wait in the last block.
func (t *Transform[T]) extend(e ends[T], rows, columns, goroutines int) {
	c, blockRows := t.cosetFor(columns), rows
	for blockRows < t.size && blockRows*columns < minBlock {
		blockRows *= 2
	}
	blocks, size := t.size/blockRows, blockRows*columns
	within := workers.Count(goroutines, size/backend.WordsIn[T](ParallelBytes))
	x := extension[T]{coset: c, a: e.a, to: e.to, rows: blockRows, columns: columns, firstNode: t.node * blocks}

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
	s.run(rows, 0, within)
	workers.Clear(terms[rows*columns:])

	if within < goroutines && blocks-done > 2 {
		x.inParallel(done, blocks-1, goroutines)
		done = blocks - 1
	}
	x.split(done, blocks, within)
}

// An extension is the blocks of a, each of so many rows and columns.
type extension[T backend.Word] struct {
	*coset[T]
	a                        []T
	to                       []uint64
	rows, columns, firstNode int
}

// split fills blocks lo to hi from the terms in the last one.
func (x extension[T]) split(lo, hi, goroutines int) {
	size := x.rows * x.columns
	s := sweep[T]{coset: x.coset, table: &x.forward, width: x.columns}
	s.src, s.reading = x.a[len(x.a)-size:], Reduced
	for i := lo; i < hi; i++ {
		if s.a = x.a[i*size:][:size]; x.to != nil {
			s.to = x.to[i*size:][:size]
		}
		s.run(x.rows, x.firstNode+i, goroutines)
	}
}

func (x extension[T]) inParallel(from, to, goroutines int) {
	workers.Ranges(goroutines, to-from, 1, func(lo, hi int) { x.split(from+lo, from+hi, 1) })
}
