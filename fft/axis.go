package fft

import (
	"slices"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/fftsched"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/scratch"
)

// An axis sees an array as matrices of n rows, and transforms their columns.
type axis struct {
	n, inner int
	// Either columns does that with k, or line takes each column on its own. A
	// short innermost axis has both, and its lines become columns if there are enough.
	k       *backend.FloatKernels
	columns *fftsched.Columns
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
	// From this length a line does as well with vectors of its own.
	const long = 128
	x, widest := axis{n: n, inner: inner, k: floats.Select(set, inner), strips: newStrips(n, inner)}, floats.Widest(set)
	if inner == 1 || !fftsched.Smooth(n) || n >= long && x.k.Lanes == 1 && widest.Lanes > 1 {
		x.line = newLine(set, n)
	} else {
		x.columns = fftsched.NewColumns(x.k, n)
	}
	if inner == 1 && n < long && fftsched.Smooth(n) {
		x.k, x.columns = widest, fftsched.NewColumns(widest, n)
	}
	return x
}

// transform works on any number of arrays. Unless there are no axes, src may be
// other memory than dst.
func (all axes) transform(dst, src []complex128, r request) {
	for i := range all {
		all[i].transform(dst, src, r)
		src, r.scale = dst, 1
	}
}

func (x *axis) transform(dst, src []complex128, r request) {
	if len(src) == x.n && x.line != nil {
		x.line.transform(dst, src, r)
		return
	}
	t, matrices := axisTasks{x, dst, src, r}, len(src)/(x.n*x.inner)
	goroutines := fftsched.Goroutines(r.limit, len(src))
	switch {
	case x.inner > 1:
		tasks := matrices * x.strips.count
		if x.columns == nil {
			goroutines, t.r.limit = fftsched.Divide(r.limit, tasks, x.n*min(x.inner, x.strips.width))
		}
		fftsched.Run(goroutines, tasks, stripTasks(t))
	case x.columns != nil && matrices >= x.k.Lanes:
		groups := newStrips(2*x.n, matrices) // a group takes twice its room
		fftsched.Run(goroutines, groups.count, groupTasks{t, groups})
	default:
		goroutines, t.r.limit = fftsched.Divide(r.limit, matrices, x.n)
		fftsched.Run(goroutines, matrices, lineTasks(t))
	}
}

type axisTasks struct {
	*axis
	dst, src []complex128
	r        request
}

type lineTasks axisTasks

// Do transforms one contiguous line.
func (t lineTasks) Do(line int) {
	t.line.transform(t.dst[line*t.n:][:t.n], t.src[line*t.n:][:t.n], t.r)
}

type groupTasks struct {
	axisTasks
	groups strips
}

// Do transforms a group of short lines as the columns of a transposed copy.
func (t groupTasks) Do(group int) {
	first, width := t.groups.at(group)
	room := scratch.Get[complex128](2 * roundUp(t.k, width) * t.n)
	transposed := &fftsched.Strip{Data: room.Data, Stride: width, Width: width}
	transpose(room.Data, width, t.src[first*t.n:], t.n, width, t.n)
	t.columns.Transform(transposed, transposed, room.Data[len(room.Data)/2:], t.r.direction, t.r.scale)
	transpose(t.dst[first*t.n:], t.n, room.Data, width, t.n, width)
	room.Release()
}

type stripTasks axisTasks

// Do transforms the columns of one strip, together or as contiguous copies.
func (t stripTasks) Do(task int) {
	column, width := t.strips.at(task % t.strips.count)
	start := task/t.strips.count*t.n*t.inner + column
	dst, src, room := t.dst[start:], t.src[start:], scratch.Get[complex128](roundUp(t.k, width)*t.n)
	if t.columns != nil {
		to, from := fftsched.Strip{Data: dst, Stride: t.inner, Width: width}, fftsched.Strip{Data: src, Stride: t.inner, Width: width}
		t.columns.Transform(&to, &from, room.Data, t.r.direction, t.r.scale)
	} else {
		transpose(room.Data, t.n, src, t.inner, t.n, width)
		for line := range slices.Chunk(room.Data[:width*t.n], t.n) {
			t.line.transform(line, line, t.r)
		}
		transpose(dst, t.inner, room.Data, t.n, width, t.n)
	}
	room.Release()
}
