package wide

import (
	"fmt"
	"math/big"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/workers"
)

// Modulus is arithmetic on slices modulo an odd number below 2^256. It is
// immutable and safe for concurrent use. The methods of the zero Modulus panic.
//
// The Montgomery form of x is x·R, where R is 2^256. The slices of a call have one
// length, any length, or it panics. A destination may overlap the inputs in any
// way. Every method takes O(n) time, and only those on big.Int allocate when warm.
type Modulus[E ~[4]uint64] struct {
	field *field
	// unit is the residue of 1, and square that of R².
	unit, square element
}

// NewModulus returns the arithmetic modulo an odd m, or [ErrEvenModulus] or
// [ErrModulus]. The one option that applies is [WithBackend].
func NewModulus[E ~[4]uint64](m *big.Int, opts ...Option) (*Modulus[E], error) {
	if err := checkRange(m); err != nil {
		return nil, err
	}
	if m.Bit(0) == 0 {
		return nil, fmt.Errorf("%w: %d; use an odd one", ErrEvenModulus, m)
	}
	f := newField(new(big.Int).Set(m), settings{}.with(opts).backend)
	return &Modulus[E]{f, f.shifted(one, 0), f.shifted(one, 512)}, nil
}

// made returns the arithmetic of m, unless NewModulus did not make it.
func (m *Modulus[E]) made() *field {
	if m == nil || m.field == nil {
		panic("wide: a Modulus must come from wide.NewModulus")
	}
	return m.field
}

// Value returns a copy of the modulus.
func (m *Modulus[E]) Value() *big.Int { return new(big.Int).Set(m.made().p) }

// Add sets dst[i] = a[i] + b[i], in either form.
func (m *Modulus[E]) Add(dst, a, b []E) { m.binary((*field).add, dst, a, b) }

// Sub sets dst[i] = a[i] - b[i], in either form.
func (m *Modulus[E]) Sub(dst, a, b []E) { m.binary((*field).sub, dst, a, b) }

// MulMontgomery sets dst[i] = a[i]·b[i]/R. If both are in Montgomery form, so
// is the result; if one is, the result is plain.
func (m *Modulus[E]) MulMontgomery(dst, a, b []E) { m.binary((*field).mul, dst, a, b) }

// ScaleMontgomery is [Modulus.MulMontgomery] by one residue k, for any values of a.
func (m *Modulus[E]) ScaleMontgomery(dst, a []E, k E) {
	m.scale(dst, a, element{W0: k[0], W1: k[1], W2: k[2], W3: k[3]})
}

// ToMontgomery sets dst[i] = a[i]·R, for any values of a.
func (m *Modulus[E]) ToMontgomery(dst, a []E) {
	m.made()
	m.scale(dst, a, m.square)
}

// FromMontgomery sets dst[i] = a[i]/R, for any values of a.
func (m *Modulus[E]) FromMontgomery(dst, a []E) {
	m.made()
	m.scale(dst, a, m.unit)
}

// FromBig sets dst[i] to the Montgomery form of a[i], which may have any size and
// sign. It panics at a nil, before it changes dst.
func (m *Modulus[E]) FromBig(dst []E, a []*big.Int) {
	f, out := m.made(), elements(dst)
	checkLengths(len(dst), len(a))
	for i, x := range a {
		if x == nil {
			panic(fmt.Sprintf("wide: FromBig was given nil at index %d", i))
		}
	}
	var residue big.Int
	for i, x := range a {
		if x.Sign() < 0 || x.BitLen() > 256 {
			x = residue.Mod(x, f.p)
		}
		out[i] = backend.Uint256Of(x)
	}
	f.scale(out, out, m.square)
}

// ToBig sets dst[i] to the residue whose Montgomery form is a[i]. It allocates
// those of dst that are nil.
func (m *Modulus[E]) ToBig(dst []*big.Int, a []E) {
	f := m.made()
	checkLengths(len(dst), len(a))
	for i, x := range elements(a) {
		if dst[i] == nil {
			dst[i] = new(big.Int)
		}
		f.m.Mul(x, m.unit).Big(dst[i])
	}
}

func checkLengths(dst, src int) {
	if dst != src {
		panic(fmt.Sprintf("wide: slices of %d and %d values; they must have one length", dst, src))
	}
}

func (m *Modulus[E]) binary(op func(f *field, dst, a, b []element), dst, a, b []E) {
	f, out := m.made(), elements(dst)
	checkLengths(len(dst), len(a))
	checkLengths(len(dst), len(b))
	x, y := elements(a), elements(b)
	if !overlap.Shifted(out, x) && !overlap.Shifted(out, y) {
		op(f, out, x, y)
		return
	}
	results, buffer := borrow(len(out))
	op(f, results, x, y)
	workers.Copy(out, results)
	buffer.Release()
}

func (m *Modulus[E]) scale(dst, a []E, k element) {
	f, out := m.made(), elements(dst)
	checkLengths(len(dst), len(a))
	f.scale(out, aligned(out, elements(a)), k)
}
