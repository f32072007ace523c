package floatconv

import (
	"github.com/butterfly/butterfly/conv/internal/grid"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/window"
	"github.com/butterfly/butterfly/internal/workers"
)

// Cyclic sets dst to the cyclic convolution of a and b, of one length from 1.
func Cyclic[E floats.Number](s *options.Settings, dst, a, b []E) {
	var shape grid.Shape
	shape.Add(len(a))
	CyclicND(s, dst, a, b, &shape)
}

// repeatRows returns each row of n terms twice over.
func repeatRows[E floats.Number](a []E, n, limit int) scratch.Buffer[E] {
	twice := scratch.Get[E](2 * len(a))
	for lo := 0; lo < len(a); lo += n {
		floats.Copy(twice.Data[2*lo:], a[lo:lo+n], limit)
		floats.Copy(twice.Data[2*lo+n:], a[lo:lo+n], limit)
	}
	return twice
}

// CyclicND is Cyclic along every axis of a shape.
func CyclicND[E floats.Number](s *options.Settings, dst, a, b []E, shape *grid.Shape) {
	const mostDirect = 8
	if len(a) <= mostDirect {
		clear(dst)
		addCyclic(dst, a, b, shape.Lengths[:max(shape.Rank, 1)])
		return
	}
	var e engine[E]
	e.init(s)
	switch {
	case shape.Rank < 2 && (e.onlyDirect || len(a) <= 2*mostDirect):
		twice := repeatRows(a, len(a), e.limit)
		e.linear(dst, twice.Data, b, len(a))
		twice.Release()
		return
	case e.onlyDirect:
		twice, rows := repeatRows(a, shape.RowLen(), e.limit), len(a)/shape.RowLen()
		workers.Run(e.directGoroutines(float64(rows)*e.directCost(shape.RowLen(), shape.RowLen(), rows), rows), rows, cyclicSums[E]{e, *shape, dst, twice.Data, b})
		twice.Release()
		return
	}
	normA, normB := e.norm(a), e.norm(b)
	if areTame[E](normA, normB) {
		e.cyclicTransform(dst, a, b, shape)
		return
	}
	// A term that is not finite reaches every result, so the others do not matter.
	workers.Clear(dst)
	foundA := !isFinite(normA) && e.addNonFiniteCyclic(dst, a, b, shape)
	foundB := !isFinite(normB) && e.addNonFiniteCyclic(dst, b, a, shape)
	if !foundA && !foundB {
		x, y := e.standIns(a, b)
		e.cyclicTransform(dst, x.Data, y.Data, shape)
		e.scaleBack(dst, x, y)
		x.Release()
		y.Release()
	}
}

// addCyclic is the definition, for few terms.
func addCyclic[E floats.Number](dst, a, b []E, lengths []int) {
	inner, n := lengths[:len(lengths)-1], max(lengths[len(lengths)-1], 1)
	size := 1
	for _, length := range inner {
		size *= length
	}
	for i := range n {
		for j, k := 0, i; j < n; j, k = j+1, k+1 {
			if k == n {
				k = 0
			}
			if size == 1 {
				dst[k] += a[i] * b[j]
			} else {
				addCyclic(dst[k*size:], a[i*size:], b[j*size:], inner)
			}
		}
	}
}

// addNonFiniteCyclic adds the products with the terms of a that are not finite,
// and reports whether there are any.
func (e *engine[E]) addNonFiniteCyclic(dst, a, b []E, shape *grid.Shape) bool {
	const mostOneByOne = 4
	x := e.findNonFinite(a)
	defer x.places.Release()
	switch {
	case x.nans > 0:
		fillWithNaN(dst)
	case x.infinities() > mostOneByOne:
		var gapless grid.Box
		gapless.Add(len(b), 1)
		counter := e.counter()
		x.count(dst, b, &gapless, func(dst, a, b []float64) { counter.cyclicTransform(dst, a, b, shape) })
	default:
		for _, i := range x.places.Data {
			part, rest := grid.Part{Boundary: grid.Periodic}, int(i)
			for _, n := range shape.Lengths[:shape.Rank] {
				part.Add(n, -(rest % n), n)
				rest /= n
			}
			rotated := grid.Take(b, &part)
			e.addTap(dst, rotated.Data, a[i:i+1], 0)
			rotated.Release()
		}
	}
	return len(x.places.Data) > 0
}

// cyclicTransform needs tame inputs. One axis is the middle of a linear convolution
// with a repeated. Several are transformed at their own lengths, as that would
// double each.
func (e *engine[E]) cyclicTransform(dst, a, b []E, shape *grid.Shape) {
	if shape.Rank > 1 {
		if axis, length := worthPadding(shape); length > 0 {
			e.cyclicPadded(dst, a, b, shape, axis, length)
		} else {
			recentPlans[E]().get(planKey{e.set, e.limit, *shape}).convolve(dst, a, b)
		}
		return
	}
	n, twice := len(a), repeatRows(a, len(a), e.limit)
	e.run(e.choose(window.Window{LenA: 2*n - 1, LenB: n, From: n - 1, N: n}), dst, twice.Data[1:], b, n-1, true)
	twice.Release()
}

type cyclicSums[E floats.Number] struct {
	e             engine[E]
	shape         grid.Shape
	dst, twice, b []E
}

// Do computes one row of the direct sum.
func (t cyclicSums[E]) Do(row int) {
	var f filter[E]
	n := t.shape.RowLen()
	f.init(&t.e, n)
	for lo := 0; lo < n; lo += tileResults {
		f.begin(floats.Clip(t.dst[row*n:][:n], lo, lo+tileResults))
		for rowB := range len(t.b) / n {
			f.add(t.twice[2*rowDifference(&t.shape, row, rowB)*n:][:2*n], t.b[rowB*n:][:n], n+lo)
		}
		f.end()
	}
	f.room.Release()
}

// rowDifference returns the row whose indices are those of x less those of y, each
// modulo its axis.
func rowDifference(shape *grid.Shape, x, y int) (row int) {
	stride := 1
	for _, length := range shape.Lengths[1:shape.Rank] {
		row += (x/stride + length - y/stride%length) % length * stride
		stride *= length
	}
	return row
}
