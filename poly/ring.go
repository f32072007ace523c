package poly

import (
	"fmt"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/product"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/montgomery"
)

// Ring is the polynomials and power series modulo one prime p. It is made by
// [New], and safe for concurrent use.
type Ring[T montgomery.Word] struct {
	// The unexported methods take residues, and outputs that overlap no input,
	// unless they say otherwise.
	ops     *product.Ring[T]
	mod     *backend.Modulus[T]
	workers int
	scalars scalars
	// narrow, unless nil, is the same ring in 32-bit words.
	narrow *Ring[uint32]
	// maxLeaf is the most points in a leaf of a tree of subproducts, and shortHorner
	// the most terms to evaluate without vectors.
	maxLeaf, shortHorner int
	// slowFilter is set if vectors add up products little faster than scalar code does,
	// as when four lanes multiply whole words by halves.
	slowFilter bool
	// Newton's method takes over from so many terms of an inverse, and of an exponential.
	inverseFrom, expFrom int
	// indices holds the residues of 0, 1, 2 and so on, and inverses holds 1/i for
	// 0 < i < p. ones repeats 1, and strides the residue of tableLen.
	indices, inverses, ones, strides [tableLen]T
	// moreInverses has longer tables of inverses, each for as long as it is in use.
	moreInverses scratch.Tables[[]T]
}

const tableLen = 512

// Thresholds compare the costs that package product estimates, so they follow the
// word size, the number of primes and the back end. These are in the same unit.
const (
	scalarCost = 4    // of a product that waits for the last
	sumCost    = 0.65 // of a scalar product that is only added up
	windowCost = 30   // of finding the way to a window
	// generalFactor is how much more Mul costs than Scale.
	generalFactor = 2
)

// New returns the ring modulo any prime p. A prime such as 998244353, where a
// high power of two divides p-1, is about three times as fast as the others.
//
// If p is not prime, the error matches both [conv.ErrModulus] and
// [montgomery.ErrNotPrime].
func New[T montgomery.Word](p T) (*Ring[T], error) { return NewWith(p) }

// NewWith is [New] with options, of which [conv.WithBackend] and
// [conv.WithWorkers] apply.
func NewWith[T montgomery.Word](p T, opts ...conv.Option) (*Ring[T], error) {
	if !montgomery.IsPrime(p) {
		return nil, fmt.Errorf("%w: %w: %d; use a prime, or conv.Mod for products alone", conv.ErrModulus, montgomery.ErrNotPrime, p)
	}
	s := options.Resolve(opts)
	return newRing(product.For(s.Backend, p), s.Workers), nil
}

func newRing[T montgomery.Word](ops *product.Ring[T], workers int) *Ring[T] {
	p := ops.Modulus.P
	r := &Ring[T]{ops: ops, mod: &ops.Modulus, workers: workers}
	if narrow := ops.Narrow(MaxLen); narrow != nil {
		r.narrow = newRing(narrow, workers)
	}
	for i := range tableLen {
		r.indices[i], r.ones[i], r.strides[i] = r.mod.Reduce(T(i)), 1, r.mod.Reduce(tableLen)
	}
	r.scalars = newScalars(uint64(p))
	r.slowFilter = ops.FilterCost(1, 1)-ops.FilterCost(1, 0) > 0.43*sumCost
	r.maxLeaf, r.shortHorner = r.bestLeaf(), r.longestHorner()
	r.inverseFrom, r.expFrom = r.newtonStart(2, r.directCost), r.newtonStart(4, r.directExpCost)
	r.invertEach(r.inverses[1:min(p, tableLen)], r.indices[1:])
	return r
}

// Modulus returns p.
func (r *Ring[T]) Modulus() T {
	r.mustBeMade()
	return r.mod.P
}

// mustBeMade starts every exported method, by itself or through checkLen.
func (r *Ring[T]) mustBeMade() {
	if r == nil || r.ops == nil {
		panic("poly: the zero Ring is not usable; get one from poly.New")
	}
}

func (r *Ring[T]) exceedsPrime(n int) bool { return uint64(n) > uint64(r.mod.P) }
