// Package relaxed multiplies power series whose terms arrive one at a time.
//
// The product a[i]·b[j] is not due until the smaller of i and j more terms have
// arrived, so that index decides how it is computed. Below the first block size
// it is a tap of a schoolbook product. From there on it belongs to a level,
// which transforms whole blocks, and each level has longer blocks than the one
// before. If b is known in advance, j alone decides.
package relaxed

import (
	"fmt"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/product"
	"github.com/butterfly/butterfly/internal/workers"
)

// stretch is how many terms are pushed between two runs of the kernels.
const stretch = backend.MaxLanes

// Product is a product under way.
type Product[T backend.Word] struct {
	ring *product.Ring[T]
	// pushed counts the terms so far, of n, and sides the inputs that they arrive on.
	pushed, n, sides int
	// inputs holds a block of zeros and then the residues of a and b, with zeros
	// from the stretch under way. The first block of b is zero too, and only in
	// taps, so that no pair of taps counts twice.
	inputs [2][]T
	// ahead holds what earlier stretches give to each term of the result.
	ahead  []T
	levels []level[T]

	// block is the first block size. The taps of each side are the first block
	// of the other, as far as it is known. For an odd modulus they are kept times
	// the radix of the Filter kernel, and for an even one as twiddles.
	block      int
	filterTaps [2][]T
	twiddles   [2][]backend.Twiddle[T]
	filtered   [stretch]T

	triangle[T]
}

// New returns a product of up to n terms. It uses goroutines up to a limit, as
// workers.Count takes it.
func New[T backend.Word](r *product.Ring[T], n, limit int) *Product[T] {
	return newProduct(r, 2, n, n, limit)
}

// NewKnown is New for any words b that are known in advance.
func NewKnown[T backend.Word](r *product.Ring[T], b []T, n, limit int) *Product[T] {
	b = b[:min(len(b), n)]
	p := newProduct(r, 1, n, len(b), limit)
	head := min(len(b), p.block)
	for j, x := range b[:head] {
		p.setTap(0, j, r.Modulus.Reduce(x))
	}
	r.Reduce(p.inputs[1][p.block+head:][:len(b)-head], b[head:])
	return p
}

// firstBlock returns the size at which transforms start to beat the schoolbook. It
// covers all of a b that is too short to repay a level.
func firstBlock[T backend.Word](r *product.Ring[T], lenB int) int {
	vectors := 8
	if r.Modulus.P&1 == 0 { // without Filter, each tap takes a reduction
		vectors = 4
	}
	block := max(vectors*r.Kernels.Lanes, 2*stretch)
	if lenB <= block+block/2 {
		return max(intmath.RoundUp(lenB, stretch), 2*stretch)
	}
	return block
}

func newProduct[T backend.Word](r *product.Ring[T], sides, n, lenB, limit int) *Product[T] {
	block := firstBlock(r, lenB)
	p := &Product[T]{
		ring: r, n: n, sides: sides, ahead: make([]T, n+stretch), levels: newLevels(r, block, lenB, limit),
		block: block, triangle: newTriangle(r.Modulus.P),
	}
	for side, terms := range [2]int{n, lenB} {
		p.inputs[side] = make([]T, block+terms+stretch)
		if r.Modulus.P&1 == 1 {
			p.filterTaps[side] = make([]T, block)
		} else {
			p.twiddles[side] = make([]backend.Twiddle[T], block)
		}
	}
	return p
}

func (p *Product[T]) setTap(side, j int, x T) {
	if j < stretch {
		p.near[stretch-1-j][side] = x
	}
	if m := &p.ring.Modulus; m.P&1 == 1 {
		p.filterTaps[side][j] = p.ring.Radix.Times(x, m.P)
	} else {
		p.twiddles[side][j] = m.Twiddle(x)
	}
}

// Push takes any words as the next terms, and returns the next of the product.
// If b is known, pass 0 for it.
func (p *Product[T]) Push(a, b T) T {
	k, m := p.pushed, &p.ring.Modulus
	if k >= p.n {
		p.refuse()
	}
	if a >= m.P || b >= m.P {
		a, b = m.Reduce(a), m.Reduce(b)
	}
	phase := k & (stretch - 1)
	if phase == 0 && k > 0 {
		p.workAhead()
	}
	if k < p.block && p.sides == 2 {
		p.learnTaps(a, b)
		b = 0
	}
	p.pushed++
	p.latest[phase] = [2]T{a, b}
	return p.finish(p.ahead[k], phase)
}

func (p *Product[T]) refuse() {
	panic(fmt.Sprintf("butterfly: term %d pushed to an online convolution made for %d", p.pushed+1, p.n))
}

// learnTaps takes terms of the first block. The kernels ran before this b was
// known, so it has yet to meet the first terms of a.
func (p *Product[T]) learnTaps(a, b T) {
	k, m := p.pushed, &p.ring.Modulus
	p.setTap(0, k, b)
	p.setTap(1, k, a)
	if k >= stretch {
		missed := p.ahead[k : k|(stretch-1)+1]
		p.ring.ScaleAdd(missed, p.inputs[0][p.block:], missed, m.Twiddle(b))
	}
}

// workAhead files the stretch that has ended, and adds what the terms so far give
// to those that come next.
func (p *Product[T]) workAhead() {
	k, kernels, m := p.pushed, p.ring.Kernels, &p.ring.Modulus
	// Only terms that will be asked for count, and taps that reach back to the first.
	count := intmath.RoundUp(min(stretch, p.n-k), kernels.Lanes)
	ahead, width := p.ahead[k:k+count], min(p.block, k+count)
	for side := range p.sides {
		filed := (*[stretch]T)(p.inputs[side][p.block+k-stretch:])
		for i := range filed {
			filed[i] = p.latest[i][side&1]
		}
	}
	for i := 0; i < len(p.levels) && k&(p.levels[i].block-1) == 0; i++ {
		p.levels[i].step(p)
	}
	for side := range p.sides {
		signal := p.inputs[side][k+p.block-width : k+p.block+count]
		if m.P&1 == 1 {
			kernels.Filter(p.filtered[:count], signal, p.filterTaps[side][:width], m)
			kernels.Add(ahead, ahead, p.filtered[:count], m)
			continue
		}
		for j := 1; j < width; j++ {
			kernels.ScaleAdd(ahead, signal[width-j:][:count], ahead, p.twiddles[side][j], m)
		}
	}
}

// Reset forgets the terms that were pushed.
func (p *Product[T]) Reset() {
	for side := range p.sides {
		workers.Clear(p.inputs[side][p.block:][:p.pushed])
	}
	for j := 0; j < p.block && p.sides == 2; j++ {
		p.setTap(0, j, 0)
		p.setTap(1, j, 0)
	}
	workers.Clear(p.ahead)
	p.pushed = 0
}
