package backend

import "math"

// Table holds the twiddles of a transform tree for one direction.
//
// Node k of the tree is a polynomial modulo x^n - w[k]², for any power of two
// n. It splits into node 2k, modulo x^(n/2) - w[k], and node 2k+1, modulo
// x^(n/2) + w[k]. So node 0 is cyclic, node 1 is negacyclic, and one table
// serves every level. The inverse table holds 1/w[k].
type Table[T Word] struct {
	Modulus[T]
	// W[k] and Q[k] encode the twiddle of node k.
	W, Q []T
}

// Encoding is the form in which a class of kernels wants its twiddles.
type Encoding int

// The encodings, each with the pair (W, Q) that stands for w.
const (
	EncodingShoup      Encoding = iota // a Twiddle
	EncodingFraction                   // the upper and lower 52 bits of ⌊w·2^104/p⌋
	EncodingFloat                      // the doubles c and c/p, for c ≡ w with |c| ≤ p/2
	EncodingGoldilocks                 // w·2^32 and w·2^64
	// EncodingDigits takes w·2^16 and w·2^32 within ±p/2, as signed 16-bit digits.
	// W has their low digits, and Q their high ones.
	EncodingDigits
)

// Encode rewrites the residues in t.W, and fills t.Q, in the encoding e.
func (t *Table[T]) Encode(e Encoding) {
	for k, w := range t.W {
		switch e {
		case EncodingShoup:
			t.Q[k] = t.Twiddle(w).Q
		case EncodingFraction:
			upper := t.Twiddle(w).Q >> 12
			t.W[k], t.Q[k] = upper, t.Twiddle(-upper*t.P<<12>>12).Q>>12
		case EncodingFloat:
			centred := float64(w)
			if w > t.P/2 {
				centred = -float64(t.P - w)
			}
			t.W[k] = T(math.Float64bits(centred))
			t.Q[k] = T(math.Float64bits(centred / float64(t.P)))
		case EncodingGoldilocks:
			t.W[k] = t.HalfWord.Times(w, t.P)
			t.Q[k] = t.HalfWord.Times(t.W[k], t.P)
		case EncodingDigits:
			w = t.HalfWord.Times(w, t.P)
			low0, high0 := t.digits(w)
			low1, high1 := t.digits(t.HalfWord.Times(w, t.P))
			t.W[k], t.Q[k] = low1<<16|low0, high1<<16|high0
		}
	}
}

// digits returns the signed 16-bit digits of the c ≡ w with |c| ≤ p/2.
func (t *Table[T]) digits(w T) (low, high T) {
	w = SubMod(w, t.P/2+1, t.P) - t.P/2
	return w & 0xffff, (w + 0x8000) >> 16 & 0xffff
}
