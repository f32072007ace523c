package purego

import "github.com/butterfly/butterfly/internal/backend"

// mostHalf is half the largest odd radix, rounded down.
const mostHalf = len(backend.OddRoots) / 2

// A rootTable has exp(2πi·jk/radix) at [radix][(k-1)·half + j-1].
type rootTable[F backend.Real] [len(backend.OddRoots)][]backend.Complex[F]

var singleRoots, doubleRoots = newRootTable[float32](), newRootTable[float64]()

func newRootTable[F backend.Real]() *rootTable[F] {
	table := new(rootTable[F])
	for _, radix := range [...]int{3, 5, 7, 11, 13} {
		for i, half := 0, radix/2; i < half*half; i++ {
			turn := (i/half + 1) * (i%half + 1) % radix
			root := backend.Round[F](backend.OddRoots[radix][min(turn, radix-turn)-1])
			if turn > half {
				root = root.Conj()
			}
			table[radix] = append(table[radix], root)
		}
	}
	return table
}

func oddRoots[F backend.Real](radix int) []backend.Complex[F] {
	if table, ok := any(singleRoots).(*rootTable[F]); ok {
		return table[radix]
	}
	return any(doubleRoots).(*rootTable[F])[radix]
}

// weighted returns Σ terms[j]·weights[j], part by part.
func weighted[F backend.Real](terms, weights []backend.Complex[F]) (re, im F) {
	for j, w := range weights[:len(terms)] {
		re, im = re+terms[j].Re*w.Re, im+terms[j].Im*w.Im
	}
	return re, im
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
				re, im := weighted(folded[:half], roots[k*half:])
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
				even, odd := weighted(terms[:half], roots[j*half:])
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
