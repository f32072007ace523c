package dft

import (
	"math"
	"math/bits"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/intmath"
)

// Costs are in vector operations, of which a core does about three in a cycle.
// They only have to rank the ways of doing one transform.
const (
	callCost, groupCost = 60, 8
	// scratchCost is for borrowing, and for the calls around it.
	scratchCost = 400
	// These are for each vector of terms.
	memoryCost, twiddleCost, spillCost = 3, 3, 1.5
	// transposesCost is for a vector on its way into a transposed copy and back.
	transposesCost = 2 * (memoryCost + 3)
	// These are for each vector of a strip that is outside the first-level cache, or
	// whose stores crowd one of its sets.
	outsideCost, crowdingCost = 3, 12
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

// setUpCost is for the constants of a pass, and for the wait on its first vector.
func setUpCost(radix int) float64 { return float64(radix*radix) / 3 }

// turnCost is for a Turn on so many columns.
func turnCost[F floats.Real](k *kernels[F], radix, width int) float64 {
	shuffles := intmath.RoundUp(radix, k.Lanes) * intmath.Log2(k.Lanes)
	return callCost + setUpCost(radix) + float64(intmath.CeilDiv(width, k.Lanes))*(passCost(k, radix, true)+float64(shuffles))
}

// crowds reports whether so many rows at a stride put more lines in one set of the
// first-level cache than it has ways.
func crowds[F floats.Real](rows, stride int) bool {
	const ways, period = 8, 4096
	return rows<<bits.TrailingZeros(uint(stride*sizeOf[F](1)|period)) > ways*period
}

// A route is a list of radices, and its cost.
type route struct {
	radices []int
	cost    float64
}

// cheapest returns the best passes for the widest strip of a matrix.
func (all widths[F]) cheapest(m matrix) route {
	n, width, known := m.rows, m.strips.widest(), map[int]route{1: {}}
	outside := 0.0
	if n*width > stripBytes/sizeOf[F](1) {
		outside = outsideCost
	}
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
			if rest%radix != 0 || k.Pass[radix] == nil || radix == n && !m.apart && width%k.Lanes != 0 && !all.hasPass(radix) {
				continue
			}
			next := search(rest / radix)
			each := passCost(k, radix, radix < rest) + outside*float64(radix)
			if radix == rest && crowds[F](radix, n/radix*m.dstRow) {
				each += crowdingCost * float64(radix)
			}
			cost := callCost + setUpCost(radix) + float64(rest/radix)*(groupCost+vectors*each) + next.cost
			if cost < best.cost {
				best = route{append([]int{radix}, next.radices...), cost}
			}
		}
		known[rest] = best
		return best
	}
	return search(n)
}

// denseCost is for a dense line of n terms of so many parts.
func (all widths[F]) denseCost(n, parts int) float64 {
	const fold, product = 12, 1.8
	k := all.denseKernels(n, parts)
	if n > backend.MaxDense || k.Dense == nil {
		return impossible
	}
	vectors := float64(intmath.CeilDiv(n/2+1, k.Lanes) * parts)
	cost := callCost + vectors*(fold+product*float64(n/2))
	if all.portable() { // Go gains less from so plain a loop
		return 1.5 * cost
	}
	return cost
}

// oddTurnedCost is for an oddTurned line. Rows too many for passes count by their
// number alone.
func (all widths[F]) oddTurnedCost(k *kernels[F], radix, width int) float64 {
	kept := radix/2 + 1
	rest := float64(kept*width) * 10 * math.Log2(float64(width))
	if fitsPasses(width) && sizeOf[F](1) <= longestColumns/width {
		passes := all.cheapest(oneStrip(kept).inPlace(width))
		if rest = passes.cost; len(passes.radices) > 1 {
			rest += scratchCost
		}
	}
	turn := turnCost(k, radix, width/2+1)
	if all.portable() { // Go loops over the rows
		turn *= 2.5
	}
	return turn + rest + float64(intmath.CeilDiv(kept, k.Lanes))*(2*callCost+memoryCost*float64(width))
}

// bluesteinCost is for a line by that method, which a smooth one cannot take.
func (all widths[F]) bluesteinCost(n int) float64 {
	const convolution, level = 1500, 7
	rough := roughPart(n)
	if rough == 1 {
		return impossible
	}
	vectors := float64(n) / float64(all[0].Lanes)
	return convolution*float64(n/rough) + 2*level*vectors*math.Log2(float64(2*n))
}

// evenCost is for an evenLine that is short enough for passes, alone and in a batch.
func (p *planner[F]) evenCost(n int) (alone, batched float64) {
	const each = 12 // for a vector to untangle
	_, _, passes := p.cheapestTurn(n / 2)
	dense, untangle := p.denseCost(n/2, 2), 2*callCost+each*float64(n/4/p.widths[0].Lanes)
	return min(passes+scratchCost, dense) + callCost + untangle, min(passes, dense) + untangle
}
