package poly

import (
	"math/bits"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/montgomery"
)

// The shortest divisions, exponentials and evaluations are over before vectors could be set up.
// They run on the stack, in 64 bits for either word, and reduce each sum once.

// scalars is Montgomery's arithmetic with R = 2^64, or with R = 1 modulo 2.
type scalars struct {
	backend.Modulus[uint64]
	radix backend.Twiddle[uint64]
	// A sum whose upper words are below limit is ready for overRadix.
	limit uint64
}

func newScalars(p uint64) scalars {
	s := scalars{Modulus: backend.NewModulus(p)}
	if s.radix = s.One; p != 2 {
		s.radix, s.limit = s.Factor(-p), p
	}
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
	for a != b {
		difference, borrow := bits.Sub64(b, a, 0)
		swap, twos := -borrow, bits.TrailingZeros64(difference)&63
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

// plusDot adds a dot product to a sum.
func plusDot(sum intmath.Wide, a, b []uint64) intmath.Wide {
	b = b[:len(a)]
	for i, x := range a {
		sum = sum.Plus(bits.Mul64(x, b[i]))
	}
	return sum
}

// shortSeries is the most terms on the stack.
const shortSeries = 72

// A divisor is a series f backwards, with all but f(0) times -R/f(0).
type divisor struct {
	terms  [shortSeries]uint64
	degree int
	// scale is R/f(0).
	constant, scale uint64
}

// normalize starts from any words in the terms, the last of which is not 0.
func (s *scalars) normalize(f *divisor) {
	f.constant = s.Reduce(f.terms[f.degree])
	f.scale = s.radix.Times(s.invert(f.constant), s.P)
	negated := s.Twiddle(s.P - f.scale)
	for i, x := range f.terms[:f.degree] {
		f.terms[i] = negated.Times(x, s.P)
	}
}

// divide replaces any words of a series, after so many terms of its quotient by f,
// by the next of those up to n, and then by what they leave, over f(0).
func (s *scalars) divide(terms []uint64, known, n int, f *divisor) {
	for k := known; k < len(terms); k++ {
		first := max(k-f.degree, 0)
		sum := plusDot(wideProduct(terms[k], f.scale), terms[first:min(k, n)], f.terms[f.degree-k+first:])
		if s.isLarge(sum) {
			sum = s.folded(sum)
		}
		terms[k] = s.overRadix(sum)
	}
}

// isShortQuotient reports whether n terms of a quotient by so many take hardly more
// than those up to where Newton's method starts.
func isShortQuotient(n, lenF, start int) bool {
	return n <= shortSeries && n*min(n, lenF) <= 5*start*start/4
}

// prefersRecurrence reports whether any number of terms are soonest done by divideShort.
func (r *Ring[T]) prefersRecurrence(n, lenF int) bool {
	return isShortQuotient(n, lenF, r.newtonFrom) ||
		lenF < shortSeries*3/4 && float64(n)*(3*scalarCost+sumCost*float64(lenF)) < r.quotientCost(n, lenF)
}

// divideShort sets q to the first terms of a/f, for any words. Either q has up to
// shortSeries terms, or f has fewer. It may overlap f.
func (r *Ring[T]) divideShort(q, a, f []T) {
	f = head(f, len(q))
	var terms [shortSeries]uint64
	by := divisor{degree: len(f) - 1}
	for i, x := range f {
		by.terms[by.degree-i] = uint64(x)
	}
	r.scalars.normalize(&by)
	for known := 0; ; known = by.degree {
		next := head(terms[known:], len(q))
		for i, x := range head(a, len(next)) {
			next[i] = uint64(x)
		}
		r.scalars.divide(terms[:known+len(next)], known, len(terms), &by)
		for i, x := range next {
			q[i] = T(x)
		}
		if q, a = q[len(next):], tail(a, len(next)); len(q) == 0 {
			return
		}
		clear(terms[copy(terms[:], terms[len(terms)-by.degree:]):])
	}
}

// divModShort is divMod for up to shortSeries terms of a, and at least one of q.
// For q alone, as many of the highest terms of a will do.
func (r *Ring[T]) divModShort(q, rem, a, b []T) {
	var terms [shortSeries]uint64
	last, by := len(a)-1, divisor{degree: len(b) - 1}
	for i, x := range a {
		terms[last-i] = uint64(x)
	}
	for i, x := range b {
		by.terms[i] = uint64(x)
	}
	r.scalars.normalize(&by)
	r.scalars.divide(terms[:len(a)], 0, len(q), &by)
	constant := r.mod.Twiddle(T(by.constant))
	for i := range rem {
		rem[i] = constant.Times(T(terms[last-i]), r.mod.P)
	}
	for i, x := range terms[:len(q)] {
		q[len(q)-1-i] = T(x)
	}
}

// expShort sets up to shortSeries terms g, at most p, to those of exp f, for any
// words, which g may overlap. Term k is that of Df·g over k.
func (r *Ring[T]) expShort(g, f []T) {
	var terms [shortSeries]uint64
	var df [shortSeries + 1]uint64 // backwards, and times R²
	s, n := &r.scalars, len(g)
	if n <= 2 { // which is all that p = 2 allows
		copy(g, []T{1, r.constant(tail(f, 1))})
		return
	}
	var index uint64
	cube := s.radix.Times(s.radix.Times(s.radix.W, s.P), s.P)
	for k, x := range tail(head(f, n), 1) {
		index = s.Add(index, cube)
		df[n-2-k] = s.overRadix(wideProduct(uint64(x), index))
	}
	terms[0], g[0] = 1, 1
	for k := 1; k < n; k++ {
		first := max(k-len(f)+1, 0)
		sum := plusDot(intmath.Wide{}, terms[min(first, k):k], df[n-1-k+first:])
		if s.isLarge(sum) {
			sum = s.folded(sum)
		}
		terms[k] = s.overRadix(wideProduct(s.overRadix(sum), uint64(r.inverses[k])))
		g[k] = T(terms[k])
	}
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
