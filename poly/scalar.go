package poly

import (
	"math/bits"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/montgomery"
)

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
		a, b = a+difference&swap, (difference^swap-swap)>>(twos&63)
		u, v = (u^(u^v)&swap)<<(twos&63), u+v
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

// plusProduct is not generic, which lets packages that instantiate a Ring inline Plus.
func plusProduct(sum intmath.Wide, a, b uint64) intmath.Wide { return sum.Plus(bits.Mul64(a, b)) }

func wideProduct(a, b uint64) intmath.Wide {
	hi, lo := bits.Mul64(a, b)
	return intmath.Wide{Middle: hi, Bottom: lo}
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
