package purego

import (
	"math"
	"math/bits"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/intmath"
)

// Lattice returns the kernels of lattice cryptography, for any words.
func Lattice() []*backend.LatticeKernels {
	return []*backend.LatticeKernels{{
		LatticeClass: backend.LatticeClass{ModulusBits: backend.LatticeModulusBits, Width: 1, CombineShift: 64},
		Add:          addWords,
		Sub:          subWords,
		AddScalar:    addScalar,
		Mul:          mulWords,
		Products:     sumProducts,
		Combine:      combineRows,
		CombineLong:  combineRows,
		Quotients:    quotients,
	}}
}

// takeOff returns x - p, or x if that is less than p.
func takeOff(x, p uint64) uint64 { return min(x, x-p) }

func addWords(dst, a, b []uint64, k, p uint64) {
	a, b = a[:len(dst)], b[:len(dst)]
	for i := range dst {
		dst[i] = takeOff(a[i]+b[i]+k, p)
	}
}

func subWords(dst, a, b []uint64, k, p uint64) {
	a, b = a[:len(dst)], b[:len(dst)]
	for i := range dst {
		dst[i] = takeOff(a[i]-b[i]+k, p)
	}
}

func addScalar(dst, a []uint64, k, p uint64) {
	for i, x := range a[:len(dst)] {
		dst[i] = takeOff(x+k, p)
	}
}

// overRadix returns the residue of hi + lo/2^64, for a residue hi.
func overRadix(hi, lo, p, inverse uint64) uint64 {
	correction, _ := bits.Mul64(lo*inverse, p)
	return takeOff(hi-correction+p, p)
}

func mulWords(dst, a, b []uint64, m *backend.Modulus[uint64]) uint64 {
	a, b = a[:len(dst)], b[:len(dst)]
	p, inverse := m.P, m.Inverse
	for i := range dst {
		hi, lo := bits.Mul64(a[i], b[i])
		if hi >= p {
			hi = m.Reduce(hi)
		}
		dst[i] = overRadix(hi, lo, p, inverse)
	}
	return 0
}

// A sumBlock is neighbouring sums, which take their terms two rows at a time so
// that each loop fits the registers.
type sumBlock [128]intmath.Wide

func addProducts(sums []intmath.Wide, a, b []uint64) {
	a, b = a[:len(sums)], b[:len(sums)]
	for i := range sums {
		sums[i] = sums[i].Plus(bits.Mul64(a[i], b[i]))
	}
}

func addTwoProducts(sums []intmath.Wide, a, b, c, d []uint64) {
	a, b, c, d = a[:len(sums)], b[:len(sums)], c[:len(sums)], d[:len(sums)]
	for i := range sums {
		s := sums[i].Plus(bits.Mul64(a[i], b[i]))
		sums[i] = s.Plus(bits.Mul64(c[i], d[i]))
	}
}

// drain sets dst to the residues of the sums over 2^64, and clears them. A sum of
// products of residues seldom needs dividing.
func drain(dst []uint64, sums []intmath.Wide, m *backend.Modulus[uint64]) {
	dst = dst[:len(sums)]
	for i := 0; i < len(sums); i++ {
		for p, inverse := m.P, m.Inverse; i < len(sums) && sums[i].Top == 0 && sums[i].Middle < p; i++ {
			dst[i] = overRadix(sums[i].Middle, sums[i].Bottom, p, inverse)
		}
		if i < len(sums) {
			dst[i] = finish(sums[i], m)
		}
	}
	clear(sums)
}

func sumProducts(dst []uint64, a, b [][]uint64, from int, m *backend.Modulus[uint64]) uint64 {
	var block sumBlock
	for lo := 0; lo < len(dst); lo += len(block) {
		sums, at := block[:min(len(block), len(dst)-lo)], from+lo
		for t := 1; t < len(a); t += 2 {
			addTwoProducts(sums, a[t-1][at:], b[t-1][at:], a[t][at:], b[t][at:])
		}
		if last := len(a) - 1; len(a)%2 == 1 {
			addProducts(sums, a[last][at:], b[last][at:])
		}
		drain(dst[lo:], sums, m)
	}
	return 0
}

// addTwoMultiples adds a·k + b·l, which fits two words as all four are below 2^62.
func addTwoMultiples(sums []intmath.Wide, a, b []uint64, k, l uint64) {
	a, b = a[:len(sums)], b[:len(sums)]
	for i := range sums {
		hi, lo := bits.Mul64(a[i], k)
		otherHi, otherLo := bits.Mul64(b[i], l)
		lo, carry := bits.Add64(lo, otherLo, 0)
		hi, _ = bits.Add64(hi, otherHi, carry)
		sums[i] = sums[i].Plus(hi, lo)
	}
}

func combineRows(dst, rows []uint64, stride int, factors []backend.Halves, start uint64, m *backend.Modulus[uint64]) {
	var block sumBlock
	for lo := 0; lo < len(dst); lo += len(block) {
		sums := block[:min(len(block), len(dst)-lo)]
		for t := 1; t < len(factors); t += 2 {
			addTwoMultiples(sums, rows[(t-1)*stride+lo:], rows[t*stride+lo:], factors[t-1][0], factors[t][0])
		}
		// The constant joins the odd term, if there is one.
		last, factor := rows[(len(factors)-1)*stride+lo:][:len(sums)], factors[len(factors)-1][0]*uint64(len(factors)%2)
		for i, x := range last {
			hi, low := bits.Mul64(x, factor)
			low, carry := bits.Add64(low, start, 0)
			sums[i] = sums[i].Plus(hi+carry, low)
		}
		drain(dst[lo:], sums, m)
	}
}

func quotients(dst, rows []uint64, stride int, divisors []float64) (doubt uint64) {
	for i := range dst {
		sum := 0.0
		for t, d := range divisors {
			sum += float64(int64(rows[t*stride+i])) / d
		}
		floor := int64(sum)
		if dst[i] = uint64(floor); math.Abs(sum-float64(floor)-0.5) > 0.5-backend.Doubt {
			doubt = 1 << 63
		}
	}
	return doubt
}
