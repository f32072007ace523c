package dft

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/fftsched"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/intmath"
)

// Direct is a transform that one call of a kernel does, if that is not nil.
type Direct[F floats.Real] struct {
	Kernel   backend.Lines[F]
	Twiddles backend.Twiddles[F]
}

// A batcher runs a Direct in one direction, but takes as many lines as it can
// across the lanes of a wider kernel, if there is one.
type batcher[F floats.Real] struct {
	Direct[F]
	wide  backend.Lines[F]
	lanes int
	// dstLen and srcLen count the reals of a line.
	dstLen, srcLen int
}

// choose sets the kernels, given the two kinds that each width has for the length.
// It returns the lanes of the short one, or 0 if it takes none.
func (b *batcher[F]) choose(all widths[F], kinds func(*kernels[F]) (short, lines backend.Lines[F])) (shortLanes int) {
	for _, k := range all {
		switch short, lines := kinds(k); {
		case short != nil:
			b.Kernel = short
			return k.Lanes
		case k.Lanes == 1:
			b.Kernel = lines
			return 0
		case b.wide == nil:
			b.wide, b.lanes = lines, k.Lanes
		}
	}
	return 0
}

func (b *batcher[F]) run(dst, src []F, lines int) {
	if whole := lines &^ (b.lanes - 1); b.wide != nil && whole > 0 {
		b.wide(dst, src, &b.Twiddles, whole)
		dst, src, lines = dst[whole*b.dstLen:], src[whole*b.srcLen:], lines-whole
	}
	if lines > 0 {
		b.Kernel(dst, src, &b.Twiddles, lines)
	}
}

// kernelsFor returns the kernels for n terms from the arrays of each kind.
func kernelsFor[F floats.Real](n int, short, lines []backend.Lines[F]) (s, l backend.Lines[F]) {
	if log := intmath.Log2(n); n == 1<<log && log < len(short) {
		s = short[log]
	}
	if n < len(lines) {
		l = lines[n]
	}
	return s, l
}

// A short line has kernels of its own.
type short[F floats.Real] [backend.Directions]batcher[F]

// newShort returns nil if there are none.
func (p *planner[F]) newShort(n int, scale float64) *short[F] {
	b := batcher[F]{dstLen: 2 * n, srcLen: 2 * n}
	lanes := b.choose(p.widths, func(k *kernels[F]) (_, _ backend.Lines[F]) { return kernelsFor(n, k.Short[:], k.Lines[:]) })
	if b.Kernel == nil {
		return nil
	}
	return (&short[F]{b, b}).with(p.shortTwiddles(lanes, n, 0, scale))
}

// newRealShort is newShort from n reals and back.
func (p *planner[F]) newRealShort(n int, scale float64) *short[F] {
	kept := 2 * (n/2 + 1)
	s := &short[F]{{dstLen: kept, srcLen: n}, {dstLen: n, srcLen: kept}}
	lanes := s[backend.Forward].choose(p.widths, func(k *kernels[F]) (_, _ backend.Lines[F]) {
		return kernelsFor(n, k.FromRealShort[:], k.FromReal[:])
	})
	s[backend.Inverse].choose(p.widths, func(k *kernels[F]) (_, _ backend.Lines[F]) { return kernelsFor(n, k.ToRealShort[:], k.ToReal[:]) })
	if s[backend.Forward].Kernel == nil {
		return nil
	}
	t := p.shortTwiddles(lanes, n/2, n/4, 2*scale)
	if lanes > 0 {
		circle := fftsched.NewCircle(n)
		for k := range n / 4 {
			t.add(untangler(&circle, k), untangler(&circle, k))
		}
	}
	return s.with(t)
}

func (p *planner[F]) shortTwiddles(lanes, n, more int, scale float64) bothWays[F] {
	if lanes == 0 {
		return p.twiddles(0, scale)
	}
	return p.turnTwiddles(lanes, backend.ShortRadix(n), n/backend.ShortRadix(n), more, scale)
}

func (s *short[F]) with(t bothWays[F]) *short[F] {
	for d := range s {
		s[d].Twiddles = t[d]
	}
	return s
}

func (s *short[F]) direct() [backend.Directions]Direct[F] {
	return [...]Direct[F]{s[backend.Forward].Direct, s[backend.Inverse].Direct}
}

func (s *short[F]) transform(dst, src []number[F], lines int, r request) {
	s[r.direction].run(floats.Reals(dst), floats.Reals(src), lines)
}

func (s *short[F]) transformReals(reals []F, spectra []number[F], lines int, r request) {
	if r.direction == backend.Forward {
		s[r.direction].run(floats.Reals(spectra), reals, lines)
	} else {
		s[r.direction].run(reals, floats.Reals(spectra), lines)
	}
}
