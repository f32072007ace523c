package dft

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/fftsched"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// newRealLine returns the axis for contiguous lines of n reals.
func (p *planner[F]) newRealLine(n int, scale float64) realAxis[F] {
	if s := p.newRealShort(n, scale); s != nil {
		return s
	}
	if n%2 == 1 {
		return p.newOddLine(n, scale)
	}
	if dense := p.denseCost(n, 1); dense < impossible {
		switch alone, batched := p.evenCost(n); {
		case dense < batched || n == 2:
			return p.newRealDense(n, scale)
		case dense < alone:
			return &denseIfFew[F]{dense: p.newRealDense(n, scale), real: p.newEvenLine(n, scale)}
		}
	}
	return p.newEvenLine(n, scale)
}

// newEvenLine takes n ≥ 4.
func (p *planner[F]) newEvenLine(n int, scale float64) *evenLine[F] {
	half, circle, line := n/2, fftsched.NewCircle(n), p.newLine(n/2, 2*scale)
	l := &evenLine[F]{half, p.widths, line, alone(line), p.table(half/2 + p.widths[0].Lanes)}
	for k := 1; k < min(half/2+p.widths[0].Lanes, half); k++ {
		l.twiddles = append(l.twiddles, backend.Round[F](untangler(&circle, k)))
	}
	return l
}

// untangler returns (1 - i·ω^k)/2, the twiddle of Untangle for term k.
func untangler(circle *fftsched.Circle, k int) complex128 {
	w := circle.At(k)
	return complex((1+imag(w))/2, -real(w)/2)
}

// An evenLine reads its reals as half as many complex terms, and then untangles
// the spectra of the even and the odd ones.
type evenLine[F floats.Real] struct {
	half   int
	widths widths[F]
	// single is the part of complex that takes one line.
	complex, single axis[F]
	// twiddles starts at term 1.
	twiddles []number[F]
}

func (l *evenLine[F]) transformReals(reals []F, spectra []number[F], lines int, r request) {
	packed, line := floats.Numbers[F](reals), l.complex
	if lines == 1 {
		line = l.single
	}
	if r.direction == backend.Inverse {
		for i := range lines {
			dst, src := packed[i*l.half:], spectra[i*(l.half+1):]
			first, last := src[0].Re, src[l.half].Re
			dst[0] = number[F]{Re: first + last, Im: first - last}.Scale(0.5)
			l.untangle(dst, src, backend.Inverse)
		}
		line.transform(packed, packed, lines, r)
		return
	}
	tangled, loan := spectra, scratch.Buffer[F]{}
	if lines > 1 { // they move apart as they are untangled
		tangled, loan = floats.Borrow[F](lines * l.half)
	}
	line.transform(tangled, packed, lines, r)
	for i := range lines {
		dst, src := spectra[i*(l.half+1):], tangled[i*l.half:]
		even, odd := src[0].Re, src[0].Im
		l.untangle(dst, src, backend.Forward)
		dst[0], dst[l.half] = number[F]{Re: even + odd}, number[F]{Re: even - odd}
	}
	loan.Release()
}

// untangle sets the terms of dst from 1 to half-1. It works from both ends, which
// may cross by a vector, or by more unless it is in place.
func (l *evenLine[F]) untangle(dst, src []number[F], d direction) {
	lo, hi, slack := 1, l.half, 0
	for lo+1 < hi {
		k := l.widths.upTo(hi - lo)
		if &dst[0] != &src[0] {
			slack = k.Lanes - 1
		}
		n := min((hi-lo+k.Lanes+slack)/2&^(k.Lanes-1), workers.Step)
		k.Untangle[d](dst[lo:], src[lo:hi], l.twiddles[lo-1:][:n])
		if lo, hi = lo+n, hi-n; n == workers.Step {
			workers.Checkpoint()
		}
	}
	if lo < hi {
		dst[lo] = src[lo].Conj()
	}
}
