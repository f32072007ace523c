package floatconv

import (
	"github.com/butterfly/butterfly/conv/internal/grid"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// Cyclic sets dst to the cyclic convolution of a and b, of one length from 1.
// That is the middle of a linear one with a repeated.
func Cyclic[E floats.Number](s *options.Settings, dst, a, b []E) {
	twice := repeatRows(a, len(a), s.Workers)
	Linear(s, dst, twice.Data, b, len(a))
	twice.Release()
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

// CyclicND is Cyclic along every axis of a shape. Padding would double each
// axis, so it transforms at the exact lengths.
func CyclicND[E floats.Number](s *options.Settings, dst, a, b []E, shape *grid.Shape) {
	if shape.Rank < 2 {
		Cyclic(s, dst, a, b)
		return
	}
	const mostDirect = 16
	var e engine[E]
	e.init(s)
	if e.onlyDirect || len(a) <= mostDirect {
		twice, rows := repeatRows(a, shape.RowLen(), e.limit), len(a)/shape.RowLen()
		workers.Run(e.directGoroutines(float64(len(a))*float64(len(a)), rows), rows, cyclicSums[E]{e, *shape, dst, twice.Data, b})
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

// addNonFiniteCyclic adds the products with the terms of a that are not finite,
// and reports whether there are any.
func (e *engine[E]) addNonFiniteCyclic(dst, a, b []E, shape *grid.Shape) bool {
	const mostOneByOne = 4
	x, n := e.findNonFinite(a), shape.RowLen()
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
			for row := range len(dst) / n {
				out, terms, column := dst[row*n:][:n], b[rowDifference(shape, row, int(i)/n)*n:][:n], int(i)%n
				addByRows(out, terms, a[i:i+1], -column)
				addByRows(out, terms, a[i:i+1], n-column)
			}
		}
	}
	return len(x.places.Data) > 0
}

// cyclicTransform needs tame inputs.
func (e *engine[E]) cyclicTransform(dst, a, b []E, shape *grid.Shape) {
	recentPlans[E]().get(planKey{e.set, e.limit, *shape}).convolve(dst, a, b)
}

type cyclicSums[E floats.Number] struct {
	e             engine[E]
	shape         grid.Shape
	dst, twice, b []E
}

// Do computes one row of the direct sum.
func (t cyclicSums[E]) Do(row int) {
	n, f := t.shape.RowLen(), t.e.newFilter()
	dst := t.dst[row*n:][:n]
	workers.Clear(dst)
	for rowB := range len(t.b) / n {
		f.add(dst, t.twice[2*rowDifference(&t.shape, row, rowB)*n:][:2*n], t.b[rowB*n:][:n], n)
	}
	f.release()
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
