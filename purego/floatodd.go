package purego

import "github.com/butterfly/butterfly/internal/backend"

// mostHalf is half the largest odd radix, rounded down.
const mostHalf = len(backend.OddRoots) / 2

// oddRoots returns exp(2πi·jk/radix) at [(k-1)·half + j-1].
func oddRoots[F backend.Real](radix int) (roots [mostHalf * mostHalf]backend.Complex[F]) {
	half := radix / 2
	for k := range half {
		for j, turn := 0, 0; j < half; j++ {
			if turn += k + 1; turn > half {
				turn -= radix
			}
			if roots[k*half+j] = backend.Round[F](backend.OddRoots[radix][max(turn, -turn)-1]); turn < 0 {
				roots[k*half+j].Im *= -1
			}
		}
	}
	return roots
}

// weighted returns Σ terms[j]·weights[j·step], part by part.
func weighted[F backend.Real](terms, weights []backend.Complex[F], step int) (re, im F) {
	for j, x := range terms {
		w := weights[j*step]
		re, im = re+x.Re*w.Re, im+x.Im*w.Im
	}
	return re, im
}

func weigh[F backend.Real](dst, src, weights []backend.Complex[F]) {
	for k := range dst {
		dst[k].Re, dst[k].Im = weighted(src, weights[k:], len(dst))
	}
}

func fromRealTurn[F backend.Real](radix int) backend.RealTurn[F] {
	half, roots := radix/2, oddRoots[F](radix)
	return func(turned []backend.Complex[F], reals []F, w []backend.Complex[F], row, width int) {
		var folded [mostHalf]backend.Complex[F]
		for c, first := range reals[:width] {
			out, total := turned[c*(half+1):][:half+1], first
			for j := range half {
				x, y := reals[(j+1)*row+c], reals[(radix-1-j)*row+c]
				folded[j], total = backend.Complex[F]{Re: x + y, Im: y - x}, total+(x+y)
			}
			out[0] = backend.Complex[F]{Re: total}
			for k := range half {
				re, im := weighted(folded[:half], roots[k*half:], 1)
				out[k+1] = backend.Complex[F]{Re: first + re, Im: im}.Mul(w[k*row+c])
			}
		}
	}
}

func toRealTurn[F backend.Real](radix int) backend.RealTurn[F] {
	half, roots := radix/2, oddRoots[F](radix)
	return func(turned []backend.Complex[F], reals []F, w []backend.Complex[F], row, width int) {
		var terms [mostHalf]backend.Complex[F]
		for c := range width {
			in := turned[c*(half+1):][:half+1]
			first := in[0].Re / 2
			reals[c] = first
			for k := range half {
				terms[k] = in[k+1].MulConj(w[k*row+c])
				reals[c] += terms[k].Re
			}
			for j := range half {
				even, odd := weighted(terms[:half], roots[j*half:], 1)
				reals[(j+1)*row+c], reals[(radix-1-j)*row+c] = first+even-odd, first+even+odd
			}
		}
	}
}

func mirrorRows[F backend.Real](dst, src []backend.Complex[F], dstRow, first, srcRow, rows int) {
	for i := range rows {
		dst[i*dstRow] = src[first+i*srcRow].Conj()
	}
}
