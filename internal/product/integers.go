package product

import (
	"math"
	"math/bits"
	"unsafe"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/nttsched"
	"github.com/butterfly/butterfly/internal/window"
	"github.com/butterfly/butterfly/internal/workers"
)

// For each prime that transforms would need, scalar loops are faster if the shorter
// input, or the window, has up to so many terms. exactDirect is for sums that may
// not fit a word.
const (
	wrapDirect  = 8
	exactDirect = 4
)

// prefersScalars reports whether a trimmed window is within such a limit, or is
// done before transforms could be set up.
func prefersScalars(w window.Window, terms int) bool {
	const setup = 80 // as a length of the longer input
	return min(w.LenB, w.N) <= terms || w.Products() <= float64(setup*terms)
}

// Wrap is [Ring.Terms] modulo 2^64.
func Wrap(set *backend.Set, dst []uint64, from int, a, b []uint64, limit int) {
	a, b, w := window.Trim(a, b, from, len(dst))
	var basis Basis[uint64]
	if !prefersScalars(w, wrapDirect) { // or else reading the inputs would show
		basis = integerBasis(set, float64(largest(a))*float64(largest(b))*float64(w.LenB))
	}
	if basis == nil || prefersScalars(w, wrapDirect*len(basis)) {
		wrapDirectly(dst, a, b, w, limit)
		return
	}
	residues := exactTerms(basis, dst, w, a, b, nttsched.Unsigned, limit)
	if goroutines := Goroutines[uint64](limit, w.N); goroutines > 1 {
		shared := residues
		workers.Ranges(goroutines, len(dst), DigitStep, func(lo, hi int) { wrapRange(&shared, lo, hi) })
	} else {
		wrapRange(&residues, 0, len(dst))
	}
	residues.Release()
}

// WrapCost returns about the cost of Wrap or Signed for a trimmed window of small
// values, in the unit of SchoolbookCost.
func WrapCost(w window.Window) float64 {
	const perProduct, perTerm = 0.3, 2
	return perProduct*min(w.Products(), wrapDirect*float64(w.Cycle())) + perTerm*float64(w.N)
}

// integerBasis returns the fewest primes that hold a bound. All of them allow any size.
func integerBasis(set *backend.Set, bound float64) Basis[uint64] {
	return familiesFor[uint64](set).choose(backend.MaxLen, bound)
}

// exactTerms is Exact for a trimmed window.
func exactTerms(basis Basis[uint64], dst []uint64, w window.Window, a, b []uint64, reading nttsched.Reading, limit int) Residues[uint64] {
	p := termsPlan{method: fromWhole}
	if w.N < w.Total() {
		p = planTerms(w, backend.MaxLen)
	}
	x, y := nttsched.Input[uint64]{Terms: a, Reading: reading}, nttsched.Input[uint64]{Terms: b, Reading: reading}
	return termsModulo(basis, p, dst, w.From, x, y, Goroutines[uint64](limit, w.Cycle()))
}

func largest(values []uint64) (most uint64) {
	for _, x := range values {
		most = max(most, x)
	}
	return most
}

// sharedProducts is the least number of scalar products that are worth a goroutine.
const sharedProducts = 1 << 18

func scalarGoroutines(w window.Window, limit int) int {
	return workers.Count(limit, int(min(w.Products()/sharedProducts, float64(w.N))))
}

// wrapDirectly sets dst to a trimmed window by the definition.
func wrapDirectly(dst, a, b []uint64, w window.Window, limit int) {
	if goroutines := scalarGoroutines(w, limit); goroutines > 1 {
		workers.Ranges(goroutines, w.N, 1, func(lo, hi int) { wrapSums(dst[lo:hi], w.From+lo, a, b) })
	} else {
		wrapSums(dst, w.From, a, b)
	}
}

func wrapSums(dst []uint64, from int, a, b []uint64) {
	for i := range dst {
		k := from + i
		lo := max(0, k-len(b)+1)
		var sum uint64
		for j, x := range a[lo:min(len(a), k+1)] {
			sum += x * b[k-lo-j]
		}
		dst[i] = sum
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

// SignedBound returns a bound on the magnitude of so many terms of a·b. It does
// not read the inputs for so few that the exact sums take less time.
func SignedBound(a, b []int64, terms int) float64 {
	magnitude := func(values []int64) float64 {
		if terms <= 2 {
			return -math.MinInt64
		}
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

// Signed is [Ring.Terms] over the integers, given the SignedBound of the inputs.
// Unless that fits, unfit has a zero for each term of dst, and those of the terms
// that do not fit become 1.
func Signed(set *backend.Set, dst []int64, unfit []uint8, from int, a, b []int64, bound float64, limit int) {
	a, b, w := window.Trim(a, b, from, len(dst))
	fits, perPrime := FitsInt64(bound), exactDirect
	if fits {
		perPrime = wrapDirect
	}
	var basis Basis[uint64]
	if !prefersScalars(w, perPrime) {
		basis = integerBasis(set, 3*bound) // with that room, the top digit alone tells the sign
	}
	switch direct := basis == nil || prefersScalars(w, perPrime*len(basis)); {
	case direct && fits:
		wrapDirectly(asWords(dst), asWords(a), asWords(b), w, limit)
		return
	case direct:
		signedDirectly(dst, unfit, a, b, w, limit)
		return
	}
	residues := exactTerms(basis, asWords(dst), w, asWords(a), asWords(b), nttsched.Signed, limit)
	if goroutines := Goroutines[uint64](limit, w.N); goroutines > 1 {
		shared := residues
		workers.Ranges(goroutines, len(dst), DigitStep, func(lo, hi int) { signedRange(&shared, unfit, lo, hi) })
	} else {
		signedRange(&residues, unfit, 0, len(dst))
	}
	residues.Release()
}

func asWords(values []int64) []uint64 {
	return unsafe.Slice((*uint64)(unsafe.Pointer(&values[0])), len(values))
}

// signedDirectly is wrapDirectly in 192 bits.
func signedDirectly(dst []int64, unfit []uint8, a, b []int64, w window.Window, limit int) {
	if goroutines := scalarGoroutines(w, limit); goroutines > 1 {
		workers.Ranges(goroutines, w.N, 1, func(lo, hi int) { signedSums(dst[lo:hi], unfit[lo:hi], w.From+lo, a, b) })
	} else {
		signedSums(dst, unfit, w.From, a, b)
	}
}

func signedSums(dst []int64, unfit []uint8, from int, a, b []int64) {
	for i := range dst {
		k := from + i
		lo := max(0, k-len(b)+1)
		var sum intmath.Wide
		for j, x := range a[lo:min(len(a), k+1)] {
			y := b[k-lo-j]
			high, low := bits.Mul64(uint64(x), uint64(y))
			high -= uint64(x>>63&y + y>>63&x)
			sum = sum.Plus(high, low)
			sum.Top -= high >> 63
		}
		dst[i] = int64(sum.Bottom)
		if sign := uint64(dst[i] >> 63); sum.Middle != sign || sum.Top != sign {
			unfit[i] = 1
		}
	}
}

// signedRange recombines terms. The digits of -1-c are those of c, each taken
// from its prime less one.
func signedRange(residues *Residues[uint64], unfit []uint8, lo, hi int) {
	basis, top := residues.Basis, len(residues.Basis)-1
	for ; lo < hi; lo += DigitStep {
		d := residues.Digits(lo, min(lo+DigitStep, hi))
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
				unfit[lo+k] = 1
			}
			d[0][k] = value ^ negative
		}
	}
}
