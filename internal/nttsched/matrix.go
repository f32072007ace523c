package nttsched

import "github.com/butterfly/butterfly/internal/backend"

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
	s.run(t.size, node, 1, task.Goroutines)
}

// fewWords is the most that scalar code does faster than padded vectors.
const fewWords = 8

// cosetFor returns the tables of the engine that suits so many columns.
func (t *Transform[T]) cosetFor(columns int) *coset[T] {
	if columns <= backend.MaxInterleaved && columns < t.lanes && (!t.isPortable() || t.size*columns <= fewWords) {
		return t.coset
	}
	return t.together()
}
