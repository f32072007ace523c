// Package lattice runs the lattice kernels on slices of any length: whole groups
// of vectors on the back end, in steps that can be preempted, and the rest in Go.
//
// The first slice gives the length, and the others must be at least as long.
package lattice

import (
	"math/bits"

	"github.com/butterfly/butterfly/asm"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/domain"
	"github.com/butterfly/butterfly/internal/vector"
	"github.com/butterfly/butterfly/internal/workers"
	"github.com/butterfly/butterfly/purego"
)

var classes = domain.Load(asm.Lattice, purego.Lattice())

// Tile is the length of a row that one kernel leaves in the first-level cache
// for the next.
const Tile = 512

// Ops is the lattice arithmetic modulo one modulus on one back end. It is
// immutable.
type Ops struct {
	// Residues has the scalar arithmetic, and the kernels for fixed factors.
	Residues *vector.Ops[uint64]
	// words has the kernels that suit every modulus.
	words, products, portable *backend.LatticeKernels
	operandBits, terms        int
}

// New returns the arithmetic modulo an odd m < 2^backend.LatticeModulusBits.
func New(set *backend.Set, m uint64) *Ops {
	size, all := bits.Len64(m), classes.On(set)
	products := classes.First(set, func(k *backend.LatticeKernels) bool { return size <= k.ModulusBits })
	return &Ops{vector.New(set, m), all[0], products, all[len(all)-1], products.OperandBits(size), products.Terms(size)}
}

// steps yields the kernels and the range of each step over n words.
func (o *Ops) steps(k *backend.LatticeKernels, n, longest int, do func(k *backend.LatticeKernels, lo, hi int)) {
	whole := n &^ (k.Width - 1)
	for lo := 0; lo < whole; lo += longest {
		if lo > 0 {
			workers.Checkpoint()
		}
		do(k, lo, min(lo+longest, whole))
	}
	if whole < n {
		do(o.portable, whole, n)
	}
}

// Add is backend.LatticeKernels.Add.
func (o *Ops) Add(dst, a, b []uint64, k, p uint64) {
	o.steps(o.words, len(dst), workers.Step, func(c *backend.LatticeKernels, i, j int) { c.Add(dst[i:j], a[i:j], b[i:j], k, p) })
}

// Sub is backend.LatticeKernels.Sub.
func (o *Ops) Sub(dst, a, b []uint64, k, p uint64) {
	o.steps(o.words, len(dst), workers.Step, func(c *backend.LatticeKernels, i, j int) { c.Sub(dst[i:j], a[i:j], b[i:j], k, p) })
}

// AddScalar is backend.LatticeKernels.AddScalar.
func (o *Ops) AddScalar(dst, a []uint64, k, p uint64) {
	o.steps(o.words, len(dst), workers.Step, func(c *backend.LatticeKernels, i, j int) { c.AddScalar(dst[i:j], a[i:j], k, p) })
}

// Quotients is backend.LatticeKernels.Quotients, and reports whether any sum was
// near an integer.
func (o *Ops) Quotients(dst, rows []uint64, stride int, divisors []float64) (doubt bool) {
	o.steps(o.words, len(dst), Tile, func(c *backend.LatticeKernels, i, j int) {
		doubt = c.Quotients(dst[i:j], rows[i:], stride, divisors)>>63 == 1 || doubt
	})
	return doubt
}
