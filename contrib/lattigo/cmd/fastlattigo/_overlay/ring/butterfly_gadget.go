// This file is butterfly's, and fastlattigo put it here.

package ring

import "github.com/butterfly/butterfly/kernels/rns"

// ButterflyGadget is a gadget product, for package rlwe alone: the two sums over
// the digits of a polynomial of each digit times a key, as spectra modulo Q and P.
//
// It goes one modulus at a time, so that each digit is still in the cache when it
// is multiplied, and each sum is reduced once for many digits.
type ButterflyGadget struct {
	Decomposer     *Decomposer
	LevelQ, LevelP int
	// Key returns the polynomial that multiplies a digit in one of the sums.
	Key        func(digit, sum int) (q, p Poly)
	SumQ, SumP [2]Poly
	// BatchWords is about how much of the digits is loaded at a time.
	BatchWords int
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

// multiply adds the terms of the digits from first to end to the sums, given the
// spectrum of each at each modulus. Digit 0 starts the sums, and later ones need a
// spare row.
func (g *ButterflyGadget) multiply(first, end int, spare []uint64, spectrum func(digit int, at place) []uint64) {
	rows := make([][]uint64, 2*(end-first))
	spectra, keys := rows[:end-first], rows[end-first:]
	for j := range g.LevelQ + g.LevelP + 2 {
		var at place
		if j <= g.LevelQ {
			at = place{g.Decomposer.ringQ.SubRings[j], false, j}
		} else {
			at = place{g.Decomposer.ringP.SubRings[j-g.LevelQ-1], true, j - g.LevelQ - 1}
		}
		for i := range spectra {
			spectra[i] = spectrum(first+i, at)
		}
		for sum := range g.SumQ {
			for i := range keys {
				keys[i] = at.row(g.Key(first+i, sum))
			}
			if total := at.row(g.SumQ[sum], g.SumP[sum]); first == 0 {
				at.fast.lazy.SumMontgomery(total, keys, spectra)
			} else {
				at.fast.lazy.SumMontgomery(spare, keys, spectra)
				at.fast.lazy.Add(total, total, spare)
			}
		}
	}
}

// OfDigits writes the sums for digits that are spectra already. It reports false,
// having written nothing, if the work is left to Lattigo.
func (g *ButterflyGadget) OfDigits(spectra func(digit int) (q, p Poly)) bool {
	if !g.takesKeysAndSums() || !g.takes(spectra) {
		return false
	}
	g.multiply(0, g.digits(), nil, func(digit int, at place) []uint64 { return at.row(spectra(digit)) })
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
	d, width, n := g.Decomposer, g.LevelP+1, g.Decomposer.ringQ.N()
	if !g.takesKeysAndSums() || !swappedRows(d.ringQ.SubRings[:g.LevelQ+1], n, src.Coeffs) {
		return false
	}
	digits := make([]loadedDigit, g.digits())
	for i := range digits {
		digit := &digits[i]
		digit.first, digit.end = i*width, min((i+1)*width, g.LevelQ+1)
		if digit.end > digit.first+1 {
			if digit.extender = d.fast.from(d.ringQ.SubRings[digit.first:digit.end], d.ringQ, d.ringP); digit.extender == nil {
				return false
			}
		}
	}
	if first := &src.Coeffs[0][0]; first == &g.SumQ[0].Coeffs[0][0] || first == &g.SumQ[1].Coeffs[0][0] {
		saved := pool.AtLevel(g.LevelQ).GetBuffPoly()
		defer pool.RecycleBuffPoly(saved)
		saved.CopyLvl(g.LevelQ, src)
		src = *saved
	}
	batches := (len(digits)*(width+1)*n-1)/g.BatchWords + 1
	size := (len(digits)-1)/batches + 1
	for first := 0; first < len(digits); first += size {
		g.batch(first, digits[first:min(first+size, len(digits))], src, isSpectrum, pool)
	}
	return true
}

// batch loads some digits, and multiplies them. The first has the given index.
func (g *ButterflyGadget) batch(first int, digits []loadedDigit, src Poly, isSpectrum bool, pool *BufferPool) {
	ringQ, singles := g.Decomposer.ringQ, 0
	for _, digit := range digits {
		if digit.extender == nil {
			singles++
		}
	}
	buffer := pool.AtLevel(singles + max(len(digits), g.LevelP)).GetBuffPoly()
	defer pool.RecycleBuffPoly(buffer)
	kept, spare := buffer.Coeffs[:singles], buffer.Coeffs[singles:]
	for i := range digits {
		digit := &digits[i]
		rings, rows := ringQ.SubRings[digit.first:digit.end], src.Coeffs[digit.first:digit.end]
		if isSpectrum {
			rows = coefficients(rings, rows, spare)
		}
		if digit.extender == nil {
			digit.single, kept = rings[0].shiftDigit(rows[0], kept[0]), kept[1:]
		} else {
			digit.numbers = digit.extender.Load(rows)
		}
	}
	g.multiply(first, first+len(digits), spare[len(digits)], func(i int, at place) []uint64 {
		digit, row := &digits[i-first], spare[i-first]
		switch own := !at.inP && digit.first <= at.index && at.index < digit.end; {
		case own && isSpectrum:
			return src.Coeffs[at.index]
		case own:
			at.NTT(src.Coeffs[at.index], row)
		case digit.extender == nil:
			digit.single.words(at.SubRing, row)
			at.NTT(row, row)
		case at.inP:
			digit.numbers.Residues(row, len(ringQ.SubRings)+at.index)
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
}
