package fft

import (
	"fmt"
	"slices"

	"github.com/butterfly/butterfly/internal/intmath"
)

// NextFastLen returns the least length from n up at which complex and real plans
// are fast, for padding with zeros. Today that is a multiple of 4 with no prime
// factor above 7, or a length up to 4; later releases may choose others. It is 1
// for n < 1, and n itself beyond MaxLen.
func NextFastLen(n int) int {
	if n <= 4 || n > MaxLen {
		return max(n, 1)
	}
	best := intmath.CeilPow2(n)
	for sevens := 4; sevens < best; sevens *= 7 {
		for fives := sevens; fives < best; fives *= 5 {
			for threes := fives; threes < best; threes *= 3 {
				best = min(best, threes*intmath.CeilPow2(intmath.CeilDiv(n, threes)))
			}
		}
	}
	return best
}

// Frequency returns the frequency of term k in the spectrum of n complex samples,
// in cycles for each sample; multiply it by the sampling rate. As in NumPy's
// fftfreq it lies in [-½, ½), so the second half is negative. It panics unless
// 0 ≤ k < n.
func Frequency(k, n int) float64 {
	checkBin(k, n, n)
	if k > (n-1)/2 {
		k -= n
	}
	return float64(k) / float64(n)
}

// RealFrequency is [Frequency] for a real plan. As in NumPy's rfftfreq it lies in
// [0, ½]. It panics unless 0 ≤ k ≤ n/2 and n ≥ 1.
func RealFrequency(k, n int) float64 {
	checkBin(k, n, n/2+1)
	return float64(k) / float64(n)
}

func checkBin(k, n, bins int) {
	if n < 1 || k < 0 || k >= bins {
		panic(fmt.Sprintf("fft: the spectrum of %d samples has no term %d", n, k))
	}
}

// Shift moves frequency 0 to index n/2 along every axis of a spectrum, in place,
// so that frequencies ascend. That is NumPy's fftshift. Without a shape, a has
// one axis. It panics unless a has the terms of the shape.
func Shift[E any](a []E, shape ...int) { rotate(a, shape, func(n int) int { return n - n/2 }) }

// Unshift undoes [Shift], as NumPy's ifftshift does. The two differ for odd lengths.
func Unshift[E any](a []E, shape ...int) { rotate(a, shape, func(n int) int { return n / 2 }) }

// rotate brings index first(n) to the front of each axis of length n.
func rotate[E any](a []E, shape []int, first func(n int) int) {
	if len(shape) == 0 {
		shape = []int{len(a)}
	}
	if !hasShape(len(a), shape) {
		panic(fmt.Sprintf("fft: the slice has %d terms, which is not the shape %v", len(a), slices.Clone(shape)))
	}
	if len(a) == 0 {
		return
	}
	size := len(a)
	for _, n := range shape {
		for block := range slices.Chunk(a, size) {
			rotateLeft(block, first(n)*(size/n))
		}
		size /= n
	}
}

func hasShape(terms int, shape []int) bool {
	if least := slices.Min(shape); least < 1 {
		return least == 0 && terms == 0
	}
	for _, n := range shape {
		if terms%n != 0 {
			return false
		}
		terms /= n
	}
	return terms == 1
}

func rotateLeft[E any](a []E, first int) {
	front, back := a[:first], a[first:]
	if len(front) == len(back) {
		for i := range front {
			front[i], back[i] = back[i], front[i]
		}
		return
	}
	slices.Reverse(front)
	slices.Reverse(back)
	slices.Reverse(a)
}
