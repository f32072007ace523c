// This file is butterfly's, and fastlattigo put it here. It compares each stand-in
// with Lattigo's own function.

package rlwe

import (
	"math/rand/v2"
	"testing"

	"github.com/tuneinsight/lattigo/v6/ring"
	"github.com/tuneinsight/lattigo/v6/ring/ringqp"
)

// fillWithEdges writes values below so many times each modulus q, many of them at
// the ends of that range or next to q/2.
func fillWithEdges(r *rand.Rand, in *ring.Ring, times uint64, p ring.Poly) {
	for j, row := range p.Coeffs {
		q := in.SubRings[j].Modulus
		for i := range row {
			row[i] = []uint64{0, q/2 - 1, q / 2, q/2 + 1, q - 1, times*q - 1, r.Uint64N(times * q), r.Uint64N(q)}[r.IntN(8)]
		}
	}
}

func TestButterflyGadgetProducts(t *testing.T) {
	defer func(old int) { cachedWords = old }(cachedWords)
	r := rand.New(rand.NewPCG(1, 2))
	for _, kind := range []ring.Type{ring.Standard, ring.ConjugateInvariant} {
		params, err := NewParametersFromLiteral(ParametersLiteral{LogN: 8, LogQ: []int{60, 30, 45, 50, 50, 51, 40}, LogP: []int{61, 49, 55}, RingType: kind})
		if err != nil {
			t.Fatal(err)
		}
		for levelP := range params.PCount() {
			for levelQ := range params.QCount() {
				cachedWords = 1 << 20
				compareGadgetProducts(t, r, params, levelQ, levelP, 1)
				cachedWords = 6 * params.N() // so that digits go in batches
				compareGadgetProducts(t, r, params, levelQ, levelP, 2)
			}
		}
	}
}

func compareGadgetProducts(t *testing.T, r *rand.Rand, params Parameters, levelQ, levelP int, times uint64) {
	eval, both := NewEvaluator(params, nil), params.RingQP().AtLevel(levelQ, levelP)
	fill := func(p ringqp.Poly) ringqp.Poly {
		fillWithEdges(r, both.RingQ, times, p.Q)
		fillWithEdges(r, both.RingP, times, p.P)
		return p
	}
	key, src := NewGadgetCiphertext(params, 1, levelQ, levelP, 0), both.RingQ.NewPoly()
	fillWithEdges(r, both.RingQ, 1, src)
	var digits []ringqp.Poly
	for _, parts := range key.Value {
		fill(parts[0][0])
		fill(parts[0][1])
		digits = append(digits, fill(both.NewPoly()))
	}
	got, want := NewElementExtended(params, 1, levelQ, levelP), NewElementExtended(params, 1, levelQ, levelP)
	compare := func(what string) {
		if !got.Value[0].Equal(&want.Value[0]) || !got.Value[1].Equal(&want.Value[1]) {
			t.Fatalf("%s differs at levels %d and %d, in a %v ring, with IsNTT %t", what, levelQ, levelP, params.RingType(), got.IsNTT)
		}
	}

	ours, stock := eval.gadgetProductMultiplePLazy, eval.stockGadgetProductMultiplePLazy
	if levelP == 0 {
		ours, stock = eval.gadgetProductSinglePAndBitDecompLazy, eval.stockGadgetProductSinglePAndBitDecompLazy
	}
	if !eval.butterflyGadget(levelQ, key, got).Of(src, false, eval.pool.BufferPool.BufferPool) {
		t.Fatal("the product is not swapped")
	}
	for _, isNTT := range []bool{false, true} {
		if got.IsNTT, want.IsNTT = isNTT, isNTT; isNTT {
			both.RingQ.NTT(src, src)
		}
		ours(levelQ, src, key, got)
		stock(levelQ, src, key, want)
		compare("the product")
		for _, sum := range got.Value {
			sum.Q.Copy(src)
			ours(levelQ, sum.Q, key, got)
			compare("the product in place")
		}
	}
	eval.gadgetProductMultiplePLazyHoisted(levelQ, digits, key, got)
	eval.stockGadgetProductMultiplePLazyHoisted(levelQ, digits, key, want)
	compare("the hoisted product")
}
