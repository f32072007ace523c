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

// Costs of one product in scalar code, in the unit of SchoolbookCost: modulo 2^64,
// and in 192 bits.
const (
	wrapRate  = 0.4
	exactRate = 1
)

// isSurelyScalar reports whether no transform could beat scalar code at a rate, on
// a trimmed window. Planning, or reading the inputs for a bound, would show there.
func isSurelyScalar(w window.Window, rate float64) bool {
	const leastPerTerm, leastSetup = 4, 320
	return rate*float64(min(w.LenB, w.N)) <= leastPerTerm || rate*w.Products() <= leastSetup
}

// planIntegers returns a plan with the fewest primes that hold a bound, or with none
// if scalar code at a rate is faster. Its cost is in the unit of that rate.
func planIntegers(set *backend.Set, w window.Window, bound, rate float64) (termsPlan, Basis[uint64]) {
	const perTerm = 1 // for each prime, to lift signs and recombine
	p := planTerms(w, backend.MaxLen)
	basis := familiesFor[uint64](set).choose(p.size, bound)
	level := speedsOf(basis[0].Kernels, basis[0].Kernels.Lanes < 4).level
	if p.cost = float64(len(basis)) * (p.cost*level + perTerm*float64(w.N) + traversalCost); rate*w.Products() <= p.cost {
		return termsPlan{cost: rate * w.Products()}, nil
	}
	return p, basis
}

// Wrap is [Ring.Terms] modulo 2^64.
func Wrap(set *backend.Set, dst []uint64, from int, a, b []uint64, limit int) {
	if max(len(a), len(b)) <= shortWrap {
		shortWrapSums(dst, from, a, b)
		return
	}
	a, b, w := window.Trim(a, b, from, len(dst))
	var p termsPlan
	var basis Basis[uint64]
	if !isSurelyScalar(w, wrapRate) {
		p, basis = planIntegers(set, w, float64(largest(a))*float64(largest(b))*float64(w.LenB), wrapRate)
	}
	if basis == nil {
		wrapDirectly(dst, a, b, w, limit)
		return
	}
	residues := exactTerms(basis, p, dst, w, a, b, nttsched.Unsigned, limit)
	if goroutines := Goroutines[uint64](limit, w.N); goroutines > 1 {
		shared := residues
		workers.Ranges(goroutines, len(dst), DigitStep, func(lo, hi int) { wrapRange(&shared, lo, hi) })
	} else {
		wrapRange(&residues, 0, len(dst))
	}
	residues.Release()
}

// SignedCost returns the cost of Signed for a trimmed window and a bound that fits,
// in the unit of SchoolbookCost.
func SignedCost(set *backend.Set, w window.Window, bound float64) float64 {
	if w = w.LongerFirst(); isSurelyScalar(w, wrapRate) {
		return wrapRate*w.Products() + float64(w.N)
	}
	p, _ := planIntegers(set, w, 3*bound, wrapRate)
	return p.cost + float64(w.N)
}

// exactTerms is Exact for a trimmed window.
func exactTerms(basis Basis[uint64], p termsPlan, dst []uint64, w window.Window, a, b []uint64, reading nttsched.Reading, limit int) Residues[uint64] {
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

// wrapSums takes four terms at a time where all of b meets a.
func wrapSums(dst []uint64, from int, a, b []uint64) {
	first := max(len(b)-1-from, 0)
	if end := min(len(a)-from, len(dst)); first+4 <= end {
		singleWrapSums(dst[:first], from, a, b)
		for ; first < end; first += 4 {
			k := min(first, end-4) // the last four may overlap those before
			dst[k], dst[k+1], dst[k+2], dst[k+3] = fourWrapSums(a[from+k-len(b)+1:], b)
		}
		dst, from = dst[end:], from+end
	}
	singleWrapSums(dst, from, a, b)
}

func singleWrapSums(dst []uint64, from int, a, b []uint64) {
	for i := range dst {
		k := from + i
		lo := max(k-len(b)+1, 0)
		var sum uint64
		for j, x := range a[lo:min(len(a), k+1)] {
			sum += x * b[k-lo-j]
		}
		dst[i] = sum
	}
}

// shortWrap is the longest that both inputs may be for shortWrapSums. No transform wins there.
const shortWrap = 28

// shortWrapSums pads a with zeros, to take four terms at a time at the ends too.
func shortWrapSums(dst []uint64, from int, a, b []uint64) {
	var padded [3 + shortWrap + 3]uint64
	copy(padded[3:], a)
	for k := from; len(dst) > 0; k += 4 {
		lo, hi := max(k-len(a)+1, 0), min(k+4, len(b))
		s0, s1, s2, s3 := fourWrapSums(padded[k+4-hi:], b[lo:hi])
		if len(dst) < 4 {
			for i := range dst {
				dst[i], s0, s1 = s0, s1, s2
			}
			return
		}
		dst[0], dst[1], dst[2], dst[3], dst = s0, s1, s2, s3, dst[4:]
	}
}

// fourWrapSums returns the first four terms in which all of b meets a.
func fourWrapSums(a, b []uint64) (s0, s1, s2, s3 uint64) {
	x0, x1, x2 := a[0], a[1], a[2]
	a = a[3:][:len(b)]
	for j, x3 := range a {
		y := b[len(b)-1-j]
		s0, s1, s2, s3 = s0+x0*y, s1+x1*y, s2+x2*y, s3+x3*y
		x0, x1, x2 = x1, x2, x3
	}
	return s0, s1, s2, s3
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
// not read long inputs for so few that the exact sums take less time.
func SignedBound(a, b []int64, terms int) float64 {
	const shortRead = 256 // which takes less time than guarding against overflow
	magnitude := func(values []int64) float64 {
		if terms <= 2 && len(values) > shortRead {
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
	fits, rate := FitsInt64(bound), float64(exactRate)
	if fits && max(len(a), len(b)) <= shortWrap {
		shortWrapSums(asWords(dst), from, asWords(a), asWords(b))
		return
	}
	a, b, w := window.Trim(a, b, from, len(dst))
	if fits {
		rate = wrapRate
	}
	var p termsPlan
	var basis Basis[uint64]
	if !isSurelyScalar(w, rate) {
		p, basis = planIntegers(set, w, 3*bound, rate) // with that room, the top digit alone tells the sign
	}
	switch {
	case basis == nil && fits:
		wrapDirectly(asWords(dst), asWords(a), asWords(b), w, limit)
		return
	case basis == nil:
		signedDirectly(dst, unfit, a, b, w, limit)
		return
	}
	residues := exactTerms(basis, p, asWords(dst), w, asWords(a), asWords(b), nttsched.Signed, limit)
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
