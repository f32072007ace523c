package fft

import (
	"github.com/butterfly/butterfly/asm"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/domain"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/workers"
	"github.com/butterfly/butterfly/purego"
)

var trigDomain = domain.Load(asm.Trig, purego.Trig())

// trigKernels runs the kernels of a back end, widest first, on any lengths. Where
// a length is no multiple of the lanes, its last vector mostly overlaps the one
// before, and some terms are written twice.
type trigKernels []*backend.TrigKernels

// upTo returns the widest kernels with at most so many lanes, or those with one.
func (all trigKernels) upTo(lanes int) *backend.TrigKernels {
	for len(all) > 1 && all[0].Lanes > lanes {
		all = all[1:]
	}
	return all[0]
}

// piece returns the next part of [0, n) for a kernel, given how much is done. It
// has whole vectors and at most so many terms, for n ≥ lanes. Between two parts the
// goroutine may be preempted.
func piece(done, n, lanes, most int) (lo, hi int) {
	if done > 0 {
		workers.Checkpoint()
	}
	if n-done < lanes {
		return n - lanes, n
	}
	return done, done + min(n-done, most)&^(lanes-1)
}

// multiply sets dst to the product of two matrices of one tile each, of which a is contiguous.
func (all trigKernels) multiply(dst, a, b []float64, rows, depth, width, dstStride, bStride int) {
	k := all.upTo(width)
	for lo, hi := 0, 0; hi < width; {
		lo, hi = piece(hi, width, k.Lanes, width)
		k.Multiply(dst[lo:], a, b[lo:], rows, depth, hi-lo, dstStride, bStride)
	}
}

func (all trigKernels) transpose(dst, src []float64, rows, columns, dstStride, srcStride int) {
	k := all.upTo(min(rows, columns))
	for top, bottom := 0, 0; bottom < rows; {
		top, bottom = piece(bottom, rows, k.Lanes, fewRows)
		for lo, hi := 0, 0; hi < columns; {
			lo, hi = piece(hi, columns, k.Lanes, fewRows)
			k.Transpose(dst[lo*dstStride+top:], src[top*srcStride+lo:], bottom-top, hi-lo, dstStride, srcStride)
		}
	}
}

// fewRows stay in the cache even if their stride is a power of two.
const fewRows = 64

// split spreads the real parts of z from the start of front, and the imaginary parts
// from the end of back. It first multiplies by the twiddles, unless they are nil.
func (all trigKernels) split(z, twiddles []complex128, front, back []float64, re, im float64) {
	k := all.upTo(len(z))
	for lo, hi := 0, 0; hi < len(z); {
		lo, hi = piece(hi, len(z), k.Lanes, workers.Step)
		k.Split(z[lo:hi], floats.Clip(twiddles, lo, hi), front[lo:hi], back[len(back)-hi:len(back)-lo], re, im)
	}
}

// join gathers z from both ends of a, where split puts it, and then multiplies by any twiddles.
func (all trigKernels) join(z, twiddles []complex128, a []float64, re, im float64) {
	k := all.upTo(len(z))
	for lo, hi := 0, 0; hi < len(z); {
		lo, hi = piece(hi, len(z), k.Lanes, workers.Step)
		k.Join(z[lo:hi], floats.Clip(twiddles, lo, hi), a[lo:hi], a[len(a)-hi:len(a)-lo], re, im)
	}
}

// mirror spreads x from the start of a, and from its end times a sign.
func (all trigKernels) mirror(x, a []float64, sign float64) {
	k := all.upTo(len(x))
	for lo, hi := 0, 0; hi < len(x); {
		lo, hi = piece(hi, len(x), k.Lanes, workers.Step)
		k.Mirror(x[lo:hi], a[lo:hi], a[len(a)-hi:len(a)-lo], 1, sign)
	}
}

// exchange reverses the order of the imaginary parts of z, and scales both parts.
// That is in place, so ever narrower kernels take what is left.
func (all trigKernels) exchange(z []complex128, re, im float64) {
	for _, k := range all {
		for len(z) >= 2*k.Lanes {
			workers.Checkpoint()
			n := min(len(z)/2, workers.Step) &^ (k.Lanes - 1)
			k.Exchange(z[:n], z[len(z)-n:], re, im)
			z = z[n : len(z)-n]
		}
	}
	if len(z) == 1 {
		z[0] = complex(re*real(z[0]), im*imag(z[0]))
	}
}
