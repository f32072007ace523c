package product

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/window"
)

// The costs here are estimates by which to choose among methods. Their unit is
// about a nanosecond, but only their ratios matter.

// Costs that do not depend on the kernels.
const (
	callCost      = 8   // of a kernel
	tileCost      = 40  // of setting up a tile
	traversalCost = 110 // of setting up a transform
	shortCost     = 50  // of setting up all three in nttsched.MultiplyShort
)

// speeds is what the kernels of one class take for each word.
type speeds struct {
	scale  float64 // ScaleAdd
	filter float64 // one product of Filter
	finish float64 // one sum of Filter
	level  float64 // one level of a transform
}

// speedsOf has measured figures for a vector, which are alike on all back ends.
func speedsOf[T backend.Word](k *backend.Kernels[T], scalar bool) speeds {
	var s speeds
	switch wide := backend.Bits[T]() == 64; {
	case scalar && k.ModulusBits < backend.Bits[T]():
		return speeds{1.4, 0.8, 3, 0.57}
	case scalar:
		return speeds{1.4, 0.8, 3, 1}
	case k.ModulusBits < 31:
		s = speeds{1.4, 0.52, 1, 0.45}
	case k.ModulusBits == 31:
		s = speeds{1.4, 0.7, 1, 0.5}
	case !wide:
		s = speeds{1.9, 1.9, 1, 0.9}
	case k.Encoding == backend.EncodingFraction:
		s = speeds{0.85, 0.47, 1, 0.38}
	case k.Encoding == backend.EncodingFloat:
		s = speeds{1.9, 1.05, 1, 0.44}
	case k.ModulusBits < 64 && k.Lanes >= 8:
		s = speeds{1.6, 0.9, 9, 0.9}
	case k.ModulusBits < 64: // no instruction multiplies whole words
		s = speeds{2.5, 1.2, 14, 1.3}
	case k.Lanes >= 8:
		s = speeds{2.1, 1.35, 12, 1.2}
	default:
		s = speeds{3.3, 1.4, 18, 1.5}
	}
	lanes := float64(k.Lanes)
	return speeds{s.scale / lanes, s.filter / lanes, s.finish / lanes, s.level / lanes}
}

// PointwiseCost returns the cost of one ScaleAdd on n words.
func (r *Ring[T]) PointwiseCost(n int) float64 { return callCost + float64(n)*r.speeds.scale }

// FilterCost returns the cost of one Filter, for n sums of so many products.
func (r *Ring[T]) FilterCost(n int, taps float64) float64 {
	return callCost + float64(n)*(taps*r.speeds.filter+r.speeds.finish)
}

// SchoolbookCost returns the cost of Schoolbook for a window.
func (r *Ring[T]) SchoolbookCost(w window.Window) float64 {
	long, short, n := max(w.LenA, w.LenB), min(w.LenA, w.LenB), w.N
	if r.tilesNarrow(short) {
		return r.narrow.SchoolbookCost(w) + r.narrow.PointwiseCost(short+2*n)
	}
	if r.tilesByTerms(short) {
		w, _, _ = w.Trim()
		return tileCost + dotsCost(w)
	}
	if !r.usesFilter(short, min(n, tileTerms)) {
		return tileCost + float64(short)*r.PointwiseCost(max(n, r.Kernels.Lanes))
	}
	// In whole vectors, the terms before k take so many products.
	shift := intmath.Log2(r.Kernels.Lanes)
	vectors := func(words int) int { return (words-1)>>shift + 1 }
	rows, columns, first := vectors(long)+1, vectors(short), w.From>>shift
	triangle := func(k int) float64 { return float64(max(k, 0)) * float64(k+1) / 2 }
	before := func(k int) float64 {
		return triangle(k) - triangle(k-rows) - triangle(k-columns) + triangle(k-rows-columns)
	}
	products := (before(first+vectors(n)) - before(first)) * float64(int(1)<<(2*shift))
	return tileCost + products*r.speeds.filter + float64(n)*r.speeds.finish + r.PointwiseCost(2*short+n) + float64(min(vectors(n), 2*columns))*callCost/2
}

// CyclicCost returns the cost of a product in a Domain of a size, if that takes
// so many transforms.
func (r *Ring[T]) CyclicCost(size, transforms int) float64 {
	return r.costIn(r.basis(size, size), size, transforms, float64(max(transforms-1, 1))*traversalCost)
}

// costIn takes the cost of setting up each prime.
func (r *Ring[T]) costIn(basis Basis[T], size, transforms int, setup float64) float64 {
	primes, levels := float64(len(basis)), float64(transforms*intmath.Log2(size)+leafCost)
	if r.isOwn(basis) {
		return float64(size)*levels*r.speeds.level + setup
	}
	recombining := (primes-1)/2*r.borrowedSpeeds.scale + r.speeds.scale
	return primes * (float64(size)*(levels*r.borrowedSpeeds.level+recombining) + setup)
}

// LinearCost returns the cost of Linear for inputs of these lengths.
func (r *Ring[T]) LinearCost(lenA, lenB int) float64 {
	long, short := max(lenA, lenB), min(lenA, lenB)
	p, direct := planLinear(long, short), r.SchoolbookCost(window.Full(long, short))
	if narrow := r.Narrow(short); narrow != nil {
		return min(direct, narrow.LinearCost(long, short)+narrow.conversionCost(2*(long+short)))
	}
	return min(direct, r.planCost(p, r.basis(p.size, short), long, short))
}

func (r *Ring[T]) planCost(p plan, basis Basis[T], long, short int) float64 {
	switch {
	case p.blocks:
		blocks := float64(long+short-1)/float64(p.size-short+1) + 1 // with the spectrum of the short side
		return blocks * r.costIn(basis, p.size, 2, traversalCost)
	case p.isShort() && r.isOwn(basis):
		return r.costIn(basis, p.size, 3, shortCost)
	}
	return r.costIn(basis, p.first+p.rest, 3, 2*traversalCost)
}

// AlwaysSchoolbook is a length of the shorter side up to which no transform pays,
// in any ring.
const AlwaysSchoolbook = 12

// findSchoolbookLimits tries powers of two: by a long input, where transforms do
// best, and by one that just doubles their size, where they do worst.
func (r *Ring[T]) findSchoolbookLimits() {
	wins := func(long, short int) bool {
		return r.SchoolbookCost(window.Full(long, short)) <= r.LinearCost(long, short)
	}
	r.surelySchoolbook, r.neverSchoolbook = AlwaysSchoolbook, 64
	for short := 16; wins(1<<16, short) && wins(short, short); short *= 2 {
		r.surelySchoolbook = short
	}
	for n := 16; n <= 256 && wins(n, n) && wins(n-4, n-4); n += 8 {
		r.shortTerms = 2*n - 1
	}
	for wins(r.neverSchoolbook+1, r.neverSchoolbook+1) || wins(1<<16, r.neverSchoolbook) {
		r.neverSchoolbook *= 2
	}
}
