// Package kernels is vector arithmetic on slices modulo any odd modulus, for
// people who write their own transforms.
//
// Values are residues in [0, m) unless a method says otherwise. Other values
// give meaningless results, but are safe. The slices of a call have one length,
// any length, or it panics. A destination may overlap the inputs in any way.
// Every method takes O(n) time and none allocates when warm.
//
// The Montgomery form of x is x·R modulo m, where R is 2^32 for uint32 and 2^64
// for uint64, as in package montgomery. Constant time is not promised.
package kernels

import (
	"fmt"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/vector"
	"github.com/butterfly/butterfly/montgomery"
)

// ErrEvenModulus means that the modulus is even, or zero.
var ErrEvenModulus = montgomery.ErrEvenModulus

// Option changes one setting of a Modulus.
type Option struct{ backend dispatch.Backend }

// WithBackend runs the kernels on b instead of the default back end.
func WithBackend(b dispatch.Backend) Option { return Option{b} }

// setOf returns the back end that the last option names.
func setOf(opts []Option) *backend.Set {
	var chosen Option
	if len(opts) > 0 {
		chosen = opts[len(opts)-1]
	}
	return options.SetOf(chosen.backend)
}

// Modulus holds the kernels for one modulus. It is immutable and safe for
// concurrent use. The methods of the zero Modulus panic.
type Modulus[T montgomery.Word] struct{ ops *vector.Ops[T] }

// New returns the kernels modulo an odd m, or [ErrEvenModulus]. The one option
// that applies is [WithBackend].
func New[T montgomery.Word](m T, opts ...Option) (*Modulus[T], error) {
	if m%2 == 0 {
		return nil, fmt.Errorf("%w: %d; use an odd one, or package conv, which takes any", ErrEvenModulus, m)
	}
	return &Modulus[T]{vector.New(setOf(opts), m)}, nil
}

// made returns the arithmetic of m, unless New did not make it.
func (m *Modulus[T]) made() *vector.Ops[T] {
	if m == nil || m.ops == nil {
		panic("kernels: a Modulus must come from kernels.New")
	}
	return m.ops
}

// Value returns the modulus.
func (m *Modulus[T]) Value() T { return m.made().Modulus.P }

// Add sets dst[i] = a[i] + b[i].
func (m *Modulus[T]) Add(dst, a, b []T) {
	var c copies[T]
	m.made().Add(dst, c.input(dst, a), c.input(dst, b))
	c.release()
}

// Sub sets dst[i] = a[i] - b[i].
func (m *Modulus[T]) Sub(dst, a, b []T) {
	var c copies[T]
	m.made().Sub(dst, c.input(dst, a), c.input(dst, b))
	c.release()
}

// Neg sets dst[i] = -a[i].
func (m *Modulus[T]) Neg(dst, a []T) {
	var c copies[T]
	m.made().Neg(dst, c.input(dst, a))
	c.release()
}

// Mul sets dst[i] = a[i]·b[i].
func (m *Modulus[T]) Mul(dst, a, b []T) {
	var c copies[T]
	m.made().Mul(dst, c.input(dst, a), c.input(dst, b))
	c.release()
}

// MulMontgomery sets dst[i] = a[i]·b[i]/R. If both are in Montgomery form, so
// is the result; if one is, the result is plain.
func (m *Modulus[T]) MulMontgomery(dst, a, b []T) {
	var c copies[T]
	m.made().MulMontgomery(dst, c.input(dst, a), c.input(dst, b))
	c.release()
}

// MulAdd sets dst[i] = a[i]·b[i] + addend[i].
func (m *Modulus[T]) MulAdd(dst, a, b, addend []T) {
	var c copies[T]
	m.made().MulAdd(dst, c.input(dst, a), c.input(dst, b), c.input(dst, addend))
	c.release()
}

// Scale sets dst[i] = a[i]·k, for any values of a and k.
func (m *Modulus[T]) Scale(dst, a []T, k T) { m.scale(dst, a, m.made().Modulus.Factor(k)) }

// ScaleAdd sets dst[i] = a[i]·k + addend[i], for any values of a and k.
func (m *Modulus[T]) ScaleAdd(dst, a []T, k T, addend []T) {
	var c copies[T]
	m.made().ScaleAdd(dst, c.input(dst, a), c.input(dst, addend), m.made().Modulus.Factor(k))
	c.release()
}

// Reduce sets dst[i] to the residue of any a[i].
func (m *Modulus[T]) Reduce(dst, a []T) { m.scale(dst, a, m.made().Modulus.One) }

// ToMontgomery sets dst[i] = a[i]·R, for any values of a.
func (m *Modulus[T]) ToMontgomery(dst, a []T) { m.scale(dst, a, m.made().WordRadix) }

// FromMontgomery sets dst[i] = a[i]/R, for any values of a.
func (m *Modulus[T]) FromMontgomery(dst, a []T) { m.scale(dst, a, m.made().Modulus.InverseRadix) }

func (m *Modulus[T]) scale(dst, a []T, k backend.Twiddle[T]) {
	var c copies[T]
	m.made().Scale(dst, c.input(dst, a), k)
	c.release()
}

// Dot returns the sum of a[i]·b[i], which is 0 for empty slices.
func (m *Modulus[T]) Dot(a, b []T) T {
	checkLengths(a, b)
	return m.made().Dot(a, b)
}

// ForwardButterfly sets (x[i], y[i]) = (x[i] + w[i]·y[i], x[i] - w[i]·y[i]), the
// Cooley-Tukey butterfly. The twiddles w are in Montgomery form, and x and y
// stay in whichever form they are in. It panics if x and y overlap.
func (m *Modulus[T]) ForwardButterfly(x, y, w []T) {
	var c copies[T]
	m.made().ForwardButterfly(x, y, c.twiddles(x, y, w))
	c.release()
}

// InverseButterfly sets (x[i], y[i]) = (x[i] + y[i], w[i]·(x[i] - y[i])), the
// Gentleman-Sande butterfly, and is otherwise like [Modulus.ForwardButterfly].
// With the inverse twiddles it undoes that, and doubles both values.
func (m *Modulus[T]) InverseButterfly(x, y, w []T) {
	var c copies[T]
	m.made().InverseButterfly(x, y, c.twiddles(x, y, w))
	c.release()
}
