package product

import (
	"math/bits"
	"sync/atomic"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/nttsched"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/vector"
)

// A field multiplies by transforms modulo one odd prime.
type field[T backend.Word] struct {
	*vector.Ops[T]
	// root has order 2^rootLog, the highest there is or that any size needs.
	root    T
	rootLog int
	// scales[k] finishes a product of 2^k vectors. It also divides by the
	// earlier primes of the basis, which Garner's algorithm would have to.
	scales [maxRootLog + 1]backend.Twiddle[T]
	// garner[i] is the factor of digit i in this prime's digit.
	garner []backend.Twiddle[T]
	// capacity is about the product of this prime and the earlier ones.
	capacity float64

	small atomic.Pointer[nttsched.Tree[T]]
	large scratch.Tables[nttsched.Tree[T]]
}

const (
	maxRootLog = 28
	// smallNodes is the largest tree that stays for as long as its ring does.
	smallNodes = 1 << 11
)

// newField returns the field of a prime that follows the earlier ones in a basis.
func newField[T backend.Word](ops *vector.Ops[T], earlier []T) *field[T] {
	m := &ops.Modulus
	f := &field[T]{Ops: ops, rootLog: min(bits.TrailingZeros64(uint64(m.P-1)), maxRootLog)}
	// No spectrum leaves this package, so any root will do, and finding one from
	// a non-residue needs no factoring.
	nonResidue := T(2)
	for m.Pow(nonResidue, uint64(m.P/2)) == 1 {
		nonResidue++
	}
	f.root = m.Pow(nonResidue, uint64(m.P-1)>>f.rootLog)

	weight := T(1)
	var weights []T
	f.capacity = float64(m.P)
	for _, p := range earlier {
		weights, weight = append(weights, weight), m.Mul(p, weight)
		f.capacity *= float64(p)
	}
	inverse := m.Pow(weight, uint64(m.P-2))
	for _, w := range weights {
		f.garner = append(f.garner, m.Twiddle(m.Sub(0, m.Mul(w, inverse))))
	}
	scale := m.Mul(inverse, ops.Radix.W)
	for k := range f.scales {
		f.scales[k], scale = m.Twiddle(scale), m.Halve(scale, 1)
	}
	return f
}

// maxSize returns the longest cyclic product. Stopping at leaves of one vector
// makes it Lanes times the longest transform.
func (f *field[T]) maxSize() int { return 1 << min(f.rootLog+intmath.Log2(f.Kernels.Lanes), 30) }

// tree returns the twiddles for all nodes within a cyclic product of a size.
func (f *field[T]) tree(size int) *nttsched.Tree[T] {
	nodes := size / 2 >> intmath.Log2(f.Kernels.Lanes)
	if t := f.small.Load(); t != nil && t.Nodes() >= nodes {
		return t
	}
	if nodes > smallNodes {
		return f.large.Get(intmath.Log2(nodes), func() *nttsched.Tree[T] { return f.newTree(nodes) })
	}
	t := f.newTree(nodes)
	f.small.Store(t) // if this displaces a larger one, that is soon built again
	return t
}

// newTree takes its root from one tower, because spectra outlive trees.
func (f *field[T]) newTree(nodes int) *nttsched.Tree[T] {
	return nttsched.New(f.Ops, f.Modulus.Pow(f.root, 1<<(f.rootLog-1-intmath.Log2(nodes))), nodes)
}

// scale returns the factor that finishes a product of a size.
func (f *field[T]) scale(size int) backend.Twiddle[T] {
	return f.scales[intmath.Log2(size)-intmath.Log2(f.Kernels.Lanes)]
}

// output returns where a product of a size goes, scaled.
func (f *field[T]) output(dst []T, from, size int) nttsched.Output[T] {
	return nttsched.Output[T]{Terms: dst, From: from, Factor: f.scale(size)}
}

// forward sets spectrum to the cyclic transform of a.
func (f *field[T]) forward(spectrum []T, a nttsched.Input[T], goroutines int) {
	job := nttsched.Job[T]{Tree: f.tree(len(spectrum)), Size: len(spectrum), Down: [2][]T{spectrum}, Inputs: [2]nttsched.Input[T]{a}}
	job.Run(goroutines)
}

// convolve writes the terms, from a first one, of the cyclic product of a and
// a spectrum, using a buffer x of its size.
func (f *field[T]) convolve(dst []T, from int, a nttsched.Input[T], spectrum, x []T, goroutines int) {
	job := nttsched.Job[T]{
		Tree: f.tree(len(x)), Size: len(x), Down: [2][]T{x}, Inputs: [2]nttsched.Input[T]{a},
		Bottom: nttsched.Multiply, X: x, Y: spectrum, Up: x, Output: f.output(dst, from, len(x)),
	}
	job.Inputs[0].Factor, job.Output.Factor = job.Output.Factor, backend.Twiddle[T]{}
	job.Run(goroutines)
}
