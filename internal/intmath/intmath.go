// Package intmath rounds lengths: to powers of two, and to multiples. It also has wide sums.
package intmath

import "math/bits"

// Log2 returns ⌊log₂ n⌋ for n ≥ 1.
func Log2(n int) int { return bits.Len(uint(n)) - 1 }

// CeilPow2 returns the least power of two that is at least n ≥ 1.
func CeilPow2(n int) int { return 1 << bits.Len(uint(n-1)) }

// CeilDiv returns ⌈n/d⌉ for n ≥ 0 and d ≥ 1.
func CeilDiv(n, d int) int { return (n + d - 1) / d }

// RoundUp returns the least multiple of a power of two that is at least n. It is generic
// so that it is inlined even where a user's package instantiates its caller.
func RoundUp[N ~int](n, pow2 N) N { return (n + pow2 - 1) &^ (pow2 - 1) }
