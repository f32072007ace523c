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

// Scalar loops are faster than transforms if the shorter input, or the window,
// has up to so many terms. exactDirect is for sums that may not fit a word.
const (
	wrapDirect  = 24
	exactDirect = 12
)

// Wrap is [Ring.Terms] modulo 2^64.
func Wrap(set *backend.Set, dst []uint64, from int, a, b []uint64, limit int) {
	a, b, w := window.Trim(a, b, from, len(dst))
	if min(w.LenB, w.N) <= wrapDirect {
		directly(wrapSums{dst, a, b, w.From}, w, limit)
		return
	}
	bound := float64(largest(a)) * float64(largest(b)) * float64(w.LenB)
	residues := exactTerms(set, dst, w, a, b, nttsched.Unsigned, bound, limit)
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

// exactTerms is Exact for a trimmed window.
func exactTerms(set *backend.Set, dst []uint64, w window.Window, a, b []uint64, reading nttsched.Reading, bound float64, limit int) Residues[uint64] {
	p := planTerms(w, backend.MaxLen)
	x, y := nttsched.Input[uint64]{Terms: a, Reading: reading}, nttsched.Input[uint64]{Terms: b, Reading: reading}
	return termsModulo(familiesFor[uint64](set).choose(p.size, bound), p, dst, w.From, x, y, Goroutines[uint64](limit, w.Cycle()))
}

func largest(values []uint64) (most uint64) {
	for _, x := range values {
		most = max(most, x)
	}
	return most
}

// factors returns what term k of a·b multiplies: x from its start by y from its end.
func factors[E any](a, b []E, k int) (x, y []E) {
	lo, hi := max(0, k-len(b)+1), min(len(a), k+1)
	return a[lo:hi], b[k-hi+1 : k-lo+1]
}

// termSums finds the terms of a window in scalar code.
type termSums interface{ sum(lo, hi int) }

// directly shares the terms of a window among goroutines.
func directly[S termSums](s S, w window.Window, limit int) {
	const share = 1 << 18 // products
	if goroutines := workers.Count(limit, int(min(w.Products()/share, float64(w.N)))); goroutines > 1 {
		workers.Ranges(goroutines, w.N, 1, s.sum)
	} else {
		s.sum(0, w.N)
	}
}

type wrapSums struct {
	dst, a, b []uint64
	from      int
}

func (s wrapSums) sum(lo, hi int) {
	for k := lo; k < hi; k++ {
		x, y := factors(s.a, s.b, s.from+k)
		y = y[:len(x)]
		var sum uint64
		for i, word := range x {
			sum += word * y[len(y)-1-i]
		}
		s.dst[k] = sum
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
	switch narrow := min(w.LenB, w.N); {
	case narrow <= wrapDirect && FitsInt64(bound):
		directly(wrapSums{asWords(dst), asWords(a), asWords(b), w.From}, w, limit)
		return
	case narrow <= exactDirect:
		directly(signedSums{dst, a, b, unfit, w.From}, w, limit)
		return
	}
	// With room for three times the bound, the top digit alone tells the sign.
	residues := exactTerms(set, asWords(dst), w, asWords(a), asWords(b), nttsched.Signed, 3*bound, limit)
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

type signedSums struct {
	dst, a, b []int64
	unfit     []uint8
	from      int
}

func (s signedSums) sum(lo, hi int) {
	for k := lo; k < hi; k++ {
		x, y := factors(s.a, s.b, s.from+k)
		y = y[:len(x)]
		var sum intmath.Wide
		for i, u := range x {
			v := y[len(y)-1-i]
			high, low := bits.Mul64(uint64(u), uint64(v))
			high -= uint64(u>>63&v + v>>63&u)
			sum = sum.Plus(high, low)
			sum.Top -= high >> 63
		}
		s.dst[k] = int64(sum.Bottom)
		if sign := uint64(s.dst[k] >> 63); sum.Middle != sign || sum.Top != sign {
			s.unfit[k] = 1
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
