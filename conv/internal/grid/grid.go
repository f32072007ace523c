// Package grid reduces a convolution in several dimensions to a flat one. Both
// inputs are laid out with gaps between their rows, just wide enough that no
// sum of indices carries into a term that is wanted.
package grid

import (
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// MaxRank bounds the axes that matter. Each at least doubles the flat
// convolution, and a box may start with one of length 1.
const MaxRank = 29

// Shape lists the lengths of the axes of an array, innermost first. The zero
// Shape has one term.
type Shape struct {
	Rank    int
	Lengths [MaxRank]int
}

// Add appends an outer axis.
func (s *Shape) Add(length int) {
	s.Lengths[s.Rank] = length
	s.Rank++
}

// Len returns the number of terms.
func (s *Shape) Len() int {
	terms := 1
	for _, n := range s.Lengths[:s.Rank] {
		terms *= n
	}
	return terms
}

// RowLen returns the length of the innermost axis.
func (s *Shape) RowLen() int { return max(s.Lengths[0], 1) }

// Box is where the terms of an array lie in a flat slice. Axes without a gap
// between them count as one.
type Box struct {
	Shape
	strides [MaxRank]int
}

// Add appends an outer axis, whose terms start a stride apart.
func (b *Box) Add(length, stride int) {
	if b.Rank == 0 {
		b.Rank, b.Lengths[0], b.strides[0] = 1, 1, 1
	}
	switch last := b.Rank - 1; {
	case length == 1:
	case stride == b.Lengths[last]*b.strides[last]:
		b.Lengths[last] *= length
	default:
		b.strides[b.Rank] = stride
		b.Shape.Add(length)
	}
}

// Rows returns the number of rows, which have gaps between them.
func (b *Box) Rows() int { return b.Len() / b.RowLen() }

// Offset returns where a row starts.
func (b *Box) Offset(row int) (offset int) {
	rest := uint32(row) // which divides far sooner on some CPUs
	for axis := 1; axis < b.Rank && rest > 0; axis++ {
		offset += int(rest%uint32(b.Lengths[axis])) * b.strides[axis]
		rest /= uint32(b.Lengths[axis])
	}
	return offset
}

// A Line is N terms of a flat slice, a stride apart.
type Line struct{ Start, Stride, N int }

// lineAxis is the first, unless its rows are short and the second is longer.
func (b *Box) lineAxis() int {
	if b.Rank > 1 && b.Lengths[0] <= 2*shortRow && b.Lengths[1] > b.Lengths[0] {
		return 1
	}
	return 0
}

// Lines returns into how many lines the terms fall, which are all alike but for
// their starts.
func (b *Box) Lines() int { return b.Len() / b.Lengths[b.lineAxis()] }

// Line returns one of those.
func (b *Box) Line(i int) Line {
	if b.lineAxis() == 0 {
		return Line{b.Offset(i), 1, b.Lengths[0]}
	}
	return Line{b.Offset(i/b.Lengths[0]*b.Lengths[1]) + i%b.Lengths[0], b.strides[1], b.Lengths[1]}
}

// Span returns the length of the flat slice.
func (b *Box) Span() int {
	span := 1
	for axis, n := range b.Lengths[:b.Rank] {
		span += (n - 1) * b.strides[axis]
	}
	return span
}

// Spread returns the terms of an array in their box, with zeros in the gaps. It
// uses goroutines up to a limit, as workers.Count takes it. The caller releases
// the buffer, whose data may be the array itself.
func Spread[E scratch.Element](array []E, b *Box, limit int) scratch.Buffer[E] {
	flat := Room(array, b)
	Fill(flat.Data, array, b, limit)
	return flat
}

// Pad is Spread with a margin of zeros at both ends.
func Pad[E scratch.Element](array []E, b *Box, margin, limit int) scratch.Buffer[E] {
	if margin == 0 {
		return Spread(array, b, limit)
	}
	flat := scratch.Get[E](b.Span() + 2*margin)
	clear(flat.Data[:margin])
	Fill(flat.Data[margin:], array, b, limit)
	return flat
}

// Fill is Spread into a slice that is at least as long as the span.
func Fill[E scratch.Element](flat, array []E, b *Box, limit int) {
	move(b, rows[E]{flat, array, true}, limit)
	workers.Clear(flat[b.Span():])
}

// Room is Spread without the copying, for a result that Collect will take.
func Room[E scratch.Element](array []E, b *Box) scratch.Buffer[E] {
	if span := b.Span(); span > len(array) {
		return scratch.Get[E](span)
	}
	return scratch.Buffer[E]{Data: array}
}

// Collect sets an array to the terms in its box.
func Collect[E scratch.Element](array, flat []E, b *Box, limit int) {
	move(b, rows[E]{flat, array, false}, limit)
}

// rows copies between an array and its box.
type rows[E scratch.Element] struct {
	flat, array []E
	spreading   bool
}

func move[E scratch.Element](b *Box, r rows[E], limit int) {
	const share = 1 << 17
	switch {
	case overlap.Same(r.flat, r.array):
	case len(r.array) <= workers.Step:
		r.copy(b, 0, len(r.array))
	default:
		workers.Run(workers.Count(limit, len(r.array)/share), intmath.CeilDiv(len(r.array), workers.Step), steps[E]{r, *b})
	}
}

type steps[E scratch.Element] struct {
	rows[E]
	box Box
}

// Do copies the rows that start within one step of the array.
func (t steps[E]) Do(step int) {
	n := t.box.RowLen()
	t.copy(&t.box, intmath.CeilDiv(step*workers.Step, n), intmath.CeilDiv(min((step+1)*workers.Step, len(t.array)), n)*n)
}

// copy starts at a row and ends at a term, and takes a stretch of the second axis
// at a time.
func (r rows[E]) copy(b *Box, row, end int) {
	n, sheet, stride := b.RowLen(), max(b.Lengths[1], 1), b.strides[1]
	for at, count := b.Offset(row), sheet-int(uint32(row)%uint32(sheet)); row*n < end; count = sheet {
		if (row+count)*n > end {
			count = end/n - row
		}
		next := b.Offset(row + count) // or 0 after the last row
		terms, flat := r.array[row*n:][:count*n], r.flat[at:max(next, at+(count-1)*stride+n)]
		if r.spreading {
			workers.Clear(flat)
			copyRows(flat, stride, terms, n, n, count)
		} else {
			copyRows(terms, n, flat, stride, n, count)
		}
		row, at = row+count, next
	}
}

// shortRow is the longest that is copied sooner by columns than by a call.
const shortRow = 6

// copyRows copies so many rows of n terms, which lie a stride apart on each side.
func copyRows[E any](dst []E, dstStride int, src []E, srcStride, n, count int) {
	if n > shortRow {
		for i := range count {
			workers.Copy(dst[i*dstStride:][:n], src[i*srcStride:])
		}
		return
	}
	for column := range n {
		copyStrided(dst, column, dstStride, src, column, srcStride, count)
	}
}

// copyStrided copies so many terms from one index to another, with a stride for each.
func copyStrided[E any](dst []E, to, dstStride int, src []E, from, srcStride, count int) {
	for range count {
		dst[to] = src[from]
		to, from = to+dstStride, from+srcStride
	}
}
