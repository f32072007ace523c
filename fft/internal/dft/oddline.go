package dft

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/floats"
)

func (p *planner[F]) newOddLine(n int, scale float64) realAxis[F] {
	l := &widened[F]{n: n}
	if n > 1 {
		l.complex = p.newLine(n, scale)
	}
	return l
}

// A widened line takes a complex transform of the full length.
type widened[F floats.Real] struct {
	n       int
	complex axis[F]
}

func (l *widened[F]) transformReals(reals []F, spectra []number[F], lines int, r request) {
	full, loan := floats.Borrow[F](l.n)
	for line := range lines {
		terms, spectrum := reals[line*l.n:][:l.n], spectra[line*(l.n/2+1):][:l.n/2+1]
		if r.direction == backend.Forward {
			for i, x := range terms {
				full[i] = number[F]{Re: x}
			}
		} else {
			full[0] = number[F]{Re: spectrum[0].Re}
			for i := 1; i < len(spectrum); i++ {
				full[i], full[l.n-i] = spectrum[i], spectrum[i].Conj()
			}
		}
		if l.complex != nil {
			l.complex.transform(full, full, 1, r)
		}
		if r.direction == backend.Forward {
			copy(spectrum, full)
			spectrum[0].Im = 0
		} else {
			for i := range terms {
				terms[i] = full[i].Re
			}
		}
	}
	loan.Release()
}
