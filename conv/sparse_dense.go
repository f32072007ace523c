package conv

import (
	"github.com/butterfly/butterfly/conv/internal/sparse"
	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/product"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
	"github.com/butterfly/butterfly/montgomery"
)

// commonStride returns the greatest common divisor of a stride and of the gaps
// between ascending exponents.
func commonStride(exponents []uint64, stride uint64) uint64 {
	for i := 1; i < len(exponents) && stride != 1; i++ {
		for gap := exponents[i] - exponents[i-1]; gap != 0; {
			stride, gap = gap, stride%gap
		}
	}
	return stride
}

// prefersDense compares the dense product, for exponents on a stride, with so many
// pairs of terms. Costs are in the unit of the ring's.
func prefersDense[T montgomery.Word](ring *product.Ring[T], a, b []uint64, stride, pairs uint64) bool {
	const setUp, perPair, perResult, perExponent = 300, 2, 8, 1
	span := func(exponents []uint64) int { return int((exponents[len(exponents)-1]-exponents[0])/stride) + 1 }
	n := float64(span(a) + span(b))
	return ring.LinearCost(span(a), span(b))+perExponent*n < setUp+perPair*float64(pairs)+perResult*min(float64(pairs), n)
}

// sparseAsDense multiplies normal terms whose gaps are multiples of a stride, by
// the dense product.
func sparseAsDense[T montgomery.Word](dst []Term[T], a, b sparse.Terms[T], stride uint64, ring *product.Ring[T], limit int) []Term[T] {
	x, y := spreadTerms(a, stride), spreadTerms(b, stride)
	full := scratch.Get[T](len(x.Data) + len(y.Data) - 1)
	ring.Linear(full.Data, x.Data, y.Data, limit)
	x.Release()
	y.Release()
	count := 0
	for _, c := range full.Data {
		if c != 0 {
			count++
		}
	}
	dst = overlap.Resize(dst, count)
	for i, kept, first := 0, 0, a.Exponents[0]+b.Exponents[0]; kept < count; i++ {
		dst[kept] = Term[T]{first + uint64(i)*stride, full.Data[i]}
		if full.Data[i] != 0 {
			kept++
		}
	}
	full.Release()
	return dst
}

// spreadTerms returns a coefficient for every stride from the first exponent.
func spreadTerms[T montgomery.Word](t sparse.Terms[T], stride uint64) scratch.Buffer[T] {
	first := t.Exponents[0]
	dense := scratch.Get[T](int((t.Exponents[t.Len()-1]-first)/stride) + 1)
	workers.Clear(dense.Data)
	for i, e := range t.Exponents {
		if e -= first; stride > 1 {
			e /= stride
		}
		dense.Data[e] = t.Coefficients[i]
	}
	return dense
}
