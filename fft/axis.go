package fft

import (
	"slices"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/radix"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// An axis sees an array as matrices of n rows, and transforms their columns.
type axis struct {
	n, inner int
	// Either columns does that with k, or line takes each column on its own. A
	// short innermost axis has both, and its lines become columns if there are enough.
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
	const short = 64
	if inner == 1 && n < short && radix.Smooth(n) {
		x.k = set.Floats[0]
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
	a := floats.Clip(t.a, task*t.terms, (task+1)*t.terms)
	if t.columns != nil && len(a) >= t.n*t.k.Lanes {
		t.asColumns(a)
		return
	}
	for lo := 0; lo < len(a); lo += t.n {
		t.line.transform(a[lo:lo+t.n], a[lo:lo+t.n], t.r)
	}
}

// asColumns transforms at least Lanes short lines through a transposed copy.
func (t lineTasks) asColumns(a []complex128) {
	groups := newStrips(2*t.n, len(a)/t.n)
	for group := range groups.count {
		first, width := groups.at(group)
		lines, room := a[first*t.n:], scratch.Get[complex128](2*roundUp(t.k, width)*t.n)
		transpose(room.Data, width, lines, t.n, width, t.n)
		t.columns.Transform(&radix.Strip{Data: room.Data, Stride: width, Width: width}, room.Data[len(room.Data)/2:], t.r.direction, t.r.scale)
		transpose(lines, t.n, room.Data, width, t.n, width)
		room.Release()
	}
}

// transpose turns the rows of src into the columns of dst. One side is narrow,
// and the inner loop runs along it.
func transpose(dst []complex128, dstStride int, src []complex128, srcStride, rows, columns int) {
	if columns <= rows {
		for row := range rows {
			for column, z := range src[row*srcStride:][:columns] {
				dst[column*dstStride+row] = z
			}
		}
		return
	}
	for column := range columns {
		out := dst[column*dstStride:][:rows]
		for row := range out {
			out[row] = src[row*srcStride+column]
		}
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
		strip := &radix.Strip{Data: t.a[i/t.strips.count*t.n*t.inner+column:], Stride: t.inner, Width: width}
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
func (t stripTasks) asLines(s *radix.Strip, lines []complex128) {
	transpose(lines, t.n, s.Data, s.Stride, t.n, s.Width)
	for line := range slices.Chunk(lines[:s.Width*t.n], t.n) {
		t.line.transform(line, line, t.r)
	}
	transpose(s.Data, s.Stride, lines, t.n, s.Width, t.n)
}
