// This file is butterfly's, and fastlattigo put it here. A function of these
// files that has a name of Lattigo's stands in for it, and the original has
// "stock" before its name.

package ring

import (
	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/kernels"
	"github.com/butterfly/butterfly/ntt"
)

// swaps is a set of groups of operations.
type swaps uint8

const (
	swapTransforms swaps = 1 << iota
	swapPermutations
	swapSums
	swapScaling
	swapProducts
	// swapLazyProducts has the products that Lattigo never compares or corrects.
	swapLazyProducts
	// swapBases has basis extension and key switching.
	swapBases
)

// winningSwaps returns the groups in which a back end beats Lattigo, as
// BenchmarkButterfly shows. Moduli that fit doubles suit narrow vectors best. NEON
// gets only what wins on AVX2 by more than its vectors are narrower.
var winningSwaps = func(backend string, modulus uint64) swaps {
	const all = ^swaps(0)
	switch fitsDoubles := modulus < 1<<50; {
	case backend == "avx512ifma", backend == "avx512":
		return all
	case backend == "avx2" && fitsDoubles:
		return all &^ swapLazyProducts
	case backend == "avx2":
		return all &^ (swapLazyProducts | swapProducts)
	case backend == "neon" && fitsDoubles:
		return swapPermutations | swapTransforms
	}
	return swapPermutations
}

// Below these lengths a call may cost more than it saves.
const (
	shortestRing      = 128
	shortestPointwise = 512
)

// fastSubRing is the field that SubRing gains. Its zero value swaps nothing.
type fastSubRing struct {
	swaps   swaps
	plan    *ntt.Plan[uint64]
	lazy    *kernels.Lazy
	modulus *kernels.Modulus[uint64]
}

func (s *SubRing) generateNTTConstants() error {
	s.fast = fastSubRing{}
	if err := s.stockGenerateNTTConstants(); err != nil {
		return err
	}
	s.fast = newFastSubRing(s)
	return nil
}

// newFastSubRing leaves to Lattigo whatever butterfly refuses.
func newFastSubRing(s *SubRing) fastSubRing {
	lazy, err := kernels.NewLazy(s.Modulus)
	if err != nil || s.N < shortestRing {
		return fastSubRing{}
	}
	modulus, _ := kernels.New(s.Modulus) // NewLazy has shown it to be odd
	f := fastSubRing{swaps: winningSwaps(dispatch.Name(), s.Modulus), lazy: lazy, modulus: modulus}
	_, standard := s.ntt.(NumberTheoreticTransformerStandard)
	if standard && s.NthRoot == 2*uint64(s.N) && f.swaps&swapTransforms != 0 {
		// The table has the powers of the root, bit-reversed and in Montgomery form.
		f.plan, _ = ntt.NewNegacyclic(s.Modulus, s.N, ntt.WithRoot(s.plain(s.RootsForward[s.N/2])))
	}
	if f.plan == nil {
		f.swaps &^= swapTransforms
	}
	return f
}

// plain takes a scalar out of Montgomery form.
func (s *SubRing) plain(k uint64) uint64 { return IMForm(k, s.Modulus, s.MRedConstant) }

// swapped reports whether butterfly takes an operation on slices of one length.
// Lattigo has its own ways with any others.
func (s *SubRing) swapped(group swaps, a, b, c []uint64) bool {
	return s.fast.swaps&group != 0 && len(a) >= shortestPointwise && len(b) == len(a) && len(c) == len(a)
}

// swappedRows reports whether butterfly changes the basis of rows of n words, one
// for each of the rings.
func swappedRows(rings []*SubRing, n int, rows [][]uint64) bool {
	for i, s := range rings {
		if s.fast.swaps&swapBases == 0 || s.N != n || i >= len(rows) || len(rows[i]) != n {
			return false
		}
	}
	return true
}

func (s *SubRing) transforms(src, dst []uint64) bool {
	return s.fast.swaps&swapTransforms != 0 && len(src) == s.N && len(dst) == s.N
}

// NTT writes the residues of the transform of src to dst.
func (s *SubRing) NTT(src, dst []uint64) {
	if s.transforms(src, dst) {
		s.fast.plan.ForwardWords(dst, src)
	} else {
		s.stockNTT(src, dst)
	}
}

// NTTLazy is NTT with results that may be only partly reduced.
func (s *SubRing) NTTLazy(src, dst []uint64) {
	if s.transforms(src, dst) {
		s.fast.plan.ForwardWords(dst, src)
	} else {
		s.stockNTTLazy(src, dst)
	}
}

// INTT writes the residues of the inverse transform of src to dst.
func (s *SubRing) INTT(src, dst []uint64) {
	if s.transforms(src, dst) {
		s.fast.plan.InverseWords(dst, src)
	} else {
		s.stockINTT(src, dst)
	}
}

// INTTLazy is INTT with results that may be only partly reduced.
func (s *SubRing) INTTLazy(src, dst []uint64) {
	if s.transforms(src, dst) {
		s.fast.plan.InverseWords(dst, src)
	} else {
		s.stockINTTLazy(src, dst)
	}
}

// transformResidues is NTT in place, for a row that is known to be reduced.
func (s *SubRing) transformResidues(row []uint64) {
	if s.transforms(row, row) {
		s.fast.plan.Forward(row)
	} else {
		s.stockNTT(row, row)
	}
}

// AutomorphismNTTWithIndex sets term j of each row of dst to term index[j] of src.
func (r Ring) AutomorphismNTTWithIndex(src Poly, index []uint64, dst Poly) {
	if !r.permute(kernels.Permute, src, index, dst) {
		r.stockAutomorphismNTTWithIndex(src, index, dst)
	}
}

// AutomorphismNTTWithIndexThenAddLazy adds those terms to dst, without reducing.
func (r Ring) AutomorphismNTTWithIndexThenAddLazy(src Poly, index []uint64, dst Poly) {
	if !r.permute(kernels.PermuteAddLazy, src, index, dst) {
		r.stockAutomorphismNTTWithIndexThenAddLazy(src, index, dst)
	}
}

func (r Ring) permute(permute func(dst, src, index []uint64), src Poly, index []uint64, dst Poly) bool {
	rings := r.SubRings[:r.level+1]
	for i, s := range rings {
		if len(index) != s.N || !s.swapped(swapPermutations, index, src.Coeffs[i], dst.Coeffs[i]) {
			return false
		}
	}
	for i := range rings {
		permute(dst.Coeffs[i], src.Coeffs[i], index)
	}
	return true
}
