package wide

import (
	"fmt"
	"math/bits"

	"github.com/butterfly/butterfly/internal/intmath"
)

// A tile is tileSide runs of tileSide elements.
const (
	tileLog  = 3
	tileSide = 1 << tileLog
)

// BitReverse swaps a[i] with a[rev(i)], which takes a spectrum to natural order
// and back, in O(n) time. It panics unless len(a) is zero or a power of two.
func BitReverse[E ~[4]uint64](a []E) {
	n := len(a)
	if n&(n-1) != 0 {
		panic(fmt.Sprintf("wide: BitReverse was given %d values, which is not a power of two", n))
	}
	if n < tileSide*tileSide {
		bitReversed(a)
	} else {
		reverseTiles(elements(a))
	}
}

// bitReversed reorders a short slice in place, and returns it.
func bitReversed[T any](a []T) []T {
	for i := range a {
		if j := reverse(i, intmath.Log2(len(a))); i < j {
			a[i], a[j] = a[j], a[i]
		}
	}
	return a
}

func reverse(i, width int) int { return int(bits.Reverse(uint(i)) >> (bits.UintSize - width)) }

// reverseTiles reads an index as (row, middle, column). Reversal swaps row and
// column, so whole tiles trade places and each cache line is visited once.
func reverseTiles(a []element) {
	middleLog, stride := intmath.Log2(len(a))-2*tileLog, len(a)/tileSide
	var first, second [tileSide][tileSide]element
	for middle := range 1 << middleLog {
		mirror := reverse(middle, middleLog)
		if mirror < middle {
			continue
		}
		x, y := a[middle*tileSide:], a[mirror*tileSide:]
		gatherTile(&first, x, stride)
		gatherTile(&second, y, stride)
		for row := range tileSide {
			*(*[tileSide]element)(x[row*stride:]) = second[row]
			*(*[tileSide]element)(y[row*stride:]) = first[row]
		}
	}
}

var tileReversal = [tileSide]uint8{0, 4, 2, 6, 1, 5, 3, 7}

// gatherTile transposes the tile at the start of a, reversing both coordinates.
func gatherTile(tile *[tileSide][tileSide]element, a []element, stride int) {
	for row, toColumn := range tileReversal {
		run := (*[tileSide]element)(a[row*stride:])
		for column, toRow := range tileReversal {
			tile[toRow%tileSide][toColumn%tileSide] = run[column]
		}
	}
}
