package lattice

import (
	"math/bits"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/scratch"
)

// guarded runs a product kernel on each step, and runs it again in Go where the
// operands prove too long for the class. What follows such a step goes straight
// to Go, so little work is done twice.
func (o *Ops) guarded(n int, do func(k *backend.LatticeKernels, lo, hi int) (operands uint64)) {
	fits := true
	o.steps(o.products, n, 4*Tile, func(k *backend.LatticeKernels, lo, hi int) {
		if fits = fits && (bits.Len64(do(k, lo, hi)) <= o.operandBits); !fits {
			do(o.portable, lo, hi)
		}
	})
}

// Mul sets the residues dst = a·b / 2^64, for any words. dst overlaps neither.
func (o *Ops) Mul(dst, a, b []uint64) {
	o.guarded(len(dst), func(k *backend.LatticeKernels, i, j int) uint64 {
		return k.Mul(dst[i:j], a[i:j], b[i:j], &o.Residues.Modulus)
	})
}

// inParts sums any number of terms into dst, so many at a time.
func (o *Ops) inParts(dst []uint64, terms, most int, sum func(dst []uint64, first, end int)) {
	sum(dst, 0, min(most, terms))
	if terms <= most {
		return
	}
	part := scratch.Get[uint64](len(dst))
	for first := most; first < terms; first += most {
		sum(part.Data, first, min(first+most, terms))
		o.Add(dst, dst, part.Data, 0, o.Residues.Modulus.P)
	}
	part.Release()
}

// Products sets the residue dst[i] to the sum of a[t][i]·b[t][i] / 2^64, for any
// words. dst overlaps no row.
func (o *Ops) Products(dst []uint64, a, b [][]uint64) {
	o.inParts(dst, len(a), o.terms, func(dst []uint64, first, end int) {
		o.guarded(len(dst), func(k *backend.LatticeKernels, i, j int) uint64 {
			return k.Products(dst[i:j], a[first:end], b[first:end], i, &o.Residues.Modulus)
		})
	})
}

// A Combination is a constant plus a factor for each row, modulo the modulus of
// its Ops.
type Combination struct {
	ops     *Ops
	factors []backend.Halves
	start   uint64
	short   bool
}

// NewCombination takes residues. The rows will hold words of up to rowBits.
func (o *Ops) NewCombination(constant uint64, factors []uint64, rowBits int) Combination {
	m, radix := &o.Residues.Modulus, o.Residues.PowerOfTwo(o.products.CombineShift)
	c := Combination{o, make([]backend.Halves, len(factors)), m.Mul(constant, radix), rowBits <= backend.ShortBits}
	for i, factor := range factors {
		lower := m.Mul(factor, radix)
		c.factors[i] = backend.Halves{lower, m.HalfWord.Times(lower, m.P)}
	}
	return c
}

// Apply sets dst to the residues of the combination of rows that lie stride
// words apart. It works on whole groups of vectors, so dst has at most Tile words,
// and each row has room for that many. dst overlaps no row.
func (c *Combination) Apply(dst, rows []uint64, stride int) {
	width := c.ops.products.Width
	if len(dst)&(width-1) == 0 {
		c.applyToGroups(dst, rows, stride)
		return
	}
	padded := scratch.Get[uint64](len(dst)&^(width-1) + width)
	c.applyToGroups(padded.Data, rows, stride)
	copy(dst, padded.Data)
	padded.Release()
}

func (c *Combination) applyToGroups(dst, rows []uint64, stride int) {
	o := c.ops
	kernel, start := o.products.CombineLong, c.start
	if c.short {
		kernel = o.products.Combine
	}
	o.inParts(dst, len(c.factors), o.terms/2, func(dst []uint64, first, end int) {
		kernel(dst, rows[first*stride:], stride, c.factors[first:end], start, &o.Residues.Modulus)
		start = 0
	})
}
