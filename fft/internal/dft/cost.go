package dft

import (
	"math"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/intmath"
)

// Costs are in vector operations, of which a core does about three in a cycle.
// They only have to rank the ways of doing one transform.
const (
	callCost, groupCost = 60, 8
	// These are for each vector of terms.
	memoryCost, twiddleCost, spillCost = 3, 3, 1.5
)

var impossible = math.Inf(1)

// smallPrimes are those that have straight-line kernels.
var smallPrimes = [...]int{2, 3, 5, 7, 11, 13}

// roughPart returns what is left of n without its small prime factors.
func roughPart(n int) int {
	for _, prime := range smallPrimes {
		for n%prime == 0 {
			n /= prime
		}
	}
	return n
}

// fitsPasses reports whether passes can transform n terms. A rough part within
// MaxPrime is a prime, since 17² is larger.
func fitsPasses(n int) bool { return roughPart(n) <= backend.MaxPrime }

// passCost is for one vector of columns in a pass of any radix.
func passCost[F floats.Real](k *kernels[F], radix int, twiddled bool) float64 {
	each, rest := float64(memoryCost), radix
	for _, prime := range smallPrimes {
		for ; rest%prime == 0; rest /= prime {
			each += min(float64(prime)-0.6, 1.5+float64(prime)/2)
		}
	}
	switch {
	case rest > 1:
		each += 10 + 0.8*float64(rest)
	case radix+4 > k.Registers:
		each += spillCost
	}
	if twiddled {
		each += twiddleCost
	}
	return each * float64(radix)
}

// turnCost is for a Turn on so many columns.
func turnCost[F floats.Real](k *kernels[F], radix, width int) float64 {
	shuffles := intmath.RoundUp(radix, k.Lanes) * intmath.Log2(k.Lanes)
	return callCost + float64(intmath.CeilDiv(width, k.Lanes))*(passCost(k, radix, true)+float64(shuffles))
}

// A route is a list of radices, and its cost.
type route struct {
	radices []int
	cost    float64
}

// cheapest returns the best passes for a strip of n > 1 rows and so many columns.
func (all widths[F]) cheapest(n, width int) route {
	known := map[int]route{1: {}}
	var search func(rest int) route
	search = func(rest int) route {
		best, ok := known[rest]
		if ok {
			return best
		}
		// Each pass leaves rows that are longer by its radix.
		span := n / rest * width
		k := all.upTo(span)
		vectors := float64(intmath.CeilDiv(span, k.Lanes))
		if best.cost = impossible; roughPart(rest) == rest && rest <= backend.MaxPrime {
			best = route{[]int{rest}, callCost + vectors*passCost(k, rest, false)}
		}
		for radix := min(rest, backend.MaxRadix); radix > 1; radix-- {
			// A lone pass may be in place, and then leaves its last columns to narrower kernels.
			if rest%radix != 0 || k.Pass[radix] == nil || radix == n && width%k.Lanes != 0 && all.upTo(1).Pass[radix] == nil {
				continue
			}
			next := search(rest / radix)
			cost := callCost + float64(rest/radix)*(groupCost+vectors*passCost(k, radix, radix < rest)) + next.cost
			if cost < best.cost {
				best = route{append([]int{radix}, next.radices...), cost}
			}
		}
		known[rest] = best
		return best
	}
	return search(n)
}
