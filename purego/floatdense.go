package purego

import "github.com/butterfly/butterfly/internal/backend"

// foldPair returns x+y and x-y as the parts of a number.
func foldPair[F backend.Real](x, y F) backend.Complex[F] {
	return backend.Complex[F]{Re: x + y, Im: x - y}
}

func dense[F backend.Real](dst, src []F, t *backend.Twiddles[F], count int) {
	var re, im [backend.MaxDense / 2]backend.Complex[F]
	n, half, turn := t.Lower+t.Upper, t.Lower, t.Sign.Re*t.Scale
	for line := range count {
		x, y := src[2*line*n:][:2*n], dst[2*line*n:][:2*n]
		for j := range half {
			lo, hi := x[2*(j+1):], x[2*(n-1-j):]
			re[j], im[j] = foldPair(lo[0], hi[0]), foldPair(lo[1], hi[1])
		}
		first := backend.Complex[F]{Re: x[0], Im: x[1]}
		for k := range half + 1 {
			even, odd := first, backend.Complex[F]{}
			for j, a := range re[:half] {
				w, b := t.Table[j*t.Row+k], im[j]
				even.Re, even.Im, odd.Re, odd.Im = even.Re+a.Re*w.Re, even.Im+b.Re*w.Re, odd.Re+a.Im*w.Im, odd.Im+b.Im*w.Im
			}
			hi, lo := crossTurned(even.Scale(t.Scale), odd.Scale(turn))
			if y[2*k], y[2*k+1] = lo.Re, lo.Im; k > 0 {
				y[2*(n-k)], y[2*(n-k)+1] = hi.Re, hi.Im
			}
		}
	}
}

// weighTwice returns first + Σ terms[j]·table[at + j·row], part by part, and the
// same for the next column.
func weighTwice[F backend.Real](terms, table []backend.Complex[F], first F, at, row int) (a, b backend.Complex[F]) {
	a.Re, b.Re = first, first
	for _, x := range terms {
		w, v := table[at+1], table[at]
		a.Re, a.Im, b.Re, b.Im, at = a.Re+x.Re*v.Re, a.Im+x.Im*v.Im, b.Re+x.Re*w.Re, b.Im+x.Im*w.Im, at+row
	}
	return a, b
}

func fromRealDense[F backend.Real](dst, src []F, t *backend.Twiddles[F], count int) {
	var room [backend.MaxDense / 2]backend.Complex[F]
	n, terms := t.Lower+t.Upper, room[:t.Lower]
	for line := range count {
		x, y := src[line*n:][:n], dst[2*line*(len(terms)+1):]
		for j := range terms {
			terms[j] = foldPair(x[j+1], x[n-1-j])
		}
		for k := 0; k <= len(terms); k += 2 {
			k = min(k, len(terms)-1) // the last two may overlap those before
			a, b := weighTwice(terms, t.Table, x[0], k, t.Row)
			y[2*k+3], y[2*k+2], y[2*k+1], y[2*k] = b.Im, b.Re, a.Im, a.Re
		}
	}
}

func toRealDense[F backend.Real](dst, src []F, t *backend.Twiddles[F], count int) {
	var room [backend.MaxDense / 2]backend.Complex[F]
	n, terms := t.Lower+t.Upper, room[:t.Lower]
	for line := range count {
		x, y := src[2*line*(len(terms)+1):], dst[line*n:][:n]
		for k := range terms {
			terms[k] = backend.Complex[F]{Re: x[2*k+2], Im: x[2*k+3]}
		}
		if n%2 == 0 {
			terms[len(terms)-1].Im = 0
		}
		for j := 0; j <= len(terms); j += 2 {
			j = min(j, len(terms)-1)
			a, b := weighTwice(terms, t.Table, x[0]/2, j, t.Row)
			y[j], y[j+1], y[n-1-j] = (a.Re+a.Im)*t.Scale, (b.Re+b.Im)*t.Scale, (b.Re-b.Im)*t.Scale
			if j > 0 {
				y[n-j] = (a.Re - a.Im) * t.Scale
			}
		}
	}
}
