package relaxed

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/product"
	"github.com/butterfly/butterfly/internal/scratch"
)

// A level multiplies the blocks 1 to reach-1 of each side by the blocks of the
// other. It transforms each block once, and sums the products that start at one
// place before it transforms back.
type level[T backend.Word] struct {
	domain       product.Points[T]
	block, reach int
	// For each side, heads holds the spectra of the blocks below reach, and
	// recent those of the latest others, at their number modulo reach.
	heads, recent [2][]product.Spectrum[T]
	// known counts the heads of b that were transformed in advance of its terms.
	known int
	// pairs is room for the products of one step.
	pairs [][2]product.Spectrum[T]
}

const (
	// growth is the ratio of the block sizes of neighbouring levels.
	growth = 8
	// lastReach is the most blocks in the last level.
	lastReach = 24
)

// newLevels returns the levels that cover the indices from block to n.
func newLevels[T backend.Word](r *product.Ring[T], block, n, limit int) (levels []level[T]) {
	for block < n {
		reach := growth
		if blocks := (n + block - 1) / block; blocks <= lastReach {
			reach = blocks // a few more products cost less than another level
		}
		l := level[T]{domain: r.Points(2*block, min(2*reach*block, 2*n), limit), block: block, reach: reach}
		l.pairs = make([][2]product.Spectrum[T], 0, 2*reach)
		for side := range 2 {
			l.heads[side], l.recent[side] = make([]product.Spectrum[T], reach), make([]product.Spectrum[T], reach)
		}
		levels = append(levels, l)
		block *= reach
	}
	return levels
}

// spectrum returns the place of a block of one side.
func (l *level[T]) spectrum(side, number int) *product.Spectrum[T] {
	if number < l.reach {
		return &l.heads[side][number]
	}
	return &l.recent[side][number%l.reach]
}

func (l *level[T]) transform(p *Product[T], side, number int) {
	terms, place := p.inputs[side][p.block+number*l.block:], l.spectrum(side, number)
	place.Release()
	*place = l.domain.Forward(terms[:min(l.block, len(terms))])
}

// step adds the products of blocks whose numbers sum to that of the next block.
func (l *level[T]) step(p *Product[T]) {
	next := p.pushed / l.block
	// With both sides arriving, block 0 of a belongs to the levels before.
	first := p.sides - 1
	if next-1 < first {
		return
	}
	for side := range p.sides {
		l.transform(p, side, next-1)
	}
	if p.sides == 1 && l.known < next && next < l.reach {
		l.transform(p, 1, next)
		l.known = next
	}

	pairs := l.pairs
	for head := 1; head < l.reach && next-head >= first; head++ {
		pairs = append(pairs, [2]product.Spectrum[T]{l.heads[1][head], *l.spectrum(0, next-head)})
		if p.sides == 2 && next-head >= l.reach {
			pairs = append(pairs, [2]product.Spectrum[T]{l.heads[0][head], *l.spectrum(1, next-head)})
		}
	}
	ahead := p.ahead[p.pushed:min(p.pushed+2*l.block, p.n)]
	terms := scratch.Get[T](len(ahead))
	l.domain.SumOfProducts(terms.Data, pairs)
	p.ring.Add(ahead, ahead, terms.Data)
	terms.Release()
}
