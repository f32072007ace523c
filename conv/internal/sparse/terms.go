// Package sparse multiplies polynomials that are lists of terms, pair by pair.
//
// It cuts the exponents of the product into windows that hold few enough pairs
// for the cache, and adds up each window on its own.
package sparse

import (
	"math/bits"
	"slices"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// Terms is a polynomial whose coefficients are residues. It is normal if the
// exponents ascend strictly and no coefficient is zero.
type Terms[T backend.Word] struct {
	Exponents    []uint64
	Coefficients []T
}

// Len returns the number of terms.
func (t Terms[T]) Len() int { return len(t.Exponents) }

func (t Terms[T]) slice(lo, hi int) Terms[T] {
	return Terms[T]{t.Exponents[lo:hi], t.Coefficients[lo:hi]}
}

// Buffer is borrowed terms.
type Buffer[T backend.Word] struct {
	Terms[T]
	exponents    scratch.Buffer[uint64]
	coefficients scratch.Buffer[T]
}

// Borrow returns n terms that hold junk.
func Borrow[T backend.Word](n int) Buffer[T] {
	e, c := scratch.Get[uint64](n), scratch.Get[T](n)
	return Buffer[T]{Terms[T]{e.Data, c.Data}, e, c}
}

// Release gives the terms back.
func (b *Buffer[T]) Release() {
	b.exponents.Release()
	b.coefficients.Release()
}

// Normalize makes the terms normal modulo p.
func (b *Buffer[T]) Normalize(p T) {
	if !slices.IsSorted(b.Exponents) {
		spare := Borrow[T](b.Len())
		b.sortRoughly(spare.Terms)
		spare.Release()
		b.insertionSort()
	}
	exponents, coefficients, kept := b.Exponents, b.Coefficients[:b.Len()], 0
	for i := 0; i < len(exponents); {
		e, sum := exponents[i], coefficients[i]
		for i++; i < len(exponents) && exponents[i] == e; i++ {
			sum = backend.SubMod(sum, p-coefficients[i], p)
		}
		if sum != 0 {
			exponents[kept], coefficients[kept] = e, sum
			kept++
		}
	}
	b.Terms = b.slice(0, kept)
}

// mergeRepeats adds up most terms that share an exponent, which leaves fewer to
// sort. Its hash table forgets on a collision, so no input can slow it down.
func (b *Buffer[T]) mergeRepeats(p T) {
	const golden = 0x9e3779b97f4a7c15 // 2^64 over the golden ratio
	slotBits := bits.Len(uint(b.Len())) + 1
	slots, shift := scratch.Get[int32](1<<slotBits), uint(64-slotBits)&63
	workers.Clear(slots.Data)
	exponents, coefficients, kept := b.Exponents, b.Coefficients[:b.Len()], int32(0)
	for i, e := range exponents {
		slot := &slots.Data[e*golden>>shift]
		if at := *slot; at < kept && exponents[at] == e {
			coefficients[at] = backend.SubMod(coefficients[at], p-coefficients[i], p)
		} else {
			*slot, exponents[kept], coefficients[kept] = kept, e, coefficients[i]
			kept++
		}
	}
	slots.Release()
	b.Terms = b.slice(0, int(kept))
}

const (
	// shortRun is the most terms that are left to insertion.
	shortRun = 24
	// maxBucketBits keeps the counters of a distribution in the cache.
	maxBucketBits = 14
)

// sortRoughly brings each term within shortRun places of its own. It deals the
// terms into about as many buckets, by the leading bits of their range, and
// then does the same for each bucket that is still long.
func (t Terms[T]) sortRoughly(spare Terms[T]) {
	if t.Len() <= shortRun {
		return
	}
	least, most := slices.Min(t.Exponents), slices.Max(t.Exponents)
	if least == most {
		return
	}
	shift := uint(max(bits.Len64(most-least)-min(bits.Len(uint(t.Len())), maxBucketBits), 0)) & 63
	counters := scratch.Get[int](int((most-least)>>shift) + 1)
	next := counters.Data
	clear(next)
	for _, e := range t.Exponents {
		next[(e-least)>>shift]++
	}
	start := 0
	for bucket, count := range next {
		next[bucket], start = start, start+count
	}
	for i, e := range t.Exponents {
		place := &next[(e-least)>>shift]
		spare.Exponents[*place], spare.Coefficients[*place] = e, t.Coefficients[i]
		*place++
	}
	workers.Copy(t.Exponents, spare.Exponents)
	workers.Copy(t.Coefficients, spare.Coefficients)
	start = 0
	for _, end := range next {
		if end-start > shortRun {
			t.slice(start, end).sortRoughly(spare)
		}
		start = end
	}
	counters.Release()
}

func (t Terms[T]) insertionSort() {
	exponents, coefficients := t.Exponents, t.Coefficients[:t.Len()]
	for i, e := range exponents {
		c := coefficients[i]
		for ; i > 0 && exponents[i-1] > e; i-- {
			exponents[i], coefficients[i] = exponents[i-1], coefficients[i-1]
		}
		exponents[i], coefficients[i] = e, c
	}
}
