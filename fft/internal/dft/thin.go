package dft

import (
	"slices"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/workers"
)

// A thin array ends in a halved axis of one or two terms, so its spectrum is kept
// whole, and the symmetry lies in the other axes.
type thin[F floats.Real] struct {
	// Without the last axis, an array is rows of a width. They have a shape.
	shape       []int
	rows, width int
	widths      widths[F]
	// One term takes a real transform of that, and two are taken as a complex one.
	real    *Real[F]
	complex *Complex[F]
}

// newThin returns nil unless the array is thin, and transformed along every axis.
func (p *planner[F]) newThin(shape, axes []int, scale float64) *thin[F] {
	last := len(shape) - 1
	others := slices.DeleteFunc(slices.Clone(shape[:last]), func(n int) bool { return n == 1 })
	if shape[last] > 2 || len(others) == 0 || len(axes) < len(shape) || axes[last] != last {
		return nil
	}
	all := slices.Sorted(slices.Values(axes))[:len(others)]
	t := &thin[F]{widths: p.widths, shape: others[:len(others)-1], width: others[len(others)-1]}
	if t.rows = product(t.shape); shape[last] == 1 {
		t.real = p.newReal(others, all, scale)
	} else {
		t.complex = p.newComplex(others, all, scale)
	}
	return t
}

// opposite returns the row at minus the indices of another, in its own array.
func (t *thin[F]) opposite(row int) int {
	if row < t.rows && len(t.shape) == 1 && row > 0 {
		return t.rows - row
	}
	opposite, stride := 0, 1
	for _, n := range slices.Backward(t.shape) {
		if index := row % n; index > 0 {
			opposite += (n - index) * stride
		}
		row, stride = row/n, stride*n
	}
	return opposite + row*stride
}

func (t *thin[F]) transformReals(reals []F, spectra []number[F], arrays int, r request) {
	if t.real != nil {
		t.transformSingles(reals, spectra, arrays, r)
	} else {
		t.transformPairs(floats.Numbers[F](reals), spectra, arrays, r)
	}
}

func (t *thin[F]) transformSingles(reals []F, spectra []number[F], arrays int, r request) {
	n, kept := t.width, t.width/2+1
	halves, loan := floats.Borrow[F](arrays * t.rows * kept)
	if reals = reals[:arrays*t.rows*n]; r.direction == backend.Forward {
		t.real.forward(halves, reals, arrays, r.limit)
	}
	for row := range arrays * t.rows {
		half, whole, other := halves[row*kept:][:kept], spectra[row*n:][:n], t.opposite(row)
		if r.direction == backend.Forward {
			workers.Copy(whole, half)
			t.widths.mirror(whole[kept:], halves[other*kept+1:])
			continue
		}
		// Only the symmetric part of a spectrum has a real inverse.
		mirror := spectra[other*n:][:n]
		half[0] = whole[0].Add(mirror[0].Conj()).Scale(0.5)
		for k := 1; k < len(half); k++ {
			half[k] = whole[k].Add(mirror[n-k].Conj()).Scale(0.5)
		}
	}
	if r.direction == backend.Inverse {
		t.real.inverse(reals, halves, arrays, r.limit)
	}
	loan.Release()
}

func (t *thin[F]) transformPairs(pairs, spectra []number[F], arrays int, r request) {
	n := t.width
	if r.direction == backend.Inverse {
		for row := range arrays * t.rows {
			other := t.opposite(row)
			tangle(pairs[row*n:][:n], pairs[other*n:][:n], spectra[2*row*n:], spectra[2*other*n:])
		}
		t.complex.Transform(pairs, pairs, arrays, backend.Inverse, r.limit)
		return
	}
	tangled, loan := floats.Borrow[F](arrays * t.rows * n)
	t.complex.Transform(tangled, pairs, arrays, backend.Forward, r.limit)
	for row := range arrays * t.rows {
		other := t.opposite(row)
		untangle(spectra[2*row*n:], spectra[2*other*n:], tangled[row*n:][:n], tangled[other*n:][:n])
	}
	loan.Release()
}

// untangle takes the first half of a row, and the terms at minus its indices in the
// opposite row. It gives the sum and the difference of the spectra of the two parts.
func untangle[F floats.Real](dst, dstOpposite, src, opposite []number[F]) {
	for k, minus := 0, 0; k <= len(src)/2; k, minus = k+1, len(src)-1-k {
		x, y := src[k].Scale(0.5), opposite[minus].Scale(0.5)
		a, b := x.Add(y.Conj()), number[F]{Re: x.Im + y.Im, Im: y.Re - x.Re}
		sum, difference := a.Add(b), a.Sub(b)
		dst[2*k], dst[2*k+1], dstOpposite[2*minus], dstOpposite[2*minus+1] = sum, difference, sum.Conj(), difference.Conj()
	}
}

// tangle undoes untangle for the symmetric part of a spectrum, but for a factor of 2.
func tangle[F floats.Real](dst, dstOpposite, src, opposite []number[F]) {
	for k, minus := 0, 0; k <= len(dst)/2; k, minus = k+1, len(dst)-1-k {
		sum, difference := src[2*k].Add(opposite[2*minus].Conj()), src[2*k+1].Add(opposite[2*minus+1].Conj())
		a, b := sum.Add(difference).Scale(0.5), sum.Sub(difference).Scale(0.5)
		dst[k], dstOpposite[minus] = number[F]{Re: a.Re - b.Im, Im: a.Im + b.Re}, number[F]{Re: a.Re + b.Im, Im: b.Re - a.Im}
	}
}
