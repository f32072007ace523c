package product

import (
	"sync"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/vector"
)

// maxPrimes is the most primes in a basis.
const maxPrimes = 4

// Basis is the primes that a product is computed modulo.
type Basis[T backend.Word] []*field[T]

// Prime returns prime i.
func (b Basis[T]) Prime(i int) T { return b[i].Modulus.P }

// maxSize returns the longest cyclic product that every prime allows.
func (b Basis[T]) maxSize() int {
	size := b[0].maxSize()
	for _, f := range b[1:] {
		size = min(size, f.maxSize())
	}
	return size
}

// A basis is a prefix of a family, whose primes descend. The families for a word size are tried in
// order, and the last covers 2^28 products of any two words, with a sign.
var (
	narrowPrimes = [][]uint32{
		{998244353, 897581057, 880803841},    // below 2^30, with roots of order 2^23
		{3892314113, 3489660929, 3221225473}, // slower, with roots of order 2^27
	}
	widePrimes = [][]uint64{ // below 2^50, with roots of order 2^28
		{1125872257990657, 1125871452684289, 1125860446830593, 1125845146009601},
	}
)

type families[T backend.Word] []Basis[T]

// familyCache has an entry for each back end and word size that has been used.
var familyCache sync.Map

type familyKey[T backend.Word] struct{ set *backend.Set }

func familiesFor[T backend.Word](set *backend.Set) *families[T] {
	if cached, ok := familyCache.Load(familyKey[T]{set}); ok {
		return cached.(*families[T])
	}
	var all families[T]
	for _, primes := range backend.ForWord[T, [][]T](&narrowPrimes, &widePrimes) {
		basis := make(Basis[T], len(primes))
		for i, p := range primes {
			basis[i] = newField(vector.New(set, p), primes[:i])
		}
		all = append(all, basis)
	}
	cached, _ := familyCache.LoadOrStore(familyKey[T]{set}, &all)
	return cached.(*families[T])
}

// roundingMargin is far more than the few roundings in a bound and a product
// of primes, so comparing them as doubles proves that one is below the other.
const roundingMargin = 1 + 1.0/(1<<40)

// holds reports whether the product of the primes exceeds a bound.
func (b Basis[T]) holds(bound float64) bool { return bound*roundingMargin < b[len(b)-1].capacity }

// choose returns the fewest primes that allow a size and hold a bound.
func (all families[T]) choose(size int, bound float64) Basis[T] {
	for _, family := range all {
		for i := 0; i < len(family) && size <= family[i].maxSize(); i++ {
			if basis := family[:i+1]; basis.holds(bound) {
				return basis
			}
		}
	}
	panic("butterfly: a product past the size limit")
}
