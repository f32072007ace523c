// Package ntt computes number-theoretic transforms of power-of-two length
// modulo any 32- or 64-bit prime.
//
// A transform takes the coefficients of a polynomial A in natural order and
// gives its values at the roots of x^n - 1 or x^n + 1, in bit-reversed order.
// Multiplying two such spectra term by term multiplies the polynomials. That
// order and the default roots never change, and are the same on every back end.
//
// Plans take residues in [0, p), except in [Plan.ForwardWords] and
// [Plan.InverseWords]. Other values give meaningless results, but are safe.
// Constant time is not promised.
package ntt

import (
	"errors"
	"fmt"
	"math"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/nttsched"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/montgomery"
)

// MaxLen is the longest transform: 2^28 on 64-bit targets and 2^25 on 32-bit ones.
const MaxLen = backend.MaxLen

// Errors that this package wraps; match them with errors.Is.
var (
	// ErrNotPrime means that the modulus is not prime.
	ErrNotPrime = montgomery.ErrNotPrime
	// ErrLength means that the length is no power of two, or more than the
	// prime or MaxLen allows, or that the number of columns is out of range.
	ErrLength = errors.New("bad transform length")
	// ErrRoot means that the root given to WithRoot has the wrong order.
	ErrRoot = errors.New("bad root of unity")
	// ErrCoset means that the shift given to WithCoset is 0 modulo p.
	ErrCoset = errors.New("bad coset")
)

// Plan is a transform of one length modulo one prime. It is immutable and safe
// for concurrent use, and its methods do not allocate on one goroutine once
// warm. Those of the zero Plan panic.
type Plan[T montgomery.Word] struct {
	settings
	n, node   int
	p, root   T
	transform transform[T]
}

// New returns the cyclic transform of length n modulo p, for products modulo
// x^n - 1. The length must be a power of two that divides p-1. The default root
// is g^((p-1)/n), where g is the least primitive root of p.
//
// A plan holds 2n words of twiddles, and up to 8 KiB more for batches if n is at
// most 128. Building it takes O(n) time. A prime below 2^32 in uint64 words is
// transformed in 32 bits where that is faster, which halves the twiddles and
// borrows 4 bytes a value in each call. All the options apply.
func New[T montgomery.Word](p T, n int, opts ...Option) (*Plan[T], error) {
	return newPlan(p, n, cyclicNode, defaults.with(opts))
}

// NewNegacyclic returns the transform for products modulo x^n + 1. It is like
// [New], but 2n must divide p-1, the root has order 2n, and the twiddles take
// 4n words. All the options apply.
func NewNegacyclic[T montgomery.Word](p T, n int, opts ...Option) (*Plan[T], error) {
	return newPlan(p, n, negacyclicNode, defaults.with(opts))
}

// The nodes of the tree that are modulo x^n - 1 and x^n + 1.
const cyclicNode, negacyclicNode = 0, 1

func newPlan[T montgomery.Word](p T, n, node int, s settings) (*Plan[T], error) {
	if !montgomery.IsPrime(p) {
		return nil, fmt.Errorf("%w: %d; pick one with montgomery.NTTPrimes, or use conv.Cyclic, which takes any modulus", ErrNotPrime, p)
	}
	if err := checkLength(uint64(p), n, node); err != nil {
		return nil, err
	}
	plan := Plan[T]{n: n, node: node, p: p}
	return plan.change(s)
}

// With returns a plan like p, with some options changed. All of them apply. If
// only [WithWorkers] and [WithColumns] change anything, the two plans share
// their twiddles, and this takes O(1) time. With another coset, they still share
// those of the unshifted transform.
func (p *Plan[T]) With(opts ...Option) (*Plan[T], error) { return p.made().change(p.with(opts)) }

// change returns a copy of p with other settings, and builds what it cannot share.
func (p *Plan[T]) change(s settings) (*Plan[T], error) {
	modulus, set := uint64(p.p), options.SetOf(s.backend)
	if err := checkColumns(p.n, s.columns); err != nil {
		return nil, err
	}
	if s.coset%modulus == 0 {
		return nil, fmt.Errorf("%w: %d is 0 modulo %d; shift by a generator of the field", ErrCoset, s.coset, modulus)
	}
	q := *p
	q.settings = s
	if p.transform == nil || set != options.SetOf(p.backend) || s.root != nil && *s.root%modulus != uint64(p.root) {
		root, err := s.rootOfOrder(modulus, p.n<<p.node)
		if err != nil {
			return nil, err
		}
		q.root, q.transform = T(root), nil
	}
	if q.transform == nil || s.coset%modulus != p.coset%modulus {
		q.transform = newTransform(set, q.p, q.points(), q.transform)
	}
	return &q, nil
}

// points returns where the plan evaluates. The roots of x^n + 1 are a coset too.
func (p *Plan[T]) points() nttsched.Points[T] {
	at := nttsched.Points[T]{Root: p.root, Shift: T(p.coset % uint64(p.p)), Size: p.n}
	if p.node == negacyclicNode {
		m := backend.NewModulus(p.p)
		at.Root, at.Shift = m.Mul(p.root, p.root), m.Mul(at.Shift, p.root)
	}
	return at
}

func checkColumns(n, columns int) error {
	if most := math.MaxInt / 8 / n; columns < 1 || columns > most {
		return fmt.Errorf("%w: %d columns; a matrix of %d rows has from 1 to %d", ErrLength, columns, n, most)
	}
	return nil
}

func checkLength(p uint64, n, node int) error {
	switch longest := (p - 1) & -(p - 1) >> node; {
	case n < 1 || n&(n-1) != 0:
		return fmt.Errorf("%w: %d is not a power of two; pad with zeros, or use conv.Cyclic", ErrLength, n)
	case uint64(n) > longest:
		return fmt.Errorf("%w: %d, but the prime %d allows at most %d; pick another with montgomery.NTTPrimes, or use package conv",
			ErrLength, n, p, longest)
	case n > MaxLen:
		return fmt.Errorf("%w: %d is past the limit of %d; split the work", ErrLength, n, MaxLen)
	}
	return nil
}

// made returns p, unless no constructor made it.
func (p *Plan[T]) made() *Plan[T] {
	if p == nil || p.n == 0 {
		panic("ntt: a Plan must come from ntt.New or ntt.NewNegacyclic")
	}
	return p
}

// Len returns the length n.
func (p *Plan[T]) Len() int { return p.made().n }

// Modulus returns the prime.
func (p *Plan[T]) Modulus() T { return p.made().p }

// Root returns the root of unity w, of order n, or of order 2n if the plan is
// negacyclic.
func (p *Plan[T]) Root() T { return p.made().root }
