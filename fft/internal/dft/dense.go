package dft

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/fftsched"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/intmath"
)

// A dense line pairs term j with term n-j, and takes the sums with the cosines and the
// sines as a product with a matrix. That is one call and needs no scratch, which up to
// some length is worth n² steps.

// denseKernels returns those for a line of n > 1 terms of so many parts.
func (all widths[F]) denseKernels(n, parts int) *kernels[F] { return all.upTo(max(n/2*parts/2, 1)) }

func (p *planner[F]) newDense(n int, scale float64) *short[F] {
	k := p.denseKernels(n, 2)
	b := batcher[F]{Direct: Direct[F]{Kernel: k.Dense}}
	return (&short[F]{b, b}).with(p.denseTwiddles(k, n, scale))
}

func (p *planner[F]) newRealDense(n int, scale float64) *short[F] {
	k, s := p.denseKernels(n, 1), new(short[F])
	s[backend.Forward].Kernel, s[backend.Inverse].Kernel = k.FromRealDense, k.ToRealDense
	return s.with(p.denseTwiddles(k, n, 2*scale))
}

// denseTwiddles gives both directions the same table.
func (p *planner[F]) denseTwiddles(k *kernels[F], n int, scale float64) bothWays[F] {
	size := backend.DenseSize{Lower: n / 2, Upper: n - n/2, Row: intmath.RoundUp(n/2+1, k.Lanes)}
	table, circle := p.table(size.Lower*size.Row), fftsched.NewCircle(n)
	for j := 1; j <= size.Lower; j++ {
		for column, power := 0, 0; column < size.Row; column, power = column+1, power+j {
			if power >= n {
				power -= n
			}
			w := circle.At(power)
			if 2*j == n { // it is paired with itself
				w /= 2
			}
			table = append(table, backend.Round[F](w))
		}
	}
	t := p.twiddles(0, scale)
	for d := range t {
		t[d].Table, t[d].DenseSize = table, size
	}
	return t
}

// A denseIfFew leaves to another method the batches that make up for its scratch.
type denseIfFew[F floats.Real] struct {
	dense *short[F]
	// One of these is set.
	complex axis[F]
	real    realAxis[F]
}

const fewLines = 3

func (l *denseIfFew[F]) transform(dst, src []number[F], lines int, r request) {
	if lines <= fewLines {
		l.dense.transform(dst, src, lines, r)
	} else {
		l.complex.transform(dst, src, lines, r)
	}
}

func (l *denseIfFew[F]) transformReals(reals []F, spectra []number[F], lines int, r request) {
	if lines <= fewLines {
		l.dense.transformReals(reals, spectra, lines, r)
	} else {
		l.real.transformReals(reals, spectra, lines, r)
	}
}
