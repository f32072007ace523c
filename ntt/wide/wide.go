// Package wide computes number-theoretic transforms of power-of-two length
// modulo any prime below 2^256, such as the scalar fields of BN254 and BLS12-381.
// It follows package ntt, and adds arithmetic on slices in [Modulus].
//
// An element is four 64-bit limbs, lowest first, so gnark-crypto's fr.Element
// needs no cast. Transforms are linear, so elements in Montgomery form go in and
// come out in that form, and plain ones stay plain. A *big.Int is always plain.
//
// Elements are residues in [0, p). Other values give meaningless results, but
// are safe. The order of a spectrum and the default roots never change, and are
// the same on every back end. Constant time is not promised.
package wide

import (
	"errors"
	"fmt"
	"math/big"
	"sync/atomic"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/montgomery"
)

// MaxLen is the longest transform: 2^28 on 64-bit targets and 2^25 on 32-bit ones.
const MaxLen = backend.MaxLen

// Errors that this package wraps; match them with errors.Is.
var (
	// ErrNotPrime means that the modulus of a plan is not prime.
	ErrNotPrime = montgomery.ErrNotPrime
	// ErrEvenModulus means that the modulus given to NewModulus is even.
	ErrEvenModulus = montgomery.ErrEvenModulus
	// ErrModulus means that the modulus is nil, negative or longer than 256 bits.
	ErrModulus = errors.New("modulus out of range")
	// ErrLength means that the length is no power of two, or more than the
	// prime or MaxLen allows.
	ErrLength = errors.New("bad transform length")
	// ErrRoot means that the root given to WithRoot has the wrong order.
	ErrRoot = errors.New("bad root of unity")
	// ErrCoset means that the shift given to WithCoset is zero modulo the prime.
	ErrCoset = errors.New("bad coset")
)

// Plan is a transform of one length modulo one prime. It is immutable and safe
// for concurrent use, and its methods do not allocate on one goroutine once
// warm. Those of the zero Plan panic.
type Plan[E ~[4]uint64] struct {
	*domain
	workers int
}

// New returns the cyclic transform of length n modulo p, for products modulo
// x^n - 1. The length must be a power of two that divides p-1. The default root
// is g^((p-1)/n), where g is the least positive integer that is no square modulo p.
//
// The first forward transform builds a table of n elements in O(n) time, and the
// first inverse one builds another. A call borrows room for at most 23√n
// elements for each goroutine. The options that apply are [WithRoot],
// [WithCoset], [WithBackend] and [WithWorkers].
func New[E ~[4]uint64](p *big.Int, n int, opts ...Option) (*Plan[E], error) {
	return newPlan[E](p, n, 1, opts)
}

// NewNegacyclic returns the transform for products modulo x^n + 1. It is like
// [New], with the same options, but 2n must divide p-1 and the root has order 2n.
func NewNegacyclic[E ~[4]uint64](p *big.Int, n int, opts ...Option) (*Plan[E], error) {
	return newPlan[E](p, n, 2, opts)
}

// newPlan returns the plan whose root has order turns·n.
func newPlan[E ~[4]uint64](p *big.Int, n, turns int, opts []Option) (*Plan[E], error) {
	if err := checkRange(p); err != nil {
		return nil, err
	}
	if !isPrime(p) {
		return nil, fmt.Errorf("%w: %d; a transform needs a prime", ErrNotPrime, p)
	}
	if err := checkLength(p, n, turns); err != nil {
		return nil, err
	}
	s := settings{workers: 1}.with(opts)
	d, err := newDomain(new(big.Int).Set(p), n, turns*n, s)
	if err != nil {
		return nil, err
	}
	return &Plan[E]{d, s.workers}, nil
}

func checkRange(p *big.Int) error {
	switch {
	case p == nil || p.Sign() < 0:
		return fmt.Errorf("%w: %v; use a positive one", ErrModulus, p)
	case p.BitLen() > 256:
		return fmt.Errorf("%w: it has %d bits; use one below 2^256", ErrModulus, p.BitLen())
	}
	return nil
}

// knownPrimes remembers a few, since a test takes longer than the rest of a plan.
var knownPrimes [13]atomic.Pointer[element]

// isPrime is the Baillie-PSW test, which no known composite passes.
func isPrime(p *big.Int) bool {
	words := backend.Uint256Of(p)
	slot := &knownPrimes[words.W0%uint64(len(knownPrimes))]
	if known := slot.Load(); known != nil && *known == words {
		return true
	}
	if !p.ProbablyPrime(0) {
		return false
	}
	slot.Store(&words)
	return true
}

func checkLength(p *big.Int, n, turns int) error {
	twos := min(new(big.Int).Sub(p, one).TrailingZeroBits(), 63)
	switch longest := uint64(1) << twos / uint64(turns); {
	case n < 1 || n&(n-1) != 0:
		return fmt.Errorf("%w: %d is not a power of two; pad with zeros", ErrLength, n)
	case uint64(n) > longest:
		return fmt.Errorf("%w: %d, but the prime %d allows at most %d; pick one with more twos in p-1", ErrLength, n, p, longest)
	case n > MaxLen:
		return fmt.Errorf("%w: %d is past the limit of %d; split the work", ErrLength, n, MaxLen)
	}
	return nil
}

// With returns a plan like p, but for the options given. If only [WithWorkers]
// changes anything, the two share their tables and the call takes O(1) time.
func (p *Plan[E]) With(opts ...Option) (*Plan[E], error) {
	d := p.made().domain
	s := settings{d.backend, d.root, d.shift, p.workers}.with(opts)
	if s.backend.Name() != d.backend.Name() || s.root.Cmp(d.root) != 0 || s.shift.Cmp(d.shift) != 0 {
		var err error
		if d, err = newDomain(d.p, d.n, d.order, s); err != nil {
			return nil, err
		}
	}
	return &Plan[E]{d, s.workers}, nil
}

// made returns p, unless no constructor made it.
func (p *Plan[E]) made() *Plan[E] {
	if p == nil || p.domain == nil {
		panic("wide: a Plan must come from wide.New or wide.NewNegacyclic")
	}
	return p
}

// Len returns the length n.
func (p *Plan[E]) Len() int { return p.made().n }

// Modulus returns a copy of the prime.
func (p *Plan[E]) Modulus() *big.Int { return new(big.Int).Set(p.made().p) }

// Root returns a copy of the root of unity w, of order n, or of order 2n if the
// plan is negacyclic.
func (p *Plan[E]) Root() *big.Int { return new(big.Int).Set(p.made().root) }
