package product

import (
	"sync"
	"sync/atomic"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/nttsched"
	"github.com/butterfly/butterfly/internal/vector"
	"github.com/butterfly/butterfly/montgomery"
)

// Ring multiplies modulo one modulus on one back end. It is safe for
// concurrent use.
type Ring[T backend.Word] struct {
	*vector.Ops[T]
	set *backend.Set
	// own has the modulus as its one prime, or none if that is no odd prime.
	own      Basis[T]
	families *families[T]
	// speeds are those of the ring's kernels, and borrowedSpeeds of the families'.
	speeds, borrowedSpeeds speeds
	// Linear spends no time on costs if the shorter input has up to
	// surelySchoolbook terms, or neverSchoolbook and more.
	surelySchoolbook, neverSchoolbook int
	// Nor does it if both have up to shortTerms together.
	shortTerms int
	// narrow, unless nil, is faster for inputs from narrowFrom terms.
	narrow     *Ring[uint32]
	narrowFrom int
	// upperRadix is Radix times 2^Bits.
	upperRadix backend.Twiddle[T]
	sums       reducer
}

// cacheSize is how many rings are kept for each word size, the oldest going first.
const cacheSize = 64

type cache[T backend.Word] struct {
	rings [cacheSize]atomic.Pointer[Ring[T]]
	mu    sync.Mutex
	next  int
}

var narrowCache, wideCache = new(cache[uint32]), new(cache[uint64])

// For returns the ring modulo m ≥ 1.
func For[T backend.Word](set *backend.Set, m T) *Ring[T] {
	c := backend.ForWord[T, *cache[T]](&narrowCache, &wideCache)
	if r := c.find(set, m); r != nil {
		return r
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	r := c.find(set, m)
	if r == nil {
		r = newRing(set, m)
		c.rings[c.next].Store(r)
		c.next = (c.next + 1) % cacheSize
	}
	return r
}

func (c *cache[T]) find(set *backend.Set, m T) *Ring[T] {
	for i := range c.rings {
		if r := c.rings[i].Load(); r == nil || r.Modulus.P == m && r.set == set {
			return r
		}
	}
	return nil
}

func newRing[T backend.Word](set *backend.Set, m T) *Ring[T] {
	r := &Ring[T]{Ops: vector.New(set, m), set: set, families: familiesFor[T](set)}
	speedsFor := func(ops *vector.Ops[T]) speeds {
		return speedsOf(ops.Kernels, ops.Kernels.Class == vector.Select(set.Portable, ops.Modulus.P).Class)
	}
	r.speeds, r.borrowedSpeeds = speedsFor(r.Ops), speedsFor((*r.families)[0][0].Ops)
	r.upperRadix = r.Modulus.Twiddle(r.WordRadix.Times(r.Radix.W, m))
	r.sums = reducer{m: uint64(m), reciprocal: ^uint64(0) / uint64(m)}
	r.sums.findRadix()
	if m > 2 && montgomery.IsPrime(m) {
		r.own = Basis[T]{newField(r.Ops, nil)}
	}
	r.findNarrow()
	r.findSchoolbookLimits()
	return r
}

// basis returns the fewest primes that allow transforms of a size, and whose
// product exceeds a sum of so many products of residues.
func (r *Ring[T]) basis(size, products int) Basis[T] {
	if r.own != nil && size <= r.own.maxSize() {
		return r.own
	}
	return r.borrowedBasis(size, products)
}

// borrowedBasis is basis without the ring's own prime.
func (r *Ring[T]) borrowedBasis(size, products int) Basis[T] {
	largest := float64(r.Modulus.P - 1)
	return r.families.choose(size, largest*largest*float64(products))
}

// input prepares terms for a basis. Other primes need them reduced first, or
// the bound on the result would not hold.
func (r *Ring[T]) input(basis Basis[T], terms []T, reading nttsched.Reading) nttsched.Input[T] {
	in := nttsched.Input[T]{Terms: terms}
	switch smallest := basis.Prime(len(basis) - 1); {
	case r.isOwn(basis), reading == nttsched.Reduced && r.Modulus.P <= smallest:
		in.Reading = reading
	case reading != nttsched.Reduced:
		in.Modulo = r.Ops
	}
	return in
}

// words is input for any words, in sums of so many products. It leaves out the
// reduction if the primes have room for the result anyway.
func (r *Ring[T]) words(basis Basis[T], terms []T, products int) nttsched.Input[T] {
	if largest := float64(^T(0)); basis.holds(largest * largest * float64(products)) {
		return nttsched.Input[T]{Terms: terms}
	}
	return r.input(basis, terms, nttsched.Unsigned)
}

func (r *Ring[T]) isOwn(basis Basis[T]) bool { return r.own != nil && basis[0] == r.own[0] }
