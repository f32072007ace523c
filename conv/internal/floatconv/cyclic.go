package floatconv

import (
	"github.com/butterfly/butterfly/conv/internal/grid"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// Cyclic sets dst to the cyclic convolution of a and b, of one length from 1.
// That is the middle of a linear one with a repeated.
func Cyclic[E floats.Number](s options.Settings, dst, a, b []E) {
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
func CyclicND[E floats.Number](s options.Settings, dst, a, b []E, shape *grid.Shape) {
	if shape.Rank < 2 {
		Cyclic(s, dst, a, b)
		return
	}
	const mostDirect = 16
	if s.Direct = s.Direct || len(a) <= mostDirect; isSafe(s, s.Direct, a, b) {
		runCyclic(s, dst, a, b, shape)
		return
	}
	repair(s, dst, a, b, func(dst, a, b []float64) { runCyclic(s, dst, a, b, shape) })
}

func runCyclic[E floats.Number](s options.Settings, dst, a, b []E, shape *grid.Shape) {
	k, n := floats.Widest(s.Backend), shape.RowLen()
	if s.Direct {
		twice, rows := repeatRows(a, n, s.Workers), len(a)/n
		shares := min(int64(len(a))*int64(len(a))/directShare, int64(rows))
		workers.Run(workers.Count(s.Workers, int(shares)), rows, cyclicSums[E]{k, *shape, dst, twice.Data, b})
		twice.Release()
		return
	}
	p := plansFor(planKey{s.Backend, s.Workers, floats.Parts[E](), *shape})
	if p.real != nil {
		x, y := scratch.GetHot[complex128](p.real.SpectrumLen()), scratch.GetHot[complex128](p.real.SpectrumLen())
		p.real.Forward(x.Data, floats.View[float64](a))
		p.real.Forward(y.Data, floats.View[float64](b))
		floats.Mul(k, x.Data, x.Data, y.Data, s.Workers)
		y.Release()
		p.real.Inverse(floats.View[float64](dst), x.Data)
		x.Release()
		return
	}
	x, y := floats.View[complex128](dst), scratch.GetHot[complex128](len(b))
	floats.Copy(dst, a, s.Workers)
	floats.Copy(y.Data, floats.View[complex128](b), s.Workers)
	p.complex.Forward(x)
	p.complex.Forward(y.Data)
	floats.Mul(k, x, x, y.Data, s.Workers)
	y.Release()
	p.complex.Inverse(x)
}

type cyclicSums[E floats.Number] struct {
	k             *backend.FloatKernels
	shape         grid.Shape
	dst, twice, b []E
}

// Do computes one row of the direct sum.
func (t cyclicSums[E]) Do(row int) {
	n, f := t.shape.RowLen(), newFilter[E](t.k)
	dst := t.dst[row*n:][:n]
	workers.Clear(dst)
	for rowB := range len(t.b) / n {
		rowA, stride := 0, 1
		for _, length := range t.shape.Lengths[1:t.shape.Rank] {
			rowA += (row/stride + length - rowB/stride%length) % length * stride
			stride *= length
		}
		f.add(dst, t.twice[2*rowA*n:][:2*n], t.b[rowB*n:][:n], n)
	}
	f.release()
}
