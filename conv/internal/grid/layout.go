package grid

import "github.com/butterfly/butterfly/internal/window"

// Layout has a trimmed window for each axis that matters, innermost first. The
// zero Layout has no axes yet.
//
// A method flattens some inner axes into slabs, and along the others it
// multiplies just the pairs of slabs that meet. Flattening wastes the products
// with gaps, and pairs take a call each.
type Layout struct {
	Rank int
	Axes [MaxRank]window.Window
}

// Add appends an outer axis.
func (l *Layout) Add(w window.Window) {
	if w.Total() > 1 {
		l.Axes[l.Rank] = w
		l.Rank++
	}
}

// Rows is how an input lies in a slab: so many rows of a length, with gaps between them.
type Rows struct{ Len, Count int }

// Add takes in an outer axis, whose terms start a stride apart.
func (r *Rows) Add(length, stride int) {
	if r.Count == 1 && r.Len == stride {
		r.Len *= length
	} else {
		r.Count *= length
	}
}

// TapRows sets offsets, which has room for them all, to where the rows of b start in a
// slab of so many inner axes. They ascend.
func (l *Layout) TapRows(offsets []int, inner int) {
	offsets[0] = 0
	rows, stride := Rows{1, 1}, 1
	for _, w := range l.Axes[:inner] {
		done := rows.Count
		rows.Add(w.LenB, stride)
		for i := range rows.Count - done {
			offsets[done+i] = offsets[i] + stride
		}
		stride *= w.Cycle()
	}
}

// Swap exchanges the two inputs.
func (l *Layout) Swap() {
	for i, w := range l.Axes[:l.Rank] {
		l.Axes[i].LenA, l.Axes[i].LenB = w.LenB, w.LenA
	}
}

// Slab returns the flat convolution, gaps included, for so many inner axes.
func (l *Layout) Slab(inner int) window.Window {
	flat, stride := window.Full(1, 1), 1
	for _, w := range l.Axes[:inner] {
		flat.LenA += (w.LenA - 1) * stride
		flat.LenB += (w.LenB - 1) * stride
		flat.From += w.From * stride
		flat.N += (w.N - 1) * stride
		stride *= w.Cycle()
	}
	return flat
}

// Boxes places the inputs and the result of a convolution, slab after slab.
type Boxes struct{ A, B, Result Box }

// Place fills empty boxes, for slabs of so many inner axes. Those of a lie a margin apart.
func (l *Layout) Place(b *Boxes, inner, margin int) {
	stride, slab := 1, l.Slab(inner)
	for _, w := range l.Axes[:inner] {
		b.A.Add(w.LenA, stride)
		b.B.Add(w.LenB, stride)
		b.Result.Add(w.N, stride)
		stride *= w.Cycle()
	}
	slabsA, slabsB := 1, 1
	for _, w := range l.Axes[inner:l.Rank] {
		slabsA, slabsB = slabsA*w.LenA, slabsB*w.LenB
	}
	b.A.Add(slabsA, slab.LenA+margin)
	b.B.Add(slabsB, slab.LenB)
	b.Result.Add(l.Results(inner), slab.N)
}

// The costs of moving terms, in about a nanosecond.
const (
	callCost    = 30   // of borrowing a buffer and starting on it
	rowCost     = 6    // of copying a row
	stridedCost = 0.7  // of a term that is copied by itself
	denseCost   = 0.08 // of one that is copied or cleared with its neighbours
)

// PlaceCost returns the cost of moving a, b and the result to or from their boxes,
// in about a nanosecond each.
func (l *Layout) PlaceCost(inner int) (a, b, result float64) {
	slab := l.Slab(inner)
	return l.placeCost(inner, slab.LenA, lenA), l.placeCost(inner, slab.LenB, lenB), l.placeCost(inner, slab.N, results)
}

func (l *Layout) placeCost(inner, span int, length func(window.Window) int) float64 {
	t := l.transposition(Exchange{1, inner, inner}, length)
	if t.unit*t.columns == span {
		return 0
	}
	row := min(stridedCost*float64(t.unit), rowCost)
	return callCost + float64(t.sheets)*(row*float64(t.columns)+denseCost*float64(span))
}

// Pairs returns how many pairs of slabs meet in the result.
func (l *Layout) Pairs(inner int) float64 {
	pairs := 1.0
	for _, w := range l.Axes[inner:l.Rank] {
		pairs *= w.Products()
	}
	return pairs
}

// Results returns how many slabs the result has.
func (l *Layout) Results(inner int) int {
	slabs := 1
	for _, w := range l.Axes[inner:l.Rank] {
		slabs *= w.N
	}
	return slabs
}

// EachPair visits the numbers of the slabs of a and b that meet in one slab of
// the result.
func (l *Layout) EachPair(inner, result int, visit func(a, b int)) {
	eachPair(l.Axes[inner:l.Rank], result, 0, 0, 1, 1, visit)
}

func eachPair(axes []window.Window, result, a, b, strideA, strideB int, visit func(a, b int)) {
	if len(axes) == 0 {
		visit(a, b)
		return
	}
	w := axes[0]
	k, outer := w.From+result, 0
	if len(axes) > 1 {
		k, outer = w.From+int(uint32(result)%uint32(w.N)), int(uint32(result)/uint32(w.N))
	}
	for i := max(0, k-w.LenB+1); i < min(w.LenA, k+1); i++ {
		eachPair(axes[1:], outer, a+i*strideA, b+(k-i)*strideB, strideA*w.LenA, strideB*w.LenB, visit)
	}
}
