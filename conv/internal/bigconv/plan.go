// Package bigconv convolves integers of any size, at a cost that follows the sizes.
//
// A run of terms packed into one long integer makes a convolution one product. That
// pads every term to the widest, and fills the gaps between them. So the widest terms
// are peeled off for as long as that pays, and runs are cut at the gaps that do.
package bigconv

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/butterfly/butterfly/internal/nat"
	"github.com/butterfly/butterfly/internal/overlap"
)

// A side is some of the terms of an input, none of them zero.
type side struct {
	terms []*big.Int
	// at ascends.
	at []int
	// bits is the length of the widest. The others are in words: the least, and the sum.
	bits, narrowest, words int
}

func (s *side) add(i int) {
	words := len(s.terms[i].Bits())
	if len(s.at) == 0 || words < s.narrowest {
		s.narrowest = words
	}
	s.at, s.bits, s.words = append(s.at, i), max(s.bits, s.terms[i].BitLen()), s.words+words
}

func newSide(terms []*big.Int) side {
	s := side{terms: terms, at: make([]int, 0, len(terms))}
	for i, x := range terms {
		if x != nil && x.Sign() != 0 {
			s.add(i)
		}
	}
	return s
}

func (s *side) widest() int { return (s.bits-1)/bits.UintSize + 1 }

// peel parts the terms that have over a quarter of the words of the widest from the rest.
func (s *side) peel() (wide, rest side) {
	wide.terms, rest.terms = s.terms, s.terms
	for _, i := range s.at {
		if len(s.terms[i].Bits()) > s.widest()/4 {
			wide.add(i)
		} else {
			rest.add(i)
		}
	}
	return wide, rest
}

// A cut ends a run wherever the next term lies more than gap places on. So a gap of
// 0 leaves single terms.
type cut struct {
	gap int
	// runs counts the runs, and places is the sum of their lengths.
	runs, places float64
}

// cuts returns the distinct cuts whose gaps are 0 or a power of two.
func (s *side) cuts() []cut {
	var steps, places [bits.UintSize]int
	for i := 1; i < len(s.at); i++ {
		step := s.at[i] - s.at[i-1]
		steps[bits.Len(uint(step-1))]++
		places[bits.Len(uint(step-1))] += step - 1
	}
	all := []cut{{0, float64(len(s.at)), float64(len(s.at))}}
	for log, joined := range steps {
		if last := all[len(all)-1]; joined > 0 {
			all = append(all, cut{1 << log, last.runs - float64(joined), last.places + float64(places[log])})
		}
	}
	return all
}

// A job multiplies each run of a by each of b.
type job struct {
	a, b       side
	gapA, gapB int
	// slot is the words of a packed term, with room for any sum and its sign.
	slot int
	// cost is in nanoseconds. The result, or the largest product, has at most so many words.
	cost, words float64
}

// A Plan is a way to find n terms of a convolution, from a first one.
type Plan struct {
	m       nat.Multiplier
	from, n int
	// jobs go from the narrowest terms to the widest.
	jobs []job
}

// NewPlan takes inputs in which nil stands for 0, and keeps them.
func NewPlan(m nat.Multiplier, a, b []*big.Int, from, n int) *Plan {
	p, x := &Plan{m: m, from: from, n: n}, newSide(a)
	y := x
	if !overlap.Same(a, b) {
		y = newSide(b)
	}
	if len(x.at) > 0 && len(y.at) > 0 {
		p.jobs, _ = p.divide(x, y)
	}
	return p
}

// Words returns a bound on the words of the result, and of each product on the way.
func (p *Plan) Words() (words float64) {
	for _, j := range p.jobs {
		words += j.words
	}
	return words
}

// divide returns the cheapest jobs for two sides. Only the wider is peeled: every
// product with its wide terms is about as long as theirs.
func (p *Plan) divide(a, b side) (jobs []job, cost float64) {
	if a.bits < b.bits {
		a, b = b, a
	}
	whole := p.cheapest(a, b)
	if a.narrowest <= a.widest()/4 {
		wide, rest := a.peel()
		last := p.cheapest(wide, b)
		if jobs, cost = p.divide(rest, b); cost+last.cost < whole.cost {
			return append(jobs, last), cost + last.cost
		}
	}
	return []job{whole}, whole.cost
}

// Costs besides the products, in nanoseconds.
const (
	pairCost = 100 // for a pair of runs
	termCost = 20  // for a term that is packed, multiplied alone, or added to the result
	wordCost = 1   // for each of its words
)

// cheapest returns the job with the best cuts for two sides.
func (p *Plan) cheapest(a, b side) job {
	sumBits := int64(a.bits) + int64(b.bits) + int64(bits.Len(uint(min(len(a.at), len(b.at)))))
	best := job{a: a, b: b, slot: int(sumBits/bits.UintSize) + 1, cost: math.Inf(1)}
	slot, n, cutsB := float64(best.slot), float64(p.n), b.cuts()
	for _, x := range a.cuts() {
		for _, y := range cutsB {
			lenA, lenB := x.places/x.runs, y.places/y.runs
			// Only so many runs of one side fit where a run of the other reaches the wanted terms.
			pairs := min(x.runs*y.runs, x.runs*((n+lenA-2)/lenB+1), y.runs*((n+lenB-2)/lenA+1))
			var each float64
			if x.gap == 0 && y.gap == 0 { // nothing is padded
				wordsA, wordsB := float64(a.words)/x.runs, float64(b.words)/y.runs
				each = p.m.Cost(wordsA, wordsB) + 2*termCost + wordCost*(wordsA+wordsB)
			} else {
				each = p.m.Cost((lenA-1)*slot+float64(a.widest()), (lenB-1)*slot+float64(b.widest())) +
					pairCost + (lenA+lenB)*(termCost+2*wordCost*slot)
			}
			if cost := pairs * each; cost < best.cost {
				best.gapA, best.gapB, best.cost = x.gap, y.gap, cost
				// No run is longer than all of them, less a term for each of the others.
				best.words = slot * max(min(n, pairs*(lenA+lenB-1)), x.places-x.runs+y.places-y.runs+1)
			}
		}
	}
	return best
}
