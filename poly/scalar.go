package poly

import (
	"math/bits"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/montgomery"
)

// The shortest divisions, exponentials and evaluations are over before vectors could be set up.
// They run on the stack, and reduce each sum once.

// scalars is Montgomery's arithmetic with R = 2^64, or with R = 1 modulo 2.
type scalars struct {
	backend.Modulus[uint64]
	radix backend.Twiddle[uint64]
	// square is R².
	square uint64
	// A sum whose upper words are below limit is ready for overRadix.
	limit uint64
}

func newScalars(p uint64) scalars {
	s := scalars{Modulus: backend.NewModulus(p)}
	if s.radix = s.One; p != 2 {
		s.radix, s.limit = s.Factor(-p), p
	}
	s.square = s.radix.Times(s.radix.W, p)
	return s
}

// invert returns 1/x for a nonzero residue, by the binary form of Euclid's algorithm,
// which neither divides nor branches. Throughout, a and b are odd, a·v + b·u = p,
// and for one choice of signs x·v ≡ ±b·2^k and x·u ≡ ∓a·2^k.
func (s *scalars) invert(x uint64) uint64 {
	if x == 1 {
		return 1
	}
	k := bits.TrailingZeros64(x)
	a, b, u, v := s.P, x>>(k&63), uint64(0), uint64(1)
	var negative uint64 // a mask, as is swap
	for difference := b - a; difference != 0; difference = b - a {
		_, borrow := bits.Sub64(b, a, 0)
		swap, twos := -borrow, bits.TrailingZeros64(difference)
		a, b = a+difference&swap, (difference^swap-swap)>>twos
		u, v = (u^(u^v)&swap)<<twos, u+v
		k, negative = k+twos, negative^swap
	}
	v ^= (u ^ v) & negative
	if k > 64 {
		v, k = s.overRadix(intmath.Wide{Bottom: v}), k-64
	}
	return s.overRadix(wideProduct(v, 1<<(64-k)))
}

// These three are apart so that the usual case is inlined: if a sum is large, it
// must be folded before overRadix returns its residue over R.

func (s *scalars) isLarge(sum intmath.Wide) bool { return sum.Top != 0 || sum.Middle >= s.limit }

func (s *scalars) folded(sum intmath.Wide) intmath.Wide {
	if s.P == 2 {
		return intmath.Wide{Middle: sum.Bottom & 1}
	}
	upper := s.Reduce(sum.Middle)
	if sum.Top != 0 {
		upper = s.Add(upper, s.radix.Times(sum.Top, s.P))
	}
	return intmath.Wide{Middle: upper, Bottom: sum.Bottom}
}

func (s *scalars) overRadix(sum intmath.Wide) uint64 {
	multiple, _ := bits.Mul64(sum.Bottom*s.Inverse, s.P)
	return backend.SubMod(sum.Middle, multiple, s.P)
}

func wideProduct(a, b uint64) intmath.Wide {
	hi, lo := bits.Mul64(a, b)
	return intmath.Wide{Middle: hi, Bottom: lo}
}

// shortSeries is the most terms on the stack.
const shortSeries = 72

// normalize sets the taps to any words times -R/c, for a c that is not 0, and returns R/c.
func (r *Ring[T]) normalize(taps, words []T, c T) (scale uint64) {
	s, p := &r.scalars, r.scalars.P
	scale = s.radix.Times(s.invert(uint64(c)), p)
	negated := s.Twiddle(p - scale)
	for i, x := range words[:len(taps)] {
		taps[i] = T(negated.Times(uint64(x), p))
	}
	return scale
}

// divideShort is divideDirectly for up to shortSeries terms of f.
func (r *Ring[T]) divideShort(q, a, f []T) {
	var room [shortSeries]T
	s, taps := &r.scalars, room[:len(f)-1]
	scale := r.normalize(taps, f[1:], r.constant(f))
	for k := range q {
		known := min(k, len(taps))
		sum := intmath.ReversedDot(q[k-known:k], taps)
		if k < len(a) {
			sum = sum.Plus(bits.Mul64(uint64(a[k]), scale))
		}
		if s.isLarge(sum) {
			sum = s.folded(sum)
		}
		q[k] = T(s.overRadix(sum))
	}
}

