package multiplicative

import (
	"math"
	"slices"

	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/scratch"
)

// primeTables lists the primes below each power of two, for as long as calls use them.
var primeTables scratch.Tables[[]uint32]

// primesBelow returns a shared list, which nobody may change.
func primesBelow(n int) []uint32 {
	bound := intmath.CeilPow2(max(n, 64))
	primes := *primeTables.Get(intmath.Log2(bound), func() *[]uint32 { return new(sieve(bound)) })
	return primes[:countBelow(primes, n)]
}

func countBelow(primes []uint32, n int) int {
	count, _ := slices.BinarySearch(primes, uint32(n))
	return count
}

// sieve returns the primes below n ≥ 3. It strikes out odd numbers, a stretch
// that fits the cache at a time.
func sieve(n int) []uint32 {
	// There are fewer than 1.26·n/ln n (Rosser and Schoenfeld).
	primes := append(make([]uint32, 0, int(1.26*float64(n)/math.Log(float64(n)))+1), 2)
	const stretch = 1 << 15
	composite := make([]bool, min(stretch, n))
	for lo := 3; lo < n; {
		hi := min(n, lo+2*stretch, 3*lo) // all that may divide these are known
		odds := composite[:(hi-lo+1)/2]
		clear(odds)
		for _, prime := range primes[1:] {
			p := int(prime)
			if p*p >= hi {
				break
			}
			for i := ((intmath.CeilDiv(lo, p)|1)*p - lo) / 2; i < len(odds); i += p {
				odds[i] = true
			}
		}
		for i, struck := range odds {
			if !struck {
				primes = append(primes, uint32(lo+2*i))
			}
		}
		lo = hi
	}
	return primes
}
