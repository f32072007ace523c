package floatconv

import (
	"math/bits"

	"github.com/butterfly/butterfly/conv/internal/grid"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/scratch"
)

// worthPadding returns the axis, if any, that costs less at a smooth length of twice its
// own, or else a length of 0. Package fft pads a length with a large prime factor too, but
// for two transforms in place of each. Padding here doubles the other axes' work instead.
func worthPadding(shape *grid.Shape) (axis, length int) {
	const largestFactor, awkward, copying = 43, 6, 6
	levels := func(n int) float64 { return float64(bits.Len(uint(n - 1))) }
	total, longest := 0.0, 0
	for i, n := range shape.Lengths[:shape.Rank] {
		if isSmooth(n, largestFactor) {
			total += levels(n)
		} else if total += awkward * levels(2*n); n > longest {
			axis, longest = i, n
		}
	}
	if longest == 0 {
		return 0, 0
	}
	for length = intmath.RoundUp(2*longest, 16); !isSmooth(length, 7); {
		length += 16
	}
	padded := float64(length) / float64(longest) * (total - (awkward-1)*levels(2*longest) + copying)
	if padded >= total || shape.Len()/longest > backend.MaxLen/2/length {
		return 0, 0
	}
	return axis, length
}

// isSmooth reports whether no prime factor of n exceeds a bound.
func isSmooth(n, bound int) bool {
	rest := uint32(n) >> bits.TrailingZeros(uint(n))
	for p := uint32(3); p <= uint32(bound) && rest > uint32(bound); p += 2 {
		for rest%p == 0 {
			rest /= p
		}
	}
	return rest <= uint32(bound)
}

// cyclicPadded is linear along one axis, and then folds it.
func (e *engine[E]) cyclicPadded(dst, a, b []E, shape *grid.Shape, axis, length int) {
	padded, inner := *shape, 1
	padded.Lengths[axis] = length
	for _, n := range shape.Lengths[:axis] {
		inner *= n
	}
	var box grid.Box
	sheet, n := inner*shape.Lengths[axis], padded.Len()
	box.Add(sheet, 1)
	box.Add(len(a)/sheet, inner*length)
	x, y := scratch.Get[E](n), scratch.Get[E](n)
	grid.Fill(x.Data, a, &box, e.limit)
	grid.Fill(y.Data, b, &box, e.limit)
	recentPlans[E]().get(planKey{e.set, e.limit, padded}).convolve(x.Data, x.Data, y.Data)
	for i := range len(a) / sheet {
		sums, terms := dst[i*sheet:][:sheet], x.Data[i*inner*length:]
		for j, upper := range terms[sheet:][:sheet] {
			sums[j] = terms[j] + upper
		}
	}
	x.Release()
	y.Release()
}
