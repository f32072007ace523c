package multiplicative

import (
	"math"
	"slices"
	"sync"

	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/scratch"
)

// A primeTable lists the primes below a bound, ascending.
type primeTable struct {
	bound  int
	primes []uint32
}

// primeCache keeps the longest table for as long as calls keep using it.
var primeCache struct {
	sync.Mutex
	table scratch.Soft[primeTable]
}

// primesBelow returns a shared list, which nobody may change.
func primesBelow(n int) []uint32 {
	primeCache.Lock()
	defer primeCache.Unlock()
	table := primeCache.table.Load()
	if table == nil || table.bound < n {
		bound := n + n/8 + 64 // so that growing lengths seldom sieve again
		table = &primeTable{bound, sieve(bound)}
		primeCache.table.Store(table)
	}
	return table.primes[:countBelow(table.primes, n)]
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
