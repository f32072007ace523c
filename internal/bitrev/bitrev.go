// Package bitrev puts slices into bit-reversed order, and back.
package bitrev

import (
	"math/bits"

	"github.com/butterfly/butterfly/internal/intmath"
)

// A tile is tileSide runs of tileSide elements, and a run covers a cache line or more.
const (
	tileLog  = 4
	tileSide = 1 << tileLog
)

// Permute swaps a[i] with a[rev(i)] for a length of zero or a power of two, and returns a.
func Permute[T any](a []T) []T {
	n := len(a)
	if n < tileSide*tileSide {
		for i := range a {
			if j := reverse(i, intmath.Log2(n)); i < j {
				a[i], a[j] = a[j], a[i]
			}
		}
	} else {
		swapTiles(a)
	}
	return a
}

// swapTiles reads an index as (row, middle, column). Reversal swaps row and column,
// so whole tiles trade places, and each cache line is read and written once.
func swapTiles[T any](a []T) {
	middleLog, stride := intmath.Log2(len(a))-2*tileLog, len(a)/tileSide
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
func gatherTile[T any](tile *[tileSide][tileSide]T, a []T, stride int) {
	for row, toColumn := range tileReversal {
		run := (*[tileSide]T)(a[row*stride:])
		for column, toRow := range tileReversal {
			tile[toRow%tileSide][toColumn%tileSide] = run[column]
		}
	}
}
