package bigconv

import (
	"math"
	"math/big"
	"sort"

	"github.com/butterfly/butterfly/internal/nat"
	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// Run returns the terms, as new integers.
func (p *Plan) Run() []*big.Int {
	slot := 0
	for _, j := range p.jobs {
		slot = max(slot, j.slot)
	}
	sums := zeros(p.n, slot+1)
	for i := range p.jobs {
		p.do(sums, &p.jobs[i])
	}
	return sums
}

// zeros returns n integers that will have up to so many words. Short ones are allocated
// a few at a time, which saves most of their cost, and one that is kept holds on to little.
func zeros(n, words int) []*big.Int {
	const together, short = 32, 16
	all := make([]*big.Int, n)
	if words > short {
		for i := range all {
			all[i] = new(big.Int)
		}
		return all
	}
	for lo := 0; lo < n; lo += together {
		group := make([]big.Int, min(together, n-lo))
		storage := make([]big.Word, len(group)*words)
		for i := range group {
			all[lo+i] = group[i].SetBits(storage[i*words:][:0:words])
		}
	}
	return all
}

// A run is the places of some neighbouring terms of a side.
type run []int

func (r run) last() int { return r[len(r)-1] }

func (s *side) runs(gap int) (all []run) {
	start := 0
	for i, at := range s.at {
		if i+1 == len(s.at) || s.at[i+1]-at > gap {
			all, start = append(all, s.at[start:i+1]), i+1
		}
	}
	return all
}

// do adds to the sums the product of each pair of runs that reaches them.
func (p *Plan) do(sums []*big.Int, j *job) {
	var product big.Int
	runsB := j.b.runs(j.gapB)
	for _, x := range j.a.runs(j.gapA) {
		first := sort.Search(len(runsB), func(i int) bool { return x.last()+runsB[i].last() >= p.from })
		for _, y := range runsB[first:] {
			at := x[0] + y[0] - p.from
			if at >= p.n {
				break
			}
			if len(x) == 1 && len(y) == 1 {
				sums[at].Add(sums[at], p.m.Mul(&product, j.a.terms[x[0]], j.b.terms[y[0]]))
			} else {
				p.multiplyPacked(sums, at, j, x, y)
			}
		}
	}
}

// multiplyPacked adds the convolution of two runs to the sums from a first one, which
// may lie before their start.
func (p *Plan) multiplyPacked(sums []*big.Int, at int, j *job, x, y run) {
	a, negativeA := j.a.pack(x, j.slot)
	b, negativeB := a, negativeA
	if !overlap.Same(x, y) {
		b, negativeB = j.b.pack(y, j.slot)
		defer b.Release()
	}
	terms, words := x.last()-x[0]+y.last()-y[0]+1, len(a.Data)+len(b.Data)
	product := scratch.Get[big.Word](max(words, terms*j.slot))
	p.m.Multiply(product.Data[:words], a.Data, b.Data)
	workers.Clear(product.Data[words:])
	a.Release()

	// A slot with its top bit set is a negative term, which has borrowed from the next.
	var term big.Int
	var borrowed big.Word
	for k := range min(terms, len(sums)-at) {
		slot := product.Data[k*j.slot:][:j.slot]
		borrowed = nat.AddWord(slot, borrowed)
		negative := slot[j.slot-1] > math.MaxUint/2
		if negative {
			nat.Negate(slot)
			borrowed = 1
		}
		if at+k >= 0 {
			sums[at+k].Add(sums[at+k], nat.SetSigned(&term, slot, negative != (negativeA != negativeB)))
		}
	}
	product.Release()
}

// pack returns the magnitude and the sign of the polynomial of a run at B^slot.
func (s *side) pack(r run, slot int) (packed scratch.Buffer[big.Word], negative bool) {
	top := s.terms[r.last()]
	packed = scratch.Get[big.Word]((r.last()-r[0])*slot + len(top.Bits()))
	workers.Clear(packed.Data)
	for i := len(r) - 1; i >= 0; i-- { // so a borrow ends at the term before
		if term, place := s.terms[r[i]], packed.Data[(r[i]-r[0])*slot:]; term.Sign() == top.Sign() {
			workers.Copy(place, term.Bits())
		} else {
			nat.Sub(place, term.Bits())
		}
	}
	return packed, top.Sign() < 0
}
