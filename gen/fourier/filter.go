package fourier

import "github.com/butterfly/butterfly/gen/ir"

// Filter writes the direct sum for numbers of one part or two. The signal is
// read as it lies, and each part of the taps has its own sums.
func Filter(parts int) func(*Builder) {
	return func(b *Builder) {
		f, u := b.f, b.unit
		dst, signal := f.Base("dst"), f.Base("signal")
		window, tap, taps, rest := f.NewScalar(), f.NewScalar(), f.NewScalar(), f.NewScalar()
		termBytes := parts * b.WordBytes()
		b.skip(signal, b.scale(f.Len("taps"), termBytes))
		all := b.zeroSums(chains)
		for vectors := chains / parts; vectors >= parts; vectors /= 2 {
			f.Loop(f.Len("dst"), vectors*b.Lanes/parts, func() {
				sums := all[:vectors*parts]
				f.Point(window, signal.At(-termBytes))
				f.LoadArg(tap, "taps_base")
				f.LoadArg(taps, "taps_len")
				// Taps that lie a vector apart can share the loads of the signal,
				// which mostly straddle two cache lines.
				if vectors == chains {
					f.Loop(taps, 2*b.Lanes, func() {
						for j := range b.Lanes {
							b.addTaps(sums, parts, 2, window.At(-j*termBytes), tap.At(j*termBytes))
						}
						f.Advance(2*b.VectorBytes(), tap)
						f.Advance(-2*b.VectorBytes(), window)
					})
					// Of the rest, those beyond the first vector still have a partner.
					f.Point(rest, taps.At(0))
					f.Loop(rest, b.Lanes+1, func() {
						b.addTaps(sums, parts, 2, window.At(0), tap.At(0))
						f.Advance(termBytes, tap)
						f.Advance(-termBytes, window)
						f.Advance(b.Lanes, rest)
						f.Advance(-2, taps)
					})
				}
				f.Loop(taps, 1, func() {
					b.addTaps(sums, parts, 1, window.At(0), tap.At(0))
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

// addTaps adds the products of so many taps, a vector apart, to the sums.
func (b *Builder) addTaps(sums []ir.Variable, parts, count int, window, tap ir.Address) {
	vectors := len(sums) / parts
	cached := func(read func(offset int) ir.Vec) func(int) ir.Vec {
		known := map[int]ir.Vec{}
		return func(offset int) ir.Vec {
			if known[offset] == nil {
				known[offset] = read(offset)
			}
			return known[offset]
		}
	}
	signal := cached(func(offset int) ir.Vec { return b.unit.Load(window.Plus(offset)) })
	factor := cached(func(offset int) ir.Vec { return b.unit.Repeat(tap.Plus(offset), 1) })
	for i := range vectors {
		for part := range parts {
			variable := sums[part*vectors+i]
			sum := b.f.Get(variable)
			for j := range count {
				sum = b.unit.FMulAdd(sum, signal((i-j)*b.VectorBytes()), factor(j*b.VectorBytes()+part*b.WordBytes()))
			}
			b.f.Set(variable, sum)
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
