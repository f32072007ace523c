package fftsched

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/floats"
)

// zeros is what kernels read for a vector of zeros.
var zeros [8]float64

// realPart returns where the real part of number i lies among the parts of cells.
func realPart(i, lanes int) int { return 2*i - i&(lanes-1) }

// load fills cells[lo:hi], which are whole, from the terms of a polynomial.
func (j *job[F]) load(cells []backend.Complex[F], terms []F, lo, hi int) {
	lanes, parts := j.k.Lanes, floats.Reals(cells[lo:hi])
	if j.parts == 1 {
		j.loadPlane(parts, floats.Clip(terms, lo, hi), hi-lo)
		j.loadPlane(parts[lanes:], floats.Clip(terms, len(cells)+lo, len(cells)+hi), hi-lo)
		return
	}
	numbers := floats.Clip(floats.Numbers[F](terms), lo, hi)
	whole := len(numbers) &^ (lanes - 1)
	j.k.Unzip(cells[lo:lo+whole], numbers)
	clear(parts[2*whole:])
	for i, z := range numbers[whole:] {
		parts[2*whole+i], parts[2*whole+lanes+i] = z.Re, z.Im
	}
}

// loadPlane fills every other vector of plane with n values: reals, then zeros.
func (j *job[F]) loadPlane(plane, reals []F, n int) {
	k, lanes := j.k, j.k.Lanes
	whole := len(reals) &^ (lanes - 1)
	if whole > 0 {
		k.Move(plane, reals, 2*lanes, lanes, k.Vectors(whole))
	}
	if whole < n {
		k.Move(plane[2*whole:], floats.View[F](zeros[:])[:lanes], 2*lanes, 0, k.Vectors(n-whole))
		copy(plane[2*whole:], reals[whole:])
	}
}

// store writes what merged[lo:hi] holds of dst.
func (j *job[F]) store(lo, hi int) {
	j.storeTerms(j.from, 0, lo, hi)
	if j.parts == 1 {
		j.storeTerms(j.from-len(j.merged), j.k.Lanes, lo, hi)
	}
}

// storeTerms takes real terms from the plane at an offset, or complex ones whole.
// The first term of dst has index from.
func (j *job[F]) storeTerms(from, plane, lo, hi int) {
	k, lanes, size := j.k, j.k.Lanes, j.parts
	lo, hi = max(lo, from), min(hi, from+len(j.dst)>>(size-1))
	for lo < hi {
		out, parts := j.dst[(lo-from)*size:], floats.Reals(j.merged)[realPart(lo, lanes)+plane:]
		n := (hi - lo) &^ (lanes - 1)
		switch {
		case lo&(lanes-1) != 0 || n == 0:
			n = min(hi-lo, lanes-lo&(lanes-1))
			for part := range size {
				for i := range n {
					out[i*size+part] = parts[part*lanes+i]
				}
			}
		case size == 1:
			k.Move(out, parts, lanes, 2*lanes, k.Vectors(n))
		default:
			k.Zip(floats.Numbers[F](out)[:n], j.merged[lo:])
		}
		lo += n
	}
}
