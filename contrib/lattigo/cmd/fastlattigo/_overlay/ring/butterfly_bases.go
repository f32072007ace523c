// This file is butterfly's, and fastlattigo put it here.

package ring

import (
	"sync"

	"github.com/butterfly/butterfly/kernels/rns"
)

// extenders is the field that BasisExtender and Decomposer gain. It has an entry
// for each run of moduli that has been extended.
type extenders struct{ bySource sync.Map }

// A run is consecutive moduli of one ring.
type run struct {
	first *SubRing
	count int
}

func moduliOf(rings []*SubRing) (moduli []uint64) {
	for _, s := range rings {
		moduli = append(moduli, s.Modulus)
	}
	return moduli
}

// from returns the extension from some moduli to all those of the rings, or nil
// if butterfly refuses them. It rounds as Lattigo does.
func (e *extenders) from(source []*SubRing, to ...*Ring) *rns.Extender {
	key := run{source[0], len(source)}
	if known, ok := e.bySource.Load(key); ok {
		return known.(*rns.Extender)
	}
	var targets []uint64
	for _, r := range to {
		targets = append(targets, moduliOf(r.SubRings)...)
	}
	extender, _ := rns.NewExtender(moduliOf(source), targets, rns.CenteredFloat)
	e.bySource.Store(key, extender)
	return extender
}

// between returns the extension between the first moduli of two rings, or nil if
// it is left to Lattigo.
func (e *extenders) between(from, to *Ring, levelFrom, levelTo int, src, dst Poly) *rns.Extender {
	source := from.SubRings[:levelFrom+1]
	if !swappedRows(source, from.N(), src.Coeffs) || !swappedRows(to.SubRings[:levelTo+1], from.N(), dst.Coeffs) {
		return nil
	}
	return e.from(source, to)
}

func (e *extenders) extend(from, to *Ring, levelFrom, levelTo int, src, dst Poly) bool {
	extender := e.between(from, to, levelFrom, levelTo, src, dst)
	if extender == nil {
		return false
	}
	rows := make([][]uint64, len(to.SubRings))
	copy(rows, dst.Coeffs[:levelTo+1])
	extender.Extend(rows, src.Coeffs[:levelFrom+1])
	return true
}

// ModUpQtoP sets dst to the centred values of src, from Q to P.
func (be *BasisExtender) ModUpQtoP(levelQ, levelP int, src, dst Poly) {
	if !be.fast.extend(be.ringQ, be.ringP, levelQ, levelP, src, dst) {
		be.stockModUpQtoP(levelQ, levelP, src, dst)
	}
}

// ModUpPtoQ sets dst to the centred values of src, from P to Q.
func (be *BasisExtender) ModUpPtoQ(levelP, levelQ int, src, dst Poly) {
	if !be.fast.extend(be.ringP, be.ringQ, levelP, levelQ, src, dst) {
		be.stockModUpPtoQ(levelP, levelQ, src, dst)
	}
}

// ModDownQPtoQNTT sets dst to the spectra in srcQ and srcP over P, rounded. It
// finishes with each modulus of Q while its row is in the cache.
func (be *BasisExtender) ModDownQPtoQNTT(levelQ, levelP int, srcQ, srcP, dst Poly) {
	extender := be.fast.between(be.ringP, be.ringQ, levelP, levelQ, srcP, dst)
	if extender == nil {
		be.stockModDownQPtoQNTT(levelQ, levelP, srcQ, srcP, dst)
		return
	}
	spare := be.poolP.AtLevel(levelP).GetBuffPoly()
	defer be.poolP.RecycleBuffPoly(spare)
	remainders := extender.Load(coefficients(be.ringP.SubRings[:levelP+1], srcP.Coeffs, spare.Coeffs))
	defer remainders.Release()
	row := spare.Coeffs[0]
	for j, s := range be.ringQ.SubRings[:levelQ+1] {
		remainders.Residues(row, j)
		s.transformResidues(row)
		minusInverse := s.Modulus - be.modDownConstantsPtoQ[levelP][j]
		s.SubThenMulScalarMontgomeryTwoModulus(row, srcQ.Coeffs[j], minusInverse, dst.Coeffs[j])
	}
}

// coefficients returns the inverse transforms of spectra, in spare rows.
func coefficients(rings []*SubRing, spectra, spare [][]uint64) [][]uint64 {
	for i, s := range rings {
		s.INTT(spectra[i], spare[i])
	}
	return spare[:len(rings)]
}

// DecomposeAndSplit sets dstQ and dstP to the centred values of src modulo the
// moduli of one digit, of which each has width. The rows of those moduli
// themselves are unspecified, unless there is only one.
func (d *Decomposer) DecomposeAndSplit(levelQ, levelP, width, digit int, src, dstQ, dstP Poly) {
	if !d.extendDigit(levelQ, levelP, digit*width, min((digit+1)*width, levelQ+1), src, dstQ, dstP) {
		d.stockDecomposeAndSplit(levelQ, levelP, width, digit, src, dstQ, dstP)
	}
}

// takes reports whether butterfly takes polynomials of these levels.
func (d *Decomposer) takes(levelQ, levelP int, q, p Poly) bool {
	return d.ringP != nil && levelP >= 0 &&
		swappedRows(d.ringQ.SubRings[:levelQ+1], d.ringQ.N(), q.Coeffs) &&
		swappedRows(d.ringP.SubRings[:levelP+1], d.ringQ.N(), p.Coeffs)
}

func (d *Decomposer) extendDigit(levelQ, levelP, first, end int, src, dstQ, dstP Poly) bool {
	if first >= end || !d.takes(levelQ, levelP, dstQ, dstP) || !swappedRows(d.ringQ.SubRings[:end], d.ringQ.N(), src.Coeffs) {
		return false
	}
	source, countQ := d.ringQ.SubRings[first:end], len(d.ringQ.SubRings)
	if len(source) == 1 {
		// The digit's own row is the last to be written, so it can hold the shifted values.
		own := dstQ.Coeffs[first]
		single := source[0].shiftDigit(src.Coeffs[first], own)
		spread := func(rings []*SubRing, rows [][]uint64) {
			for j, s := range rings {
				if s != source[0] {
					single.words(s, rows[j])
					s.Reduce(rows[j], rows[j])
				}
			}
		}
		spread(d.ringQ.SubRings[:levelQ+1], dstQ.Coeffs)
		spread(d.ringP.SubRings[:levelP+1], dstP.Coeffs)
		source[0].SubScalar(own, single.shift, own)
		return true
	}
	extender := d.fast.from(source, d.ringQ, d.ringP)
	if extender == nil {
		return false
	}
	rows := make([][]uint64, countQ+len(d.ringP.SubRings))
	copy(rows, dstQ.Coeffs[:levelQ+1])
	copy(rows[countQ:], dstP.Coeffs[:levelP+1])
	clear(rows[first:end])
	extender.Extend(rows, src.Coeffs[first:end])
	return true
}

// A singleDigit is the values of a row less a shift. Lattigo takes a digit of one
// modulus q from -(q+1)/2, which is one lower than rns would.
type singleDigit struct {
	row   []uint64
	shift uint64
}

// shiftDigit returns the digit of src, which it keeps in row.
func (s *SubRing) shiftDigit(src, row []uint64) singleDigit {
	digit := singleDigit{row, s.Modulus/2 + 1}
	s.AddScalar(src, digit.shift, row)
	return digit
}

// words sets dst to words that are congruent to the digit in a ring.
func (d singleDigit) words(s *SubRing, dst []uint64) {
	s.AddScalarLazy(d.row, s.Modulus-d.shift%s.Modulus, dst)
}