// divModShort is divMod for up to shortSeries terms of a, and at least one of q.
// For q alone, as many of the highest terms of a will do.
func (r *Ring[T]) divModShort(q, rem, a, b []T) {
	var room, termsRoom [shortSeries]T
	s, degree, highest := &r.scalars, len(b)-1, r.constant(b[len(b)-1:])
	taps, terms := room[:degree], termsRoom[:len(a)]
	scale := r.normalize(taps, b[:degree], highest)
	// From the top, the terms become those of q, and then those of rem over the highest of b.
	for k := len(a) - 1; k >= 0; k-- {
		first, end := max(k+1, len(rem)), min(k+degree+1, len(a))
		sum := intmath.ReversedDot(terms[first:end], taps[k+degree+1-end:]).Plus(bits.Mul64(uint64(a[k]), scale))
		if s.isLarge(sum) {
			sum = s.folded(sum)
		}
		terms[k] = T(s.overRadix(sum))
	}
	factor := s.Twiddle(uint64(highest))
	for i := range rem {
		rem[i] = T(factor.Times(uint64(terms[i]), s.P))
	}
	copy(q, terms[len(rem):])
}

// derivativeTaps sets the taps to the terms of f', for any words, times R².
func (r *Ring[T]) derivativeTaps(taps, f []T) {
	s, index := &r.scalars, uint64(0)
	cube := s.radix.Times(s.square, s.P)
	clear(taps)
	for k, x := range head(tail(f, 1), len(taps)) {
		index = s.Add(index, cube)
		taps[k] = T(s.overRadix(wideProduct(uint64(x), index)))
	}
}

// finishExp turns what earlier terms give to those of Df·g, from a first one, into
// those of g = exp f, for odd p. Term k is that of Df·g over k.
func (r *Ring[T]) finishExp(terms []T, first int, taps []T) {
	s := &r.scalars
	for i, earlier := range terms {
		if first+i == 0 {
			terms[0] = 1
			continue
		}
		sum := intmath.ReversedDot(terms[i-min(i, len(taps)):i], taps).Plus(bits.Mul64(uint64(earlier), s.square))
		if s.isLarge(sum) {
			sum = s.folded(sum)
		}
		terms[i] = T(s.overRadix(wideProduct(s.overRadix(sum), uint64(r.inverses[first+i]))))
	}
}

// expShort is expDirectly for up to shortSeries terms of f.
func (r *Ring[T]) expShort(g, f []T) {
	if len(g) <= 2 { // which is all that p = 2 allows
		copy(g, []T{1, r.constant(tail(f, 1))})
		return
	}
	var room [shortSeries]T
	taps := room[:max(len(f)-1, 0)]
	r.derivativeTaps(taps, f)
	clear(g)
	r.finishExp(g, 0, taps)
}

// horner returns f(x) for any words, four terms at a time. The powers of x are
// times R.
func horner[T montgomery.Word](s *scalars, f []T, x T) T {
	x0, x1 := s.radix.W, s.radix.Times(uint64(x), s.P)
	x2, x3, x4 := x1, x1, x1
	if s.P != 2 {
		x2 = s.overRadix(wideProduct(x1, x1))
		x3, x4 = s.overRadix(wideProduct(x2, x1)), s.overRadix(wideProduct(x2, x2))
	}
	var value uint64
	var padded [4]T
	top, rest := &padded, f[:len(f)&^3]
	if len(rest) < len(f) {
		for i, term := range f[len(rest):] {
			padded[i] = term
		}
	} else if len(rest) > 0 {
		top, rest = (*[4]T)(rest[len(rest)-4:]), rest[:len(rest)-4]
	}
	for {
		sum := wideProduct(uint64(top[0]), x0).Plus(bits.Mul64(uint64(top[1]), x1)).Plus(bits.Mul64(uint64(top[2]), x2))
		if sum = sum.Plus(bits.Mul64(uint64(top[3]), x3)).Plus(bits.Mul64(value, x4)); s.isLarge(sum) {
			sum = s.folded(sum)
		}
		if value = s.overRadix(sum); len(rest) < 4 {
			return T(value)
		}
		top, rest = (*[4]T)(rest[len(rest)-4:]), rest[:len(rest)-4]
	}
}
