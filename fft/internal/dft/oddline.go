package dft

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/fftsched"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/intmath"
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
	case n <= backend.MaxPrime && p.denseCost(n) < least:
		return p.newDense(n, scale)
	case best != nil:
		return p.newOddTurned(best, radix, n/radix, scale)
	}
	factors := p.chirpFactors(n)
	return &halfChirp[F]{p.newChirp(factors, n, n/2+1), p.newChirp(factors, n/2+1, n), F(2 * scale)}
}

// A lone real is its own transform.
type lone[F floats.Real] struct{}

func (lone[F]) transformReals(reals []F, spectra []number[F], lines int, r request) {
	for i := range lines {
		if r.direction == backend.Forward {
			spectra[i] = number[F]{Re: reals[i]}
		} else {
			reals[i] = spectra[i].Re
		}
	}
}

// A dense line pairs term j with term n-j, and takes the sums with the cosines and
// the sines as a product with a matrix.
type dense[F floats.Real] struct {
	k *kernels[F]
	// The rows of weights are padded to a stride.
	half, stride int
	weights      []number[F]
	scale        F
}

func (p *planner[F]) newDense(n int, scale float64) *dense[F] {
	half, k, circle := n/2, p.widths[0], fftsched.NewCircle(n)
	l := &dense[F]{k: k, half: half, stride: intmath.RoundUp(half, k.Lanes), scale: F(scale)}
	l.weights = p.table(half * l.stride)
	for i := range half * l.stride {
		l.weights = append(l.weights, backend.Round[F](circle.At((i/l.stride+1)*(i%l.stride+1)%n)))
	}
	return l
}

func (l *dense[F]) transformReals(reals []F, spectra []number[F], lines int, r request) {
	half := l.half
	room, loan := floats.Borrow[F](l.stride + half)
	sums, folded := room[:l.stride], room[l.stride:]
	for line := range lines {
		x, spectrum := reals[line*(2*half+1):][:2*half+1], spectra[line*(half+1):][:half+1]
		if r.direction == backend.Forward {
			l.forward(spectrum, x, sums, folded)
		} else {
			l.inverse(x, spectrum, sums)
		}
	}
	loan.Release()
}

func (l *dense[F]) forward(dst []number[F], src []F, sums, folded []number[F]) {
	first, total := src[0], src[0]
	for j := range folded {
		x, y := src[j+1], src[len(src)-1-j]
		folded[j], total = number[F]{Re: x + y, Im: x - y}, total+(x+y)
	}
	l.k.Weigh(sums, folded, l.weights)
	dst[0] = number[F]{Re: total}
	for k, z := range sums[:l.half] {
		dst[k+1] = number[F]{Re: first + z.Re, Im: z.Im}
	}
}

func (l *dense[F]) inverse(dst []F, src, sums []number[F]) {
	l.k.Weigh(sums, src[1:], l.weights)
	first, scale := src[0].Re/2, 2*l.scale
	total := first
	for j, z := range sums[:l.half] {
		even := first + z.Re
		dst[j+1], dst[len(dst)-1-j], total = (even+z.Im)*scale, (even-z.Im)*scale, total+src[j+1].Re
	}
	dst[0] = total * scale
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
