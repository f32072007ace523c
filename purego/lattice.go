package purego

import (
	"math"
	"math/bits"

	"github.com/butterfly/butterfly/internal/backend"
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
		CombineWords: combineRows,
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

// montgomery returns the residue of s / 2^64. A sum of products of residues seldom
// needs dividing.
func (s wideSum) montgomery(m *backend.Modulus[uint64]) uint64 {
	if s.top != 0 || s.middle >= m.P {
		return finish(s, m)
	}
	return overRadix(s.middle, s.bottom, m.P, m.Inverse)
}

func sumProducts(dst []uint64, a, b [][]uint64, from int, m *backend.Modulus[uint64]) uint64 {
	b = b[:len(a)]
	i := 0
	for ; i+2 <= len(dst); i += 2 {
		var first, second wideSum
		for t, row := range a {
			x, y := row[from+i:from+i+2], b[t][from+i:from+i+2]
			first, second = first.plus(bits.Mul64(x[0], y[0])), second.plus(bits.Mul64(x[1], y[1]))
		}
		dst[i], dst[i+1] = first.montgomery(m), second.montgomery(m)
	}
	if i < len(dst) {
		var last wideSum
		for t, row := range a {
			last = last.plus(bits.Mul64(row[from+i], b[t][from+i]))
		}
		dst[i] = last.montgomery(m)
	}
	return 0
}

func combineRows(dst, rows []uint64, stride int, factors []backend.Halves, start uint64, m *backend.Modulus[uint64]) {
	for i := range dst {
		sum, at := wideSum{bottom: start}, i
		for t := range factors {
			sum = sum.plus(bits.Mul64(rows[at], factors[t][0]))
			at += stride
		}
		if sum.top == 0 && sum.middle < m.P {
			dst[i] = overRadix(sum.middle, sum.bottom, m.P, m.Inverse)
		} else {
			dst[i] = sum.montgomery(m)
		}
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
