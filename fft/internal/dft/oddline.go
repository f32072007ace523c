package dft

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/fftsched"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/workers"
)

// newOddLine returns the axis for lines of an odd number of reals.
func (p *planner[F]) newOddLine(n int, scale float64) realAxis[F] {
	var best *kernels[F]
	radix, least := 0, impossible
	for r := 3; r <= min(n/3, backend.MaxRadix); r += 2 {
		if k := p.upTo(min(r/2+1, n/r/2)); n%r == 0 && k.FromRealTurn[r] != nil {
			if cost := p.oddTurnedCost(k, r, n/r); cost < least {
				best, radix, least = k, r, cost
			}
		}
	}
	switch {
	case n == 1:
		return lone[F]{}
	case p.denseCost(n, 1) < min(least+callCost, p.bluesteinCost(n)):
		return p.newRealDense(n, scale)
	case best != nil:
		return p.newOddTurned(best, radix, n/radix, scale)
	}
	factors := p.chirpFactors(n)
	return &halfChirp[F]{p.newChirp(factors, n, n/2+1), p.newChirp(factors, n/2+1, n), F(2 * scale)}
}

// A lone real is its own transform.
type lone[F floats.Real] struct{}

func (lone[F]) transformReals(reals []F, spectra []number[F], lines int, r request) {
	if reals, spectra = reals[:lines], spectra[:lines]; r.direction == backend.Forward {
		for i, x := range reals {
			spectra[i] = number[F]{Re: x}
		}
		return
	}
	for i, z := range spectra {
		reals[i] = z.Re
	}
}

// An oddTurned line is a turned one whose first pass keeps only the first half of
// its results. Those lead to the first half of each run of radix terms, and the
// second halves are their mirror images.
type oddTurned[F floats.Real] struct {
	k            *kernels[F]
	radix, width int
	twiddles     []number[F]
	// rest leaves its results so far from its source.
	rest  axis[F]
	apart int
}

func (p *planner[F]) newOddTurned(k *kernels[F], radix, width int, scale float64) *oddTurned[F] {
	l := &oddTurned[F]{k, radix, width, p.table(radix / 2 * width), nil, 0}
	if m := newStrips[F](width, radix/2+1).inPlace(width); width <= backend.MaxRadix && fitsPasses(width) {
		m.apart = true // which spares a lone pass its narrower kernels
		l.rest, l.apart = p.newColumns(m, 2*scale), width*(radix/2+1)
	} else {
		l.rest = p.newAxis(width, radix/2+1, 2*scale)
	}
	circle := fftsched.NewCircle(radix * width)
	for row := 1; row <= radix/2; row++ {
		for column := range width {
			l.twiddles = append(l.twiddles, backend.Round[F](circle.At(row*column)))
		}
	}
	return l
}

func (l *oddTurned[F]) transformReals(reals []F, spectra []number[F], lines int, r request) {
	n, kept := l.radix*l.width, l.radix/2+1
	inSpectrum, inMatrix := places{l.radix, kept}, places{kept, (l.width/2 + 1) * kept}
	turned, loan := floats.Borrow[F](kept*l.width + l.apart)
	results := turned[l.apart:]
	for line := range lines {
		x, spectrum := reals[line*n:], spectra[line*(n/2+1):]
		if r.direction == backend.Forward {
			l.turn(l.k.FromRealTurn[l.radix], turned, x)
			l.rest.transform(results, turned, 1, r)
			l.reorder(spectrum, results, inSpectrum, inMatrix)
			spectrum[0].Im = 0
		} else {
			l.reorder(turned, spectrum, inMatrix, inSpectrum)
			turned[0].Im = 0
			l.rest.transform(results, turned, 1, r)
			l.turn(l.k.ToRealTurn[l.radix], results, x)
		}
	}
	loan.Release()
}

func (l *oddTurned[F]) turn(kernel backend.RealTurn[F], turned []number[F], reals []F) {
	const most = workers.Step / 16
	for column := 0; column < l.width; {
		width := l.width - column
		if width >= 2*most {
			workers.Checkpoint()
			width = most
		}
		kernel(turned[column*(l.radix/2+1):], reals[column:], l.twiddles[column:], l.width, width)
		column += width
	}
}

// places gives the stride of the rows of a turned matrix, and where those after the
// middle one start. In the spectrum they lie between the others.
type places struct{ row, mirrored int }

// reorder copies the rows up to the middle one, and mirrors the others, last first.
func (l *oddTurned[F]) reorder(dst, src []number[F], to, from places) {
	const most = 256
	k, kept, middle := l.k, l.radix/2+1, l.width/2
	for row := 0; row <= middle; row += most {
		if row > 0 {
			workers.Checkpoint()
		}
		last := from.mirrored + (middle-1-row)*from.row + kept - k.Lanes
		k.Copy(dst[row*to.row:], src[row*from.row:], to.row, from.row, min(middle+1-row, most), kept, 0, 0)
		for column := range runs(kept, k.Lanes, k.Lanes) {
			if row < middle {
				k.Mirror(dst[to.mirrored+row*to.row+column:], src, to.row, last-column, -from.row, min(middle-row, most))
			}
		}
	}
}

// A halfChirp is Bluestein's method with half the results, or back from half the
// terms, which takes a convolution of three quarters the length.
type halfChirp[F floats.Real] struct {
	forward, inverse chirp[F]
	scale            F
}

func (l *halfChirp[F]) transformReals(reals []F, spectra []number[F], lines int, r request) {
	factors := l.forward.factors
	n := len(factors)
	full, loan := floats.Borrow[F](n)
	for line := range lines {
		x, spectrum := reals[line*n:][:n], spectra[line*(n/2+1):][:n/2+1]
		if r.direction == backend.Forward {
			for j, w := range factors {
				full[j] = w.Scale(x[j])
			}
			l.forward.finish(spectrum, full, r.limit)
			spectrum[0].Im = 0
			continue
		}
		for k, z := range spectrum {
			full[k] = factors[k].MulConj(z)
		}
		full[0] = number[F]{Re: spectrum[0].Re / 2}
		l.inverse.convolve(full, full[:len(spectrum)], r.limit)
		for j, w := range factors {
			x[j] = (full[j].Re*w.Re - full[j].Im*w.Im) * l.scale
		}
	}
	loan.Release()
}
