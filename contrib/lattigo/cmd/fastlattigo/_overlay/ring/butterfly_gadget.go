// This file is butterfly's, and fastlattigo put it here.

package ring

import "github.com/butterfly/butterfly/kernels/rns"

// ButterflyGadget is a gadget product, for package rlwe alone: the two sums over
// the digits of a polynomial of each digit times a key, as spectra modulo Q and P.
//
// It goes one modulus at a time, so that each digit is still in the cache when it
// is multiplied, and each sum is written and reduced once.
type ButterflyGadget struct {
	Decomposer     *Decomposer
	LevelQ, LevelP int
	// Key returns the polynomial that multiplies a digit in one of the sums.
	Key        func(digit, sum int) (q, p Poly)
	SumQ, SumP [2]Poly
}

func (g *ButterflyGadget) digits() int { return g.LevelQ/(g.LevelP+1) + 1 }

// takes reports whether butterfly takes the polynomial of each digit.
func (g *ButterflyGadget) takes(each func(digit int) (q, p Poly)) bool {
	for digit := range g.digits() {
		if q, p := each(digit); !g.Decomposer.takes(g.LevelQ, g.LevelP, q, p) {
			return false
		}
	}
	return true
}

func (g *ButterflyGadget) takesKeysAndSums() bool {
	for sum := range g.SumQ {
		if !g.Decomposer.takes(g.LevelQ, g.LevelP, g.SumQ[sum], g.SumP[sum]) ||
			!g.takes(func(digit int) (q, p Poly) { return g.Key(digit, sum) }) {
			return false
		}
	}
	return true
}

// A place is one modulus of Q or P.
type place struct {
	*SubRing
	inP   bool
	index int
}

func (at place) row(q, p Poly) []uint64 {
	if at.inP {
		return p.Coeffs[at.index]
	}
	return q.Coeffs[at.index]
}

// multiply writes the sums, given the spectrum of each digit at each modulus.
func (g *ButterflyGadget) multiply(spectrum func(digit int, at place) []uint64) {
	rows := make([][]uint64, 2*g.digits())
	spectra, keys := rows[:g.digits()], rows[g.digits():]
	for j := range g.LevelQ + g.LevelP + 2 {
		var at place
		if j <= g.LevelQ {
			at = place{g.Decomposer.ringQ.SubRings[j], false, j}
		} else {
			at = place{g.Decomposer.ringP.SubRings[j-g.LevelQ-1], true, j - g.LevelQ - 1}
		}
		for digit := range spectra {
			spectra[digit] = spectrum(digit, at)
		}
		for sum := range g.SumQ {
			for digit := range keys {
				keys[digit] = at.row(g.Key(digit, sum))
			}
			at.fast.lazy.SumMontgomery(at.row(g.SumQ[sum], g.SumP[sum]), keys, spectra)
		}
	}
}

// OfDigits writes the sums for digits that are spectra already. It reports false,
// having written nothing, if the work is left to Lattigo.
func (g *ButterflyGadget) OfDigits(spectra func(digit int) (q, p Poly)) bool {
	if !g.takesKeysAndSums() || !g.takes(spectra) {
		return false
	}
	g.multiply(func(digit int, at place) []uint64 { return at.row(spectra(digit)) })
	return true
}

// A loadedDigit is ready to be taken modulo any modulus. It has an extender
// unless it is single.
type loadedDigit struct {
	first, end int
	extender   *rns.Extender
	numbers    rns.Numbers
	single     singleDigit
}

// Of is OfDigits for the digits of src, which holds spectra or coefficients. The
// sums may overwrite it.
func (g *ButterflyGadget) Of(src Poly, isSpectrum bool, pool *BufferPool) bool {
	d, width := g.Decomposer, g.LevelP+1
	if !g.takesKeysAndSums() || !swappedRows(d.ringQ.SubRings[:g.LevelQ+1], d.ringQ.N(), src.Coeffs) {
		return false
	}
	digits, singles := make([]loadedDigit, g.digits()), 0
	for i := range digits {
		digit := &digits[i]
		digit.first, digit.end = i*width, min((i+1)*width, g.LevelQ+1)
		if digit.end == digit.first+1 {
			singles++
		} else if digit.extender = d.fast.from(d.ringQ.SubRings[digit.first:digit.end], d.ringQ, d.ringP); digit.extender == nil {
			return false
		}
	}

	buffer := pool.AtLevel(singles + max(len(digits), width) - 1).GetBuffPoly()
	defer pool.RecycleBuffPoly(buffer)
	kept, spare := buffer.Coeffs[:singles], buffer.Coeffs[singles:]
	for i := range digits {
		digit := &digits[i]
		rings, rows := d.ringQ.SubRings[digit.first:digit.end], src.Coeffs[digit.first:digit.end]
		if isSpectrum {
			rows = coefficients(rings, rows, spare)
		}
		if digit.extender == nil {
			digit.single, kept = rings[0].shiftDigit(rows[0], kept[0]), kept[1:]
		} else {
			digit.numbers = digit.extender.Load(rows)
		}
	}

	g.multiply(func(i int, at place) []uint64 {
		digit, row := &digits[i], spare[i]
		switch own := !at.inP && digit.first <= at.index && at.index < digit.end; {
		case own && !isSpectrum:
			at.NTT(src.Coeffs[at.index], row)
		case own && &src.Coeffs[at.index][0] == &g.SumQ[0].Coeffs[at.index][0]:
			copy(row, src.Coeffs[at.index]) // the second sum needs it too
		case own:
			return src.Coeffs[at.index]
		case digit.extender == nil:
			digit.single.words(at.SubRing, row)
			at.NTT(row, row)
		case at.inP:
			digit.numbers.Residues(row, len(d.ringQ.SubRings)+at.index)
			at.transformResidues(row)
		default:
			digit.numbers.Residues(row, at.index)
			at.transformResidues(row)
		}
		return row
	})
	for i := range digits {
		digits[i].numbers.Release()
	}
	return true
}
