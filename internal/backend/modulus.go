package backend

import "math/bits"

// Twiddle is a fixed factor W < m with its companion Q = ⌊W·2^Bits/m⌋, which
// for odd m is the Montgomery form of W times -1/m. With Q at hand, the
// reduction of x·W does not wait for the product.
type Twiddle[T Word] struct{ W, Q T }

// Modulus holds a modulus from 1, odd or even, with the constants that kernels
// read. Its methods never divide.
type Modulus[T Word] struct {
	P T
	// Inverse is 1/P modulo 2^Bits, for odd P.
	Inverse T
	// Shift is the number of leading zeros of P, and Reciprocal is
	// ⌊(2^(2·Bits) - 1) / (P<<Shift)⌋ - 2^Bits, as in Möller and Granlund's
	// division by invariant integers.
	Shift, Reciprocal T
	// One is 1 and HalfWord is 2^(Bits/2).
	One, HalfWord Twiddle[T]
	// For odd P, InverseRadix is 1/2^Bits, and InverseSpare is 1/2^12: the part
	// of it that a 52-bit reduction leaves.
	InverseRadix, InverseSpare Twiddle[T]
}

// NewModulus returns the constants for p ≥ 1.
func NewModulus[T Word](p T) Modulus[T] {
	width := Bits[T]()
	m := Modulus[T]{P: p, Shift: T(width - bits.Len64(uint64(p)))}
	d := uint64(p << m.Shift)
	if width == 32 {
		m.Reciprocal = T(^uint64(0) / d)
	} else {
		v, _ := bits.Div64(^d, ^uint64(0), d)
		m.Reciprocal = T(v)
	}
	m.One = m.Twiddle(1 % p)
	m.HalfWord = m.Factor(1 << (width / 2))
	if p&1 == 1 {
		m.Inverse = p // right to 3 bits; each step doubles that
		for range 5 {
			m.Inverse *= 2 - p*m.Inverse
		}
		m.InverseRadix = m.Twiddle(m.MulMontgomery(m.One.W, m.One.W))
		m.InverseSpare = m.Twiddle(m.Mul(1<<(width-12), m.InverseRadix.W))
	}
	return m
}

// MulWide returns the high and low words of a·b.
func MulWide[T Word](a, b T) (hi, lo T) {
	if ^T(0)>>31 == 1 {
		product := uint64(a) * uint64(b)
		return T(product >> 32), T(product)
	}
	h, l := bits.Mul64(uint64(a), uint64(b))
	return T(h), T(l)
}

// Add returns a + b for residues.
func (m *Modulus[T]) Add(a, b T) T { return SubMod(a, m.P-b, m.P) }

// Sub returns a - b for residues.
func (m *Modulus[T]) Sub(a, b T) T { return SubMod(a, b, m.P) }

// SubMod returns a - b modulo p, for a < p and b ≤ p.
func SubMod[T Word](a, b, p T) T {
	if a >= b {
		p = 0
	}
	return a - b + p
}

// divide returns the quotient and remainder of hi·2^Bits + lo by P<<Shift,
// which must exceed hi.
func (m *Modulus[T]) divide(hi, lo T) (q, r T) {
	d := m.P << (m.Shift & 63)
	q, fraction := MulWide(m.Reciprocal, hi)
	fraction += lo
	q += hi + 1
	if fraction < lo {
		q++
	}
	r = lo - q*d
	var over T
	if r > fraction {
		over = 1
	}
	q, r = q-over, r+d&-over
	if r >= d {
		return q + 1, r - d
	}
	return q, r
}

// Mul returns a·b for a word a and a residue b.
func (m *Modulus[T]) Mul(a, b T) T {
	_, r := m.divide(MulWide(a, b<<(m.Shift&63)))
	return r >> (m.Shift & 63)
}

// MulMontgomery returns a·b / 2^Bits for a word a, a residue b and odd P.
func (m *Modulus[T]) MulMontgomery(a, b T) T {
	hi, lo := MulWide(a, b)
	correction, _ := MulWide(lo*m.Inverse, m.P)
	return SubMod(hi, correction, m.P)
}

// Twiddle returns the residue w with its companion.
func (m *Modulus[T]) Twiddle(w T) Twiddle[T] {
	q, _ := m.divide(w<<(m.Shift&63), 0)
	return Twiddle[T]{w, q}
}

// Factor is Twiddle for any word.
func (m *Modulus[T]) Factor(x T) Twiddle[T] {
	if x >= m.P {
		x = m.Reduce(x)
	}
	return m.Twiddle(x)
}

// Times returns the residue of k·x modulo p for any word x.
//
// With the quotient taken one too high the remainder lies in [-p, p), and it is
// negative exactly when its low word exceeds the fraction of x·Q.
// A call of MulWide would keep it from being inlined.
func (k Twiddle[T]) Times(x, p T) T {
	fraction := uint64(x) * uint64(k.Q)
	q := fraction >> 32
	if ^T(0)>>31 != 1 {
		q, fraction = bits.Mul64(uint64(x), uint64(k.Q))
	}
	r := x*k.W - T(q)*p
	if r-p <= T(fraction) {
		r -= p
	}
	return r
}

// Reduce returns the residue of any word.
func (m *Modulus[T]) Reduce(x T) T { return m.One.Times(x, m.P) }

// Pow returns x^e for a residue x.
func (m *Modulus[T]) Pow(x T, e uint64) T {
	power := m.One.W
	for ; e > 0; e >>= 1 {
		if e&1 == 1 {
			power = m.Mul(power, x)
		}
		x = m.Mul(x, x)
	}
	return power
}

// Halve returns x / 2^times for a residue x and odd P.
func (m *Modulus[T]) Halve(x T, times int) T {
	for range times {
		x = x>>1 + (m.P>>1+1)&-(x&1)
	}
	return x
}
