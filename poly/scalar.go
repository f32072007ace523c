package poly

import (
	"math/bits"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/montgomery"
)

// The shortest divisions and evaluations are over before vectors could be set up.
// They run on the stack, in 64 bits for either word, and reduce each sum once.

// scalars is Montgomery's arithmetic with R = 2^64, or with R = 1 modulo 2.
type scalars struct {
	backend.Modulus[uint64]
	radix backend.Twiddle[uint64]
	// odd inverts residues, unless p is 2.
	odd montgomery.Modulus[uint64]
}

func newScalars(p uint64) scalars {
	s := scalars{Modulus: backend.NewModulus(p)}
	if s.radix = s.One; p != 2 {
		s.radix = s.Factor(-p)
		s.odd, _ = montgomery.New(p)
	}
	return s
}

// invert returns 1/x for a nonzero residue.
func (s *scalars) invert(x uint64) uint64 {
	if x == 1 {
		return 1
	}
	inverse, _ := s.odd.Inv(s.odd.To(x))
	return s.odd.From(inverse)
}

// overRadix returns the residue of sum/R.
func (s *scalars) overRadix(sum intmath.Wide) uint64 {
	if s.P == 2 {
		return sum.Bottom & 1
	}
	if sum.Top != 0 || sum.Middle >= s.P {
		sum.Middle = s.Add(s.radix.Times(sum.Top, s.P), s.Reduce(sum.Middle))
	}
	multiple, _ := bits.Mul64(sum.Bottom*s.Inverse, s.P)
	return backend.SubMod(sum.Middle, multiple, s.P)
}

func wideProduct(a, b uint64) intmath.Wide {
	hi, lo := bits.Mul64(a, b)
	return intmath.Wide{Middle: hi, Bottom: lo}
}

// plusDot returns (sum + a·b)/R for the dot product. It is apart so that its loop
// keeps to the registers.
//
//go:noinline
func (s *scalars) plusDot(sum intmath.Wide, a, b []uint64) uint64 {
	b = b[:len(a)]
	for i, x := range a {
		sum = sum.Plus(bits.Mul64(x, b[i]))
	}
	return s.overRadix(sum)
}

// shortDivision is the most terms of a division on the stack.
const shortDivision = 64

// divide replaces the first n terms of a series by those of its quotient by f, and
// the others by what that leaves. It takes any words, and overwrites f, which is
// backwards, so that its last is not 0.
func (s *scalars) divide(terms []uint64, n int, f []uint64) {
	degree := len(f) - 1
	constant := s.Reduce(f[degree])
	scale := s.radix.Times(s.invert(constant), s.P)
	negated := s.Twiddle(s.P - scale)
	for i, x := range f[:degree] {
		f[i] = negated.Times(x, s.P)
	}
	for k, x := range terms {
		first, end := max(k-degree, 0), min(k, n)
		terms[k] = s.plusDot(wideProduct(x, scale), terms[first:end], f[degree-k+first:])
	}
	if rest := terms[n:]; len(rest) > 0 && constant != 1 {
		factor := s.Twiddle(constant)
		for i, x := range rest {
			rest[i] = factor.Times(x, s.P)
		}
	}
}

// isShortQuotient reports whether n terms of a quotient by so many are soonest
// done by divideShort.
func isShortQuotient(n, lenF int) bool {
	return n <= shortDivision && n*min(n, lenF) <= 5*directTerms*directTerms/4
}

// divideShort sets up to shortDivision terms q to those of a/f, for any words,
// which q may overlap.
func (r *Ring[T]) divideShort(q, a, f []T) {
	var terms, divisor [shortDivision]uint64
	f = head(f, len(q))
	for i, x := range head(a, len(q)) {
		terms[i] = uint64(x)
	}
	for i, x := range f {
		divisor[len(f)-1-i] = uint64(x)
	}
	r.scalars.divide(terms[:len(q)], len(q), divisor[:len(f)])
	for i, x := range terms[:len(q)] {
		q[i] = T(x)
	}
}

// divModShort is divMod for up to shortDivision terms of a, and at least one of q.
func (r *Ring[T]) divModShort(q, rem, a, b []T) {
	var terms, divisor [shortDivision]uint64
	last := len(a) - 1
	for i, x := range a {
		terms[last-i] = uint64(x)
	}
	for i, x := range b {
		divisor[i] = uint64(x)
	}
	r.scalars.divide(terms[:len(a)], len(q), divisor[:len(b)])
	for i := range rem {
		rem[i] = T(terms[last-i])
	}
	for i, x := range terms[:len(q)] {
		q[len(q)-1-i] = T(x)
	}
}

// horner returns f(x) for any words, four terms at a time.
func horner[T montgomery.Word](s *scalars, f []T, x T) T {
	x0, x1 := s.radix.W, s.radix.Times(uint64(x), s.P) // the powers, times R
	var value uint64
	for len(f)%4 != 0 || s.P == 2 && len(f) > 0 {
		value = s.overRadix(wideProduct(value, x1).Plus(bits.Mul64(uint64(f[len(f)-1]), x0)))
		f = f[:len(f)-1]
	}
	if len(f) == 0 {
		return T(value)
	}
	x2 := s.odd.Mul(x1, x1)
	x3, x4 := s.odd.Mul(x2, x1), s.odd.Mul(x2, x2)
	for ; len(f) >= 4; f = f[:len(f)-4] {
		top := (*[4]T)(f[len(f)-4:])
		sum := wideProduct(uint64(top[0]), x0).Plus(bits.Mul64(uint64(top[1]), x1)).Plus(bits.Mul64(uint64(top[2]), x2))
		value = s.overRadix(sum.Plus(bits.Mul64(uint64(top[3]), x3)).Plus(bits.Mul64(value, x4)))
	}
	return T(value)
}
