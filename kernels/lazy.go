package kernels

import (
	"errors"
	"fmt"
	"slices"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/lattice"
	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// ErrLargeModulus means that a modulus leaves no room for partly reduced values.
var ErrLargeModulus = errors.New("modulus too large")

// Lazy is arithmetic on partly reduced words, as lattice cryptography keeps
// them, so that no pass is spent on reducing. It is immutable and safe for
// concurrent use.
//
// Products take any words and give residues. They are fastest on operands with
// no more bits than the modulus m, or than 16m if m is below 2^42.
//
// Sums wrap at 2^64. A method whose name ends in Lazy does not reduce its sum.
// The others take m off it once if it is at least m, so residues give a residue,
// and a sum below k·m gives a value below (k-1)·m.
type Lazy struct{ arithmetic *lattice.Ops }

// NewLazy returns the arithmetic modulo an odd m below 2^62, or [ErrEvenModulus]
// or [ErrLargeModulus]. [WithBackend] applies.
func NewLazy(m uint64, opts ...Option) (*Lazy, error) {
	if m%2 == 0 {
		return nil, fmt.Errorf("%w: %d; use an odd one", ErrEvenModulus, m)
	}
	if m>>backend.LatticeModulusBits != 0 {
		return nil, fmt.Errorf("%w: %d; use one below 2^%d, or kernels.New, which takes residues", ErrLargeModulus, m, backend.LatticeModulusBits)
	}
	return &Lazy{lattice.New(setOf(opts), m)}, nil
}

func (l *Lazy) ops() *lattice.Ops {
	if l == nil || l.arithmetic == nil {
		panic("kernels: a Lazy must come from kernels.NewLazy")
	}
	return l.arithmetic
}

// Value returns the modulus.
func (l *Lazy) Value() uint64 { return l.ops().Residues.Modulus.P }

// Add sets dst[i] = a[i] + b[i], less m if that is at least m.
func (l *Lazy) Add(dst, a, b []uint64) { l.linear((*lattice.Ops).Add, dst, a, b, 0, l.Value()) }

// AddLazy sets dst[i] = a[i] + b[i].
func (l *Lazy) AddLazy(dst, a, b []uint64) { l.linear((*lattice.Ops).Add, dst, a, b, 0, 0) }

// Sub sets dst[i] = a[i] + m - b[i], less m if that is at least m. b[i] must be
// at most a[i] + m.
func (l *Lazy) Sub(dst, a, b []uint64) { l.linear((*lattice.Ops).Sub, dst, a, b, l.Value(), l.Value()) }

// SubLazy sets dst[i] = a[i] + m - b[i]. b[i] must be at most a[i] + m.
func (l *Lazy) SubLazy(dst, a, b []uint64) { l.linear((*lattice.Ops).Sub, dst, a, b, l.Value(), 0) }

type linearKernel func(o *lattice.Ops, dst, a, b []uint64, k, p uint64)

func (l *Lazy) linear(kernel linearKernel, dst, a, b []uint64, k, p uint64) {
	var c copies[uint64]
	kernel(l.ops(), dst, c.input(dst, a), c.input(dst, b), k, p)
	c.release()
}

// AddScalar sets dst[i] = a[i] + k, less m if that is at least m.
func (l *Lazy) AddScalar(dst, a []uint64, k uint64) { l.addScalar(dst, a, k, l.Value()) }

// AddScalarLazy sets dst[i] = a[i] + k.
func (l *Lazy) AddScalarLazy(dst, a []uint64, k uint64) { l.addScalar(dst, a, k, 0) }

func (l *Lazy) addScalar(dst, a []uint64, k, p uint64) {
	var c copies[uint64]
	l.ops().AddScalar(dst, c.input(dst, a), k, p)
	c.release()
}

// tiles calls step on each tile of dst and the inputs, with as many words of
// scratch.
func tiles(dst, a, b, addend []uint64, step func(spare, dst, a, b, addend []uint64)) {
	var c copies[uint64]
	a, b, addend = c.input(dst, a), c.input(dst, b), c.input(dst, addend)
	spare := scratch.Get[uint64](lattice.Tile)
	for i := 0; i < len(dst); i += lattice.Tile {
		j := min(i+lattice.Tile, len(dst))
		step(spare.Data[:j-i], dst[i:j], a[i:j], b[i:j], addend[i:j])
	}
	spare.Release()
	c.release()
}

// MulMontgomery sets dst[i] to the residue of a[i]·b[i]/2^64.
func (l *Lazy) MulMontgomery(dst, a, b []uint64) {
	o := l.ops()
	if overlap.Any(dst, a) || overlap.Any(dst, b) {
		tiles(dst, a, b, dst, func(product, dst, a, b, _ []uint64) {
			o.Mul(product, a, b)
			copy(dst, product)
		})
		return
	}
	checkLengths(dst, a)
	checkLengths(dst, b)
	o.Mul(dst, a, b)
}

// MulMontgomeryAdd is [Lazy.Add] of addend and the residues of a·b/2^64.
func (l *Lazy) MulMontgomeryAdd(dst, a, b, addend []uint64) {
	l.accumulate((*lattice.Ops).Add, dst, a, b, addend, 0, l.Value())
}

// MulMontgomeryAddLazy is [Lazy.AddLazy] of addend and the residues of a·b/2^64.
func (l *Lazy) MulMontgomeryAddLazy(dst, a, b, addend []uint64) {
	l.accumulate((*lattice.Ops).Add, dst, a, b, addend, 0, 0)
}

// MulMontgomerySub is [Lazy.Sub] of minuend and the residues of a·b/2^64.
func (l *Lazy) MulMontgomerySub(dst, a, b, minuend []uint64) {
	l.accumulate((*lattice.Ops).Sub, dst, a, b, minuend, l.Value(), l.Value())
}

func (l *Lazy) accumulate(kernel linearKernel, dst, a, b, addend []uint64, k, p uint64) {
	o := l.ops()
	tiles(dst, a, b, addend, func(product, dst, a, b, addend []uint64) {
		o.Mul(product, a, b)
		kernel(o, dst, addend, product, k, p)
	})
}

// ScaleAdd is [Lazy.Add] of addend and the residues of a·k, for any a and k.
func (l *Lazy) ScaleAdd(dst, a []uint64, k uint64, addend []uint64) {
	o := l.ops()
	factor := o.Residues.Modulus.Factor(k)
	tiles(dst, a, dst, addend, func(product, dst, a, _, addend []uint64) {
		o.Residues.Scale(product, a, factor)
		o.Add(dst, addend, product, 0, l.Value())
	})
}

// SubScale sets dst[i] to the residue of (a[i] - b[i])·k, for any k. a[i] must be
// below 2^64 - 2m, and b[i] at most a[i] + 2m.
func (l *Lazy) SubScale(dst, a, b []uint64, k uint64) {
	o := l.ops()
	factor := o.Residues.Modulus.Factor(k)
	tiles(dst, a, b, dst, func(difference, dst, a, b, _ []uint64) {
		o.Sub(difference, a, b, 2*l.Value(), 0)
		o.Residues.Scale(dst, difference, factor)
	})
}

// SumMontgomery sets dst[i] to the residue of the sum of a[t][i]·b[t][i]/2^64 over
// all t, which is 0 if there are none. It takes any words and any number of terms,
// and reduces once for up to 64 of them. Setting up a row takes as long as some tens
// of its values. It panics unless a and b have equally many rows.
func (l *Lazy) SumMontgomery(dst []uint64, a, b [][]uint64) {
	o := l.ops()
	if len(a) != len(b) {
		panic(fmt.Sprintf("kernels: a sum of products of %d rows by %d", len(a), len(b)))
	}
	for t := range a {
		checkLengths(dst, a[t])
		checkLengths(dst, b[t])
	}
	spoils := func(row []uint64) bool { return overlap.Any(dst, row) }
	if !slices.ContainsFunc(a, spoils) && !slices.ContainsFunc(b, spoils) {
		o.Products(dst, a, b)
		return
	}
	sum := scratch.Get[uint64](len(dst))
	o.Products(sum.Data, a, b)
	workers.Copy(dst, sum.Data)
	sum.Release()
}
