package fft

import (
	"slices"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/radix"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// An axis sees an array as matrices of n rows, and transforms their columns.
type axis struct {
	n, inner int
	// Either columns does that with k, or line takes each column on its own.
	k       *backend.FloatKernels
	columns *radix.Columns
	line    line
	strips  strips
}

// axes lists those that are longer than 1, innermost first.
type axes []axis

// newAxes returns the axes of an array whose entries have inner terms each.
func newAxes(set *backend.Set, shape []int, inner int) (all axes) {
	for _, n := range slices.Backward(shape) {
		if n > 1 {
			all = append(all, newAxis(set, n, inner))
		}
		inner *= n
	}
	return all
}

func newAxis(set *backend.Set, n, inner int) axis {
	x := axis{n: n, inner: inner, k: backend.SelectFloats(set, inner), strips: newStrips(n, inner)}
	// A long line has vectors of its own, which beat narrow columns.
	const long = 256
	if narrow := x.k.Lanes < set.Floats[0].Lanes; inner == 1 || !radix.Smooth(n) || narrow && n >= long {
		x.line = newLine(set, n)
	} else {
		x.columns = radix.NewColumns(x.k, n)
	}
	return x
}

// transform works on any number of arrays.
func (all axes) transform(a []complex128, r request) {
	for i := range all {
		all[i].transform(a, r)
		r.scale = 1
	}
}

func (x *axis) transform(a []complex128, r request) {
	switch {
	case len(a) == x.n && x.line != nil:
		x.line.transform(a, a, r)
	case x.inner == 1:
		lines := len(a) / x.n
		goroutines, perTask, each := r.amongLines(lines, x.n)
		workers.Run(goroutines, ceilDiv(lines, perTask), lineTasks{x, a, perTask * x.n, each})
	default:
		tasks := len(a) / (x.n * x.inner) * x.strips.count
		goroutines, perTask, each := r.amongLines(tasks, x.n*min(x.inner, x.strips.width))
		workers.Run(goroutines, ceilDiv(tasks, perTask), stripTasks{x, a, tasks, perTask, each})
	}
}

type lineTasks struct {
	*axis
	a     []complex128
	terms int // in a task
	r     request
}

// Do transforms a few lines.
func (t lineTasks) Do(task int) {
	for lo := task * t.terms; lo < min((task+1)*t.terms, len(t.a)); lo += t.n {
		t.line.transform(t.a[lo:lo+t.n], t.a[lo:lo+t.n], t.r)
	}
}

type stripTasks struct {
	*axis
	a              []complex128
	total, perTask int
	r              request
}

// Do transforms a few strips.
func (t stripTasks) Do(task int) {
	for i := task * t.perTask; i < min((task+1)*t.perTask, t.total); i++ {
		column, width := t.strips.at(i % t.strips.count)
		strip := radix.Strip{Data: t.a[i/t.strips.count*t.n*t.inner+column:], Stride: t.inner, Width: width}
		room := scratch.Get[complex128](roundUp(t.k, width) * t.n)
		if t.columns != nil {
			t.columns.Transform(strip, room.Data, t.r.direction, t.r.scale)
		} else {
			t.asLines(strip, room.Data)
		}
		room.Release()
	}
}

// asLines transforms the columns of a strip through contiguous copies.
func (t stripTasks) asLines(s radix.Strip, lines []complex128) {
	for row := range t.n {
		for column, z := range s.Data[row*s.Stride:][:s.Width] {
			lines[column*t.n+row] = z
		}
	}
	for line := range slices.Chunk(lines[:s.Width*t.n], t.n) {
		t.line.transform(line, line, t.r)
	}
	for row := range t.n {
		for column := range s.Width {
			s.Data[row*s.Stride+column] = lines[column*t.n+row]
		}
	}
}
