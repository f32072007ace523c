package match

import (
	"cmp"
	"slices"
)

// An index numbers the σ distinct symbols of a pattern and lists where each is.
//
// The wildcard has rank 0, the pattern's other symbols have ranks 1 to σ from the
// most frequent down, and all symbols that it lacks have rank σ+1.
type index[S Symbol] struct {
	// symbols[r] has rank r.
	symbols []S
	low     [256]uint32
	high    map[S]uint32
	// places has m-1-j for each solid position j, by rank. Those of rank r
	// start at starts[r].
	places, starts []uint32
}

func (p *Pattern[S]) indexed() *index[S] {
	p.indexOnce.Do(func() { p.index = p.newIndex() })
	return p.index
}

func (p *Pattern[S]) newIndex() *index[S] {
	// The tables hold counts first, and then ranks.
	x := &index[S]{symbols: []S{p.wildcard}, high: map[S]uint32{}}
	for _, symbol := range p.symbols {
		if p.isWildcard(symbol) {
			continue
		}
		count := x.lookUp(symbol, 0)
		if x.set(symbol, count+1); count == 0 {
			x.symbols = append(x.symbols, symbol)
		}
	}
	slices.SortFunc(x.symbols[1:], func(a, b S) int { return cmp.Compare(x.lookUp(b, 0), x.lookUp(a, 0)) })
	x.starts = make([]uint32, len(x.symbols)+2)
	for r := 1; r < len(x.symbols); r++ {
		x.starts[r+1] = x.starts[r] + x.lookUp(x.symbols[r], 0)
	}
	x.starts[x.absent()+1] = x.starts[x.absent()]

	for symbol := range x.low {
		x.low[symbol] = x.absent()
	}
	for r, symbol := range x.symbols {
		if r > 0 || p.wild {
			x.set(symbol, uint32(r))
		}
	}
	x.places = make([]uint32, p.packed.solid)
	next := slices.Clone(x.starts)
	for j, symbol := range p.symbols {
		if r := x.lookUp(symbol, 0); r > 0 {
			x.places[next[r]] = uint32(len(p.symbols) - 1 - j)
			next[r]++
		}
	}
	return x
}

func (x *index[S]) set(symbol S, value uint32) {
	if uint32(symbol) < uint32(len(x.low)) {
		x.low[uint32(symbol)] = value
	} else {
		x.high[symbol] = value
	}
}

func (x *index[S]) lookUp(symbol S, otherwise uint32) uint32 {
	if uint32(symbol) < uint32(len(x.low)) {
		return x.low[uint32(symbol)]
	}
	if value, ok := x.high[symbol]; ok {
		return value
	}
	return otherwise
}

// distinct returns σ.
func (x *index[S]) distinct() int { return len(x.symbols) - 1 }

// absent returns σ+1.
func (x *index[S]) absent() uint32 { return uint32(len(x.symbols)) }

// rank sets dst to the ranks of as many symbols.
func (x *index[S]) rank(dst []uint32, symbols []S) {
	absent := x.absent()
	for i, symbol := range symbols[:len(dst)] {
		dst[i] = x.lookUp(symbol, absent)
	}
}

// partners returns the places that a symbol of the text matches, wildcards of
// the pattern aside.
func (x *index[S]) partners(rank uint32) []uint32 {
	if rank == 0 {
		return x.places
	}
	return x.places[x.starts[rank]:x.starts[rank+1]]
}
