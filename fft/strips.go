package fft

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/intmath"
)

// strips divides the columns of a matrix into strips of whole stacks. The last
// strip takes the remainder, so no two strips share a column.
type strips struct{ columns, width, count int }

// newStrips makes strips wide enough to use whole cache lines, and wider while
// they fit the first-level cache.
func newStrips(rows, columns int) strips {
	const narrowest, widest, cached = 16, 64, 2048
	width := min(max(cached/rows&^(narrowest-1), narrowest), widest)
	return strips{columns, width, max(columns/width, 1)}
}

// at returns the first column of a strip, and its width.
func (s strips) at(strip int) (column, width int) {
	if column = strip * s.width; strip == s.count-1 {
		return column, s.columns - column
	}
	return column, s.width
}

// roundUp returns the least multiple of the lanes that is at least n.
func roundUp(k *backend.FloatKernels, n int) int { return intmath.RoundUp(n, k.Lanes) }

// transpose turns the rows of src into the columns of dst. One side is narrow,
// and the inner loop runs along it.
func transpose(dst []complex128, dstStride int, src []complex128, srcStride, rows, columns int) {
	if columns <= rows {
		for row := range rows {
			for column, z := range src[row*srcStride:][:columns] {
				dst[column*dstStride+row] = z
			}
		}
		return
	}
	for column := range columns {
		out := dst[column*dstStride:][:rows]
		for row := range out {
			out[row] = src[row*srcStride+column]
		}
	}
}
