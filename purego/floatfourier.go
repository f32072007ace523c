package purego

import "github.com/butterfly/butterfly/internal/backend"

// Fourier returns the kernels of the Fourier transforms.
func Fourier[F backend.Real]() []*backend.FourierKernels[F] {
	k := &backend.FourierKernels[F]{
		Lanes: 1, Registers: 16, Prime: prime[F], Transpose: transpose[F], Copy: copyRows[F], Mirror: mirrorRows[F],
		Dense: dense[F], FromRealDense: fromRealDense[F], ToRealDense: toRealDense[F],
	}
	for _, radix := range []int{2, 3, 4, 5, 7, 8, 11, 13} {
		k.Pass[radix] = func(dst, src []backend.Complex[F], t *backend.Twiddles[F], l *backend.Layout, groups int) {
			p := floatPass[F]{dst, src, nil, *l, groups, never, t.Sign.Re < 0, 1}
			p.TableGroup = 0
			p.run(radix)
		}
		k.Twiddled[radix] = func(dst, src []backend.Complex[F], t *backend.Twiddles[F], l *backend.Layout, groups int) {
			(&floatPass[F]{dst, src, t.Table, *l, groups, after, t.Sign.Re < 0, t.Scale}).run(radix)
		}
		if radix%2 == 1 {
			k.FromRealTurn[radix], k.ToRealTurn[radix] = fromRealTurn[F](radix), toRealTurn[F](radix)
		}
	}
	for d, sign := range [backend.Directions]F{1, -1} {
		k.Twist[d], k.Untangle[d] = twist(sign), untangle(sign)
	}
	return []*backend.FourierKernels[F]{k}
}

func prime[F backend.Real](dst, src []backend.Complex[F], t *backend.Twiddles[F], dstRow, srcRow, width, half int) {
	var folded [backend.MaxPrime]backend.Complex[F]
	p := floatPass[F]{dst, src, nil, backend.Layout{DstRow: dstRow, SrcRow: srcRow, Width: width}, 1, never, t.Sign.Re < 0, t.Scale}
	p.odd(t.Table, folded[:2*half], t.Scale)
}

func copyRows[F backend.Real](dst, src []backend.Complex[F], dstRow, srcRow, rows, width, _, _ int) {
	for r := range rows {
		copy(dst[r*dstRow:][:width], src[r*srcRow:])
	}
}

func transpose[F backend.Real](dst, src []backend.Complex[F], dstRow, srcRow, rows, columns int) {
	for r := range rows {
		for c, x := range src[r*srcRow:][:columns] {
			dst[c*dstRow+r] = x
		}
	}
}

// facing conjugates w if sign is -1.
func facing[F backend.Real](w backend.Complex[F], sign F) backend.Complex[F] {
	return backend.Complex[F]{Re: w.Re, Im: sign * w.Im}
}

func twist[F backend.Real](sign F) func(dst, src, fine, coarse, next []backend.Complex[F], dstRow, srcRow int) {
	return func(dst, src, fine, coarse, _ []backend.Complex[F], dstRow, srcRow int) {
		for r, w := range coarse {
			for c, x := range src[r*srcRow:][:backend.TwistColumns] {
				dst[c*dstRow+r] = x.Mul(facing(fine[r*backend.TwistColumns+c].Mul(w), sign))
			}
		}
	}
}

func untangle[F backend.Real](sign F) func(dst, src, t []backend.Complex[F]) {
	return func(dst, src, t []backend.Complex[F]) {
		for i, w := range t {
			mirror := len(src) - 1 - i
			x, y := src[i], src[mirror].Conj()
			p := x.Sub(y).Mul(facing(w, sign))
			dst[i], dst[mirror] = y.Add(p), x.Sub(p).Conj()
		}
	}
}
