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
	// Without the last axis, an array is rows of a width. opposites has, for each, the
	// row at minus its indices.
	opposites []int32
	width     int
	widths    widths[F]
	// One term takes a real transform of that, and two are taken as a complex one.
	real    *Real[F]
	complex *Complex[F]
}

// newThin returns nil unless the array is thin, transformed along every axis, and
// large enough for its symmetry to pay for a pass.
func (p *planner[F]) newThin(shape, axes []int, scale float64) *Real[F] {
	last, n := len(shape)-1, product(shape)
	others := slices.DeleteFunc(slices.Clone(shape[:last]), func(n int) bool { return n == 1 })
	if shape[last] > 2 || len(others) == 0 || len(axes) < len(shape) || axes[last] != last {
		return nil
	}
	all, width := slices.Sorted(slices.Values(axes))[:len(others)], others[len(others)-1]
	if shape[last] == 1 && width == 2 { // halving that axis also keeps every term
		return p.newReal(others, all, scale)
	}
	// The pass is scalar, and slow on short rows. It pays where the transform is dear.
	if dear := n >= 1<<12 || roughPart(n) > 1 || shape[last] == 2 && p.portable(); !dear && width*shape[last] < 64 {
		return nil
	}
	t := &thin[F]{widths: p.widths, opposites: oppositeRows(others[:len(others)-1]), width: width}
	if p.bytes += 4 * len(t.opposites); shape[last] == 1 {
		t.real = p.newReal(others, all, scale)
	} else {
		t.complex = p.newComplex(others, all, scale)
	}
	return &Real[F]{SpectrumLen: n, matrices: 1, size: n, kept: n, halved: t, others: new(Complex[F])}
}

func oppositeRows(shape []int) []int32 {
	rows := make([]int32, 1, product(shape))
	for _, n := range slices.Backward(shape) {
		inner := rows
		for index := 1; index < n; index++ {
			for _, row := range inner {
				rows = append(rows, int32((n-index)*len(inner))+row)
			}
		}
	}
	return rows
}

func (t *thin[F]) transformReals(reals []F, spectra []number[F], arrays int, r request) {
	if t.real != nil {
		t.transformSingles(reals, spectra, arrays, r)
	} else {
		t.transformPairs(floats.Numbers[F](reals), spectra, arrays, r)
	}
}

func (t *thin[F]) transformSingles(reals []F, spectra []number[F], arrays int, r request) {
	rows := arrays * len(t.opposites)
	halves, loan := floats.Borrow[F](rows * (t.width/2 + 1))
	if reals = reals[:rows*t.width]; r.direction == backend.Forward {
		t.real.forward(halves, reals, arrays, r.limit)
		t.complete(spectra, halves, rows)
	} else {
		t.halve(halves, spectra, rows)
		t.real.inverse(reals, halves, arrays, r.limit)
	}
	loan.Release()
}

// complete sets so many whole rows from their first halves.
func (t *thin[F]) complete(spectra, halves []number[F], rows int) {
	const fewest = 32 // terms that are worth a kernel
	n, kept := t.width, t.width/2+1
	for first := 0; first < rows; first += len(t.opposites) {
		for row, other := range t.opposites {
			whole, half, opposite := spectra[(first+row)*n:][:n], halves[(first+row)*kept:][:kept], halves[(first+int(other))*kept:][:kept]
			if n-kept >= fewest {
				workers.Copy(whole, half)
				t.widths.mirror(whole[kept:], opposite[1:])
				continue
			}
			whole[0] = half[0]
			for k := 1; k < len(half); k++ {
				whole[n-k], whole[k] = opposite[k].Conj(), half[k]
			}
		}
	}
}

// halve undoes complete for the symmetric part of a spectrum, which alone has a real inverse.
func (t *thin[F]) halve(halves, spectra []number[F], rows int) {
	n, kept := t.width, t.width/2+1
	for first := 0; first < rows; first += len(t.opposites) {
		for row, other := range t.opposites {
			whole, half, opposite := spectra[(first+row)*n:][:n], halves[(first+row)*kept:][:kept], spectra[(first+int(other))*n:][:n]
			half[0] = whole[0].Add(opposite[0].Conj()).Scale(0.5)
			for k := 1; k < len(half); k++ {
				half[k] = whole[k].Add(opposite[n-k].Conj()).Scale(0.5)
			}
		}
	}
}

func (t *thin[F]) transformPairs(pairs, spectra []number[F], arrays int, r request) {
	n, rows := t.width, arrays*len(t.opposites)
	if r.direction == backend.Inverse {
		for first := 0; first < rows; first += len(t.opposites) {
			for row, other := range t.opposites {
				at, opposite := (first+row)*n, (first+int(other))*n
				tangle(pairs[at:][:n], pairs[opposite:][:n], spectra[2*at:], spectra[2*opposite:])
			}
		}
		t.complex.Transform(pairs, pairs, arrays, backend.Inverse, r.limit)
		return
	}
	tangled, loan := floats.Borrow[F](rows * n)
	t.complex.Transform(tangled, pairs, arrays, backend.Forward, r.limit)
	for first := 0; first < rows; first += len(t.opposites) {
		for row, other := range t.opposites {
			at, opposite := (first+row)*n, (first+int(other))*n
			untangle(spectra[2*at:], spectra[2*opposite:], tangled[at:][:n], tangled[opposite:][:n])
		}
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
