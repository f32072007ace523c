package grid

import (
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// Boundary says what lies beyond the ends of an axis. Package conv exports and
// documents its values.
type Boundary int

// The boundaries.
const (
	Zeros Boundary = iota
	Reflect
	Mirror
	Nearest
	Periodic
)

// run returns the term that stands at index i of an axis, and the step to each
// next one, for as many terms as that holds. Under Zeros, i lies within the axis.
func (b Boundary) run(i, length int) (index, step, count int) {
	const endless = 1 << 30
	switch {
	case 0 <= i && i < length:
		return i, 1, length - i
	case b == Nearest && i < 0:
		return 0, 0, -i
	case b == Nearest, length == 1:
		return length - 1, 0, endless
	}
	period := b.Period(length)
	if i %= period; i < 0 {
		i += period
	}
	if i < length {
		return i, 1, length - i
	}
	if b == Reflect {
		return period - 1 - i, -1, period - i
	}
	return period - i, -1, period - i
}

// Period returns after how many terms an extended axis repeats, or 0 if it does not.
func (b Boundary) Period(length int) int {
	switch {
	case b == Zeros || b == Nearest && length > 1:
		return 0
	case length == 1 || b == Periodic:
		return length
	case b == Reflect:
		return 2 * length
	}
	return 2*length - 2
}

// Extend sets dst to the terms of a from a first index, which like the last may
// lie beyond its ends.
func Extend[E any](dst, a []E, start int, b Boundary) {
	copyBlock(dst, a, []cut{{length: len(a), start: start, n: len(dst), stride: 1}}, b)
}

// A cut is n terms from a start, along an axis whose terms lie a stride apart.
type cut struct{ length, start, n, stride int }

func (c cut) isWhole() bool { return c.start == 0 && c.n == c.length }

// Part is a block of an array, which may reach beyond its ends. The zero Part has
// no axes yet.
type Part struct {
	Boundary Boundary
	// cuts lists the axes along which the part has several terms, innermost first.
	cuts [MaxRank]cut
	rank int
	// offset is where the other axes put it, in an array of size terms.
	offset, size int
}

// Add appends an outer axis of a length, with n terms from a start.
func (p *Part) Add(length, start, n int) {
	stride := max(p.size, 1)
	p.size = stride * length
	inner := &p.cuts[max(p.rank-1, 0)]
	switch {
	case n == 1:
		index, _, _ := p.Boundary.run(start, length)
		p.offset += index * stride
	case p.rank > 0 && inner.isWhole() && inner.n*inner.stride == stride && start >= 0 && start+n <= length:
		*inner = cut{inner.length * length, inner.length * start, inner.length * n, inner.stride} // whole rows that touch
	default:
		p.cuts[p.rank] = cut{length, start, n, stride}
		p.rank++
	}
}

// Take returns the terms of a part, one after the other. The caller releases the
// buffer, whose data may lie in the array.
func Take[E scratch.Element](array []E, p *Part) scratch.Buffer[E] {
	array = array[p.offset:]
	switch c := p.cuts[0]; {
	case p.rank == 0:
		return scratch.Buffer[E]{Data: array[:1]}
	case p.rank == 1 && c.stride == 1 && c.start >= 0 && c.start+c.n <= c.length:
		return scratch.Buffer[E]{Data: array[c.start:][:c.n]}
	}
	terms := 1
	for _, c := range p.cuts[:p.rank] {
		terms *= c.n
	}
	buffer := scratch.Get[E](terms)
	copyBlock(buffer.Data, array, p.cuts[:p.rank], p.Boundary)
	return buffer
}

// Copy sets dst to the terms of a part that has several.
func Copy[E any](dst, array []E, p *Part) {
	copyBlock(dst, array[p.offset:], p.cuts[:p.rank], p.Boundary)
}

func copyBlock[E any](dst, array []E, cuts []cut, b Boundary) {
	inner, c := cuts[:len(cuts)-1], cuts[len(cuts)-1]
	size, n := len(dst)/c.n, c.n
	if period := b.Period(c.length); period > 0 {
		n = min(n, period)
	}
	// Slabs that are whole and touch are copied together.
	touch := size == c.stride && (len(inner) == 0 || len(inner) == 1 && inner[0].isWhole())
	for done := 0; done < n; {
		index, step, count := b.run(c.start+done, c.length)
		count = min(count, n-done)
		switch out := dst[done*size:][:count*size]; {
		case step == 1 && touch:
			workers.Copy(out, array[index*size:])
		case len(inner) == 0:
			copyStrided(out, 0, 1, array, index*c.stride, step*c.stride, count)
		case len(inner) == 1 && size <= shortRow:
			for i := range size {
				column, _, _ := b.run(inner[0].start+i, inner[0].length)
				copyStrided(out, i, size, array, index*c.stride+column*inner[0].stride, step*c.stride, count)
			}
		case step == 0:
			copyBlock(out[:size], array[index*c.stride:], inner, b)
			Repeat(out, size)
		default:
			for i := range count {
				copyBlock(out[i*size:][:size], array[(index+i*step)*c.stride:], inner, b)
			}
		}
		done += count
	}
	Repeat(dst, n*size)
}

// Repeat fills dst with its first n terms.
func Repeat[E any](dst []E, n int) {
	for ; n < len(dst); n *= 2 {
		workers.Copy(dst[n:], dst[:n])
	}
}
