package backend

import (
	"encoding/binary"
	"math/big"
	"math/bits"
)

// Uint256 is four words, lowest first. It has the layout of a [4]uint64, and
// unlike that it stays in registers.
type Uint256 struct{ W0, W1, W2, W3 uint64 }

// Uint256Of returns x, which is in [0, 2^256).
func Uint256Of(x *big.Int) Uint256 {
	var b [32]byte
	x.FillBytes(b[:])
	word := binary.BigEndian.Uint64
	return Uint256{word(b[24:]), word(b[16:]), word(b[8:]), word(b[:])}
}

// Big sets z to x and returns it.
func (x Uint256) Big(z *big.Int) *big.Int {
	var b [32]byte
	for i, word := range [...]uint64{x.W3, x.W2, x.W1, x.W0} {
		binary.BigEndian.PutUint64(b[8*i:], word)
	}
	return z.SetBytes(b[:])
}

// Add returns a + b modulo m, for residues.
func (m *WideModulus) Add(a, b Uint256) Uint256 {
	var carry uint64
	a.W0, carry = bits.Add64(a.W0, b.W0, 0)
	a.W1, carry = bits.Add64(a.W1, b.W1, carry)
	a.W2, carry = bits.Add64(a.W2, b.W2, carry)
	a.W3, carry = bits.Add64(a.W3, b.W3, carry)
	d0, borrow := bits.Sub64(a.W0, m.P.W0, 0)
	d1, borrow := bits.Sub64(a.W1, m.P.W1, borrow)
	d2, borrow := bits.Sub64(a.W2, m.P.W2, borrow)
	d3, borrow := bits.Sub64(a.W3, m.P.W3, borrow)
	keep, _ := bits.Sub64(carry, 0, borrow)
	return Uint256{d0 ^ (d0^a.W0)&keep, d1 ^ (d1^a.W1)&keep, d2 ^ (d2^a.W2)&keep, d3 ^ (d3^a.W3)&keep}
}

// Sub returns a - b modulo m, for residues.
func (m *WideModulus) Sub(a, b Uint256) Uint256 {
	var carry uint64
	a.W0, carry = bits.Sub64(a.W0, b.W0, 0)
	a.W1, carry = bits.Sub64(a.W1, b.W1, carry)
	a.W2, carry = bits.Sub64(a.W2, b.W2, carry)
	a.W3, carry = bits.Sub64(a.W3, b.W3, carry)
	b = Uint256{m.P.W0 & -carry, m.P.W1 & -carry, m.P.W2 & -carry, m.P.W3 & -carry}
	a.W0, carry = bits.Add64(a.W0, b.W0, 0)
	a.W1, carry = bits.Add64(a.W1, b.W1, carry)
	a.W2, carry = bits.Add64(a.W2, b.W2, carry)
	a.W3, _ = bits.Add64(a.W3, b.W3, carry)
	return a
}

// Mul returns the residue of a·b / 2^256, for any a and a residue b.
func (m *WideModulus) Mul(a, b Uint256) Uint256 {
	var t0, t1, t2, t3, t4 uint64 // below 2p
	for _, word := range [...]uint64{a.W0, a.W1, a.W2, a.W3} {
		var carry, top uint64
		h0, l0 := bits.Mul64(word, b.W0)
		h1, l1 := bits.Mul64(word, b.W1)
		h2, l2 := bits.Mul64(word, b.W2)
		h3, l3 := bits.Mul64(word, b.W3)
		l1, carry = bits.Add64(l1, h0, 0)
		l2, carry = bits.Add64(l2, h1, carry)
		l3, carry = bits.Add64(l3, h2, carry)
		h3, _ = bits.Add64(h3, 0, carry)
		t0, carry = bits.Add64(t0, l0, 0)
		t1, carry = bits.Add64(t1, l1, carry)
		t2, carry = bits.Add64(t2, l2, carry)
		t3, carry = bits.Add64(t3, l3, carry)
		t4, carry = bits.Add64(t4, h3, carry)
		top, _ = bits.Add64(0, 0, carry)

		q := t0 * m.NegInverse
		h0, l0 = bits.Mul64(q, m.P.W0)
		h1, l1 = bits.Mul64(q, m.P.W1)
		h2, l2 = bits.Mul64(q, m.P.W2)
		h3, l3 = bits.Mul64(q, m.P.W3)
		l1, carry = bits.Add64(l1, h0, 0)
		l2, carry = bits.Add64(l2, h1, carry)
		l3, carry = bits.Add64(l3, h2, carry)
		h3, _ = bits.Add64(h3, 0, carry)
		_, carry = bits.Add64(t0, l0, 0)
		t0, carry = bits.Add64(t1, l1, carry)
		t1, carry = bits.Add64(t2, l2, carry)
		t2, carry = bits.Add64(t3, l3, carry)
		t3, carry = bits.Add64(t4, h3, carry)
		t4, _ = bits.Add64(top, 0, carry)
	}
	d0, borrow := bits.Sub64(t0, m.P.W0, 0)
	d1, borrow := bits.Sub64(t1, m.P.W1, borrow)
	d2, borrow := bits.Sub64(t2, m.P.W2, borrow)
	d3, borrow := bits.Sub64(t3, m.P.W3, borrow)
	keep, _ := bits.Sub64(t4, 0, borrow)
	return Uint256{d0 ^ (d0^t0)&keep, d1 ^ (d1^t1)&keep, d2 ^ (d2^t2)&keep, d3 ^ (d3^t3)&keep}
}
