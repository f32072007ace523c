// This file is butterfly's, and fastlattigo put it here. Each function that has a
// name of Lattigo's stands in for it, and the original has "stock" before its name.

package rlwe

import (
	"github.com/tuneinsight/lattigo/v6/ring"
	"github.com/tuneinsight/lattigo/v6/ring/ringqp"
)

// cachedWords is how much of the digits can stay in the last-level cache while the
// keys stream through it. Every modulus reads them all, so more go in batches.
var cachedWords = 1 << 20

func (eval Evaluator) butterflyGadget(levelQ int, key *GadgetCiphertext, sums *Element[ringqp.Poly]) *ring.ButterflyGadget {
	return &ring.ButterflyGadget{
		Decomposer: eval.Decomposer,
		BatchWords: cachedWords,
		LevelQ:     levelQ,
		LevelP:     key.LevelP(),
		Key: func(digit, sum int) (q, p ring.Poly) {
			both := key.Value[digit][0][sum]
			return both.Q, both.P
		},
		SumQ: [2]ring.Poly{sums.Value[0].Q, sums.Value[1].Q},
		SumP: [2]ring.Poly{sums.Value[0].P, sums.Value[1].P},
	}
}

func (eval Evaluator) gadgetProductMultiplePLazy(levelQ int, src ring.Poly, key *GadgetCiphertext, sums *Element[ringqp.Poly]) {
	if !eval.butterflyGadget(levelQ, key, sums).Of(src, sums.IsNTT, eval.pool.BufferPool.BufferPool) {
		eval.stockGadgetProductMultiplePLazy(levelQ, src, key, sums)
	}
}

// Digits that are cut into bits gain through the ring alone.
func (eval Evaluator) gadgetProductSinglePAndBitDecompLazy(levelQ int, src ring.Poly, key *GadgetCiphertext, sums *Element[ringqp.Poly]) {
	if key.BaseTwoDecomposition != 0 || !eval.butterflyGadget(levelQ, key, sums).Of(src, sums.IsNTT, eval.pool.BufferPool.BufferPool) {
		eval.stockGadgetProductSinglePAndBitDecompLazy(levelQ, src, key, sums)
	}
}

func (eval Evaluator) gadgetProductMultiplePLazyHoisted(levelQ int, digits []ringqp.Poly, key *GadgetCiphertext, sums *Element[ringqp.Poly]) {
	if !eval.butterflyGadget(levelQ, key, sums).OfDigits(func(i int) (q, p ring.Poly) { return digits[i].Q, digits[i].P }) {
		eval.stockGadgetProductMultiplePLazyHoisted(levelQ, digits, key, sums)
	}
}
