// Package lattigo puts butterfly's transforms under the rings of Lattigo v6.
//
// A ring made here has the same spectra as one from ring.NewRing, so their
// polynomials can be mixed freely. Two things in Lattigo limit the swap:
//
//   - Ring.Type panics on any transformer but Lattigo's own. So do the methods
//     that call it: Automorphism (but not AutomorphismNTT), StandardRing,
//     ConjugateInvariantRing, and marshalling of the ring itself.
//   - Package rlwe builds its own rings, so CKKS and BGV keep Lattigo's
//     transforms. Only code that works on a ring.Ring directly gains.
//
// The command in cmd/fastlattigo has neither limit.
//
// Constant time is not promised.
package lattigo

import (
	"fmt"
	"sync"

	"github.com/tuneinsight/lattigo/v6/ring"

	"github.com/butterfly/butterfly/ntt"
)

// NewRing is ring.NewRing with butterfly's transforms.
func NewRing(n int, moduli []uint64) (*ring.Ring, error) {
	if n <= 0 || n > ntt.MaxLen {
		return nil, fmt.Errorf("%w: ring degree %d; use a power of two from 8 to %d", ntt.ErrLength, n, ntt.MaxLen)
	}
	return ring.NewRingWithCustomNTT(n, moduli, NewTransformer, 2*n)
}

// NewTransformer is the constructor to give to ring.NewRingWithCustomNTT, with
// an NthRoot of 2n. It has no way to return an error, so it panics on any other:
// the conjugate-invariant transform is not offered.
//
// The transformer is safe for concurrent use. It takes any 64-bit inputs, as
// Lattigo passes unreduced ones, and its outputs are fully reduced, which lies
// within the ranges of the lazy methods too.
func NewTransformer(s *ring.SubRing, n int) ring.NumberTheoreticTransformer {
	if s.NthRoot != 2*uint64(n) {
		panic(fmt.Sprintf("lattigo: NthRoot is %d for degree %d; only the standard ring, with %d, is supported", s.NthRoot, n, 2*n))
	}
	// Lattigo checks the modulus and picks its root only after this returns.
	return transformer{sync.OnceValue(func() *ntt.Plan[uint64] { return newPlan(s, n) })}
}

type transformer struct{ plan func() *ntt.Plan[uint64] }

func newPlan(s *ring.SubRing, n int) *ntt.Plan[uint64] {
	var root ntt.Option
	if len(s.RootsForward) == n {
		// The table has the powers of the root, bit-reversed and in Montgomery form.
		root = ntt.WithRoot(ring.IMForm(s.RootsForward[n/2], s.Modulus, s.MRedConstant))
	}
	plan, err := ntt.NewNegacyclic(s.Modulus, n, root)
	if err != nil {
		panic(fmt.Errorf("lattigo: a ring that failed to build was used: %w", err))
	}
	return plan
}

// rows returns the first n values of dst and of src.
func (t transformer) rows(dst, src []uint64) (_, _ []uint64) {
	n := t.plan().Len()
	if len(src) < n || len(dst) < n {
		panic(fmt.Sprintf("lattigo: a transform of length %d was given %d and %d values", n, len(src), len(dst)))
	}
	return dst[:n], src[:n]
}

// Forward writes the transform of src to dst.
func (t transformer) Forward(src, dst []uint64) { t.plan().ForwardWords(t.rows(dst, src)) }

// Backward writes the inverse transform of src to dst.
func (t transformer) Backward(src, dst []uint64) { t.plan().InverseWords(t.rows(dst, src)) }

// ForwardLazy is Forward.
func (t transformer) ForwardLazy(src, dst []uint64) { t.Forward(src, dst) }

// BackwardLazy is Backward.
func (t transformer) BackwardLazy(src, dst []uint64) { t.Backward(src, dst) }
