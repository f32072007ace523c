package poly

import (
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/workers"
)

// The shortest divisions and exponentials are over before vectors could be set up. They
// run on the stack, and reduce each sum once.

// shortSeries is the most terms on the stack.
const shortSeries = 136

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
			sum = plusProduct(sum, uint64(a[k]), scale)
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
	var room []T
	if len(a) <= shortSeries/4 { // clearing more would show
		room = make([]T, shortSeries/2)
	} else {
		room = make([]T, 2*shortSeries)
	}
	s, degree, highest := &r.scalars, len(b)-1, r.constant(b[len(b)-1:])
	taps, terms := room[:degree], room[degree:][:len(a)]
	scale := r.normalize(taps, b[:degree], highest)
	// From the top, the terms become those of q, and then those of rem over the highest of b.
	for k := len(a) - 1; k >= 0; k-- {
		first, end := max(k+1, len(rem)), min(k+degree+1, len(a))
		sum := plusProduct(intmath.ReversedDot(terms[first:end], taps[k+degree+1-end:]), uint64(a[k]), scale)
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
	s, overIndex := &r.scalars, r.inversesBelow(first + len(terms))[first:]
	for i, earlier := range terms {
		if first+i == 0 {
			terms[0] = 1
			continue
		}
		sum := plusProduct(intmath.ReversedDot(terms[i-min(i, len(taps)):i], taps), uint64(earlier), s.square)
		if s.isLarge(sum) {
			sum = s.folded(sum)
		}
		terms[i] = T(s.overRadix(wideProduct(s.overRadix(sum), uint64(overIndex[i]))))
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
	workers.Clear(g)
	r.finishExp(g, 0, taps)
}
