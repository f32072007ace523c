package fourier

import "github.com/butterfly/butterfly/gen/ir"

// Filter writes the direct sum for numbers of one part or two. The signal is
// read as it lies, and each part of the taps has its own sums.
func Filter(parts int) func(*Builder) {
	return func(b *Builder) {
		f, u := b.f, b.unit
		dst, signal := f.Base("dst"), f.Base("signal")
		window, tap, taps := f.NewScalar(), f.NewScalar(), f.NewScalar()
		termBytes := parts * realBytes
		b.skip(signal, b.scale(f.Len("taps"), termBytes))
		all := b.zeroSums(chains)
		for vectors := chains / parts; vectors >= parts; vectors /= 2 {
			f.Loop(f.Len("dst"), vectors*b.Lanes/parts, func() {
				sums := all[:vectors*parts]
				f.Point(window, signal.At(-termBytes))
				f.LoadArg(tap, "taps_base")
				f.LoadArg(taps, "taps_len")
				f.Loop(taps, 1, func() {
					factors := []ir.Vec{u.Repeat(tap.At(0), 1), u.Repeat(tap.At(realBytes), 1)}[:parts]
					for i := range vectors {
						x := u.Load(window.At(i * b.VectorBytes()))
						for part, factor := range factors {
							sum := sums[part*vectors+i]
							f.Set(sum, u.FMulAdd(f.Get(sum), x, factor))
						}
					}
					f.Advance(termBytes, tap)
					f.Advance(-termBytes, window)
				})
				for i := 0; i < vectors; i += parts {
					for j, v := range b.collect(sums[i:], parts, vectors) {
						offset := (i + j) * b.VectorBytes()
						u.Store(dst.At(offset), u.FAdd(v, u.Load(dst.At(offset))))
					}
				}
				for _, sum := range sums {
					f.Set(sum, b.constant(0))
				}
				f.Advance(vectors*b.VectorBytes(), dst, signal)
			})
		}
	}
}

// collect returns the first Lanes results of a filter. The sums for the
// imaginary parts of the taps lie at a distance from those for the real parts.
func (b *Builder) collect(sums []ir.Variable, parts, distance int) []ir.Vec {
	if parts == 1 {
		return []ir.Vec{b.f.Get(sums[0])}
	}
	pair := func(i int) cell { return b.unzip(cell{b.f.Get(sums[i]), b.f.Get(sums[i+1])}) }
	x := b.addTurned(pair(0), pair(distance))
	lo, hi := b.unit.Zip(x.re, x.im)
	return []ir.Vec{lo, hi}
}
