package ntt

import (
	"fmt"
	"math/bits"

	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/montgomery"
)

// A tile is tileSide runs of tileSide words, and a run covers a cache line.
const (
	tileLog  = 4
	tileSide = 1 << tileLog
)

// BitReverse swaps a[i] with a[rev(i)], which takes a spectrum to natural order
// and back, in O(n) time. It panics unless len(a) is zero or a power of two.
func BitReverse[T montgomery.Word](a []T) {
	n := len(a)
	if n&(n-1) != 0 {
		panic(fmt.Sprintf("ntt: BitReverse was given %d values, which is not a power of two", n))
	}
	if n < tileSide*tileSide {
		for i := range a {
			if j := reverse(i, intmath.Log2(n)); i < j {
				a[i], a[j] = a[j], a[i]
			}
		}
		return
	}
	// An index is (row, middle, column), and reversal swaps row and column. So
	// whole tiles trade places, and each cache line is read and written once.
	middleLog, stride := intmath.Log2(n)-2*tileLog, n/tileSide
	var first, second [tileSide][tileSide]T
	for middle := range 1 << middleLog {
		mirror := reverse(middle, middleLog)
		if mirror < middle {
			continue
		}
		x, y := a[middle*tileSide:], a[mirror*tileSide:]
		gatherTile(&first, x, stride)
		gatherTile(&second, y, stride)
		for row := range tileSide {
			*(*[tileSide]T)(x[row*stride:]) = second[row]
			*(*[tileSide]T)(y[row*stride:]) = first[row]
		}
	}
}

func reverse(i, width int) int { return int(bits.Reverse(uint(i)) >> (bits.UintSize - width)) }

var tileReversal = [tileSide]uint8{0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15}

// gatherTile transposes the tile at the start of a, reversing both coordinates.
func gatherTile[T montgomery.Word](tile *[tileSide][tileSide]T, a []T, stride int) {
	for row, toColumn := range tileReversal {
		run := (*[tileSide]T)(a[row*stride:])
		for column, toRow := range tileReversal {
			tile[toRow%tileSide][toColumn%tileSide] = run[column]
		}
	}
}
