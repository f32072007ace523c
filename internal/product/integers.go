package product

import (
	"math"
	"math/bits"
	"sync"
	"unsafe"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/nttsched"
	"github.com/butterfly/butterfly/internal/workers"
)

// Scalar loops are faster than transforms up to these lengths of the shorter input.
const (
	wrapDirect  = 24
	exactDirect = 12
)

// Wrap sets dst to a·b modulo 2^64, for lengths from 1.
func Wrap(set *backend.Set, dst, a, b []uint64, limit int) {
	if min(len(a), len(b)) <= wrapDirect {
		wrapDirectly(dst, a, b)
		return
	}
	bound := float64(largest(a)) * float64(largest(b)) * float64(min(len(a), len(b)))
	goroutines := Goroutines[uint64](limit, len(dst))
	residues := Exact(set, dst, a, b, bound, goroutines)
	if goroutines > 1 {
		shared := residues
		workers.Ranges(goroutines, len(dst), DigitStep, func(lo, hi int) { wrapRange(&shared, lo, hi) })
	} else {
		wrapRange(&residues, 0, len(dst))
	}
	residues.Release()
}

func largest(values []uint64) (most uint64) {
	for _, x := range values {
		most = max(most, x)
	}
	return most
}

func wrapDirectly(dst, a, b []uint64) {
	for k := range dst {
		lo := max(0, k-len(b)+1)
		var sum uint64
		for i, x := range a[lo:min(len(a), k+1)] {
			sum += x * b[k-lo-i]
		}
		dst[k] = sum
	}
}

func wrapRange(residues *Residues[uint64], lo, hi int) {
	for ; lo < hi; lo += DigitStep {
		d, weight := residues.Digits(lo, min(lo+DigitStep, hi)), uint64(1)
		for i := 1; i < len(residues.Basis); i++ {
			weight *= residues.Basis.Prime(i - 1)
			for k, digit := range d[i] {
				d[0][k] += digit * weight
			}
		}
	}
}

// SignedBound returns about the largest magnitude that a term of a·b could have.
func SignedBound(a, b []int64) float64 {
	magnitude := func(values []int64) float64 {
		var least, most int64
		for _, x := range values {
			least, most = min(least, x), max(most, x)
		}
		return max(-float64(least), float64(most))
	}
	return magnitude(a) * magnitude(b) * float64(min(len(a), len(b)))
}

// FitsInt64 reports whether a SignedBound rules out overflow.
func FitsInt64(bound float64) bool { return bound*roundingMargin < math.MaxInt64 }

// Span is the terms from Lo up to Hi.
type Span struct{ Lo, Hi int }

// Signed sets the kept terms of dst to those of a·b, for lengths from 1 and
// their SignedBound. If one does not fit, it returns the first such and false.
func Signed(set *backend.Set, dst, a, b []int64, bound float64, kept Span, limit int) (term int, ok bool) {
	out, x, y := asWords(dst), asWords(a), asWords(b)
	switch short := min(len(a), len(b)); {
	case short <= wrapDirect && FitsInt64(bound):
		wrapDirectly(out, x, y)
		return 0, true
	case short <= exactDirect:
		return signedDirectly(dst, a, b, kept)
	}
	// With room for three times the bound, the top digit alone tells the sign.
	goroutines := Goroutines[uint64](limit, len(dst))
	residues := exact(set, out, nttsched.Input[uint64]{Terms: x, Reading: nttsched.Signed},
		nttsched.Input[uint64]{Terms: y, Reading: nttsched.Signed}, 3*bound, goroutines)
	if goroutines > 1 {
		term = signedInParallel(residues, kept, goroutines)
	} else {
		term = signedRange(&residues, kept)
	}
	residues.Release()
	return term, term == kept.Hi
}

func asWords(values []int64) []uint64 {
	return unsafe.Slice((*uint64)(unsafe.Pointer(&values[0])), len(values))
}

// signedDirectly sums each term in 192 bits.
func signedDirectly(dst, a, b []int64, kept Span) (term int, ok bool) {
	for k := kept.Lo; k < kept.Hi; k++ {
		var top, middle, bottom, carry uint64
		for i := max(0, k-len(b)+1); i < min(len(a), k+1); i++ {
			x, y := a[i], b[k-i]
			hi, lo := bits.Mul64(uint64(x), uint64(y))
			hi -= uint64(x>>63&y + y>>63&x)
			bottom, carry = bits.Add64(bottom, lo, 0)
			middle, carry = bits.Add64(middle, hi, carry)
			top += uint64(int64(hi)>>63) + carry
		}
		if sign := uint64(int64(bottom) >> 63); middle != sign || top != sign {
			return k, false
		}
		dst[k] = int64(bottom)
	}
	return 0, true
}

func signedInParallel(residues Residues[uint64], kept Span, goroutines int) int {
	var mu sync.Mutex
	first := kept.Hi
	workers.Ranges(goroutines, kept.Hi-kept.Lo, DigitStep, func(lo, hi int) {
		if term := signedRange(&residues, Span{kept.Lo + lo, kept.Lo + hi}); term < kept.Lo+hi {
			mu.Lock()
			first = min(first, term)
			mu.Unlock()
		}
	})
	return first
}

// signedRange recombines terms until one does not fit, and returns where it stopped.
// The digits of -1-c are those of c, each taken from its prime less one.
func signedRange(residues *Residues[uint64], s Span) int {
	basis, top := residues.Basis, len(residues.Basis)-1
	for lo := s.Lo; lo < s.Hi; lo += DigitStep {
		d := residues.Digits(lo, min(lo+DigitStep, s.Hi))
		for k, leading := range d[top] {
			negative := -((basis.Prime(top)/2 - leading) >> 63)
			var value, overflow uint64
			for i := top; i >= 0; i-- {
				p := basis.Prime(i)
				high, low := bits.Mul64(value, p)
				value = low + (d[i][k] ^ negative) + p&negative
				overflow |= high | low>>63 | value>>63
			}
			if overflow != 0 {
				return lo + k
			}
			d[0][k] = value ^ negative
		}
	}
	return s.Hi
}
