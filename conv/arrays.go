package conv

import (
	"fmt"
	"math"
	"slices"

	"github.com/butterfly/butterfly/conv/internal/grid"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/window"
)

// An arrayCall is a linearCall in any number of dimensions, whose windows are in a
// layout.
type arrayCall[E term] struct {
	linearCall[E]
	layout grid.Layout
	// skipRepeats asks for a layout without the terms that a boundary makes repeat others.
	skipRepeats bool
}

func (c *arrayCall[E]) start(dst, a, b Array[E], s *options.Settings) error {
	terms, err := checkArrays(a, b, s)
	if err != nil {
		return err
	}
	switch {
	case terms == 0:
	case isPlain(s):
		c.a.Data, c.b.Data = a.Data, b.Data
		for i, lenA := range slices.Backward(a.Shape) {
			c.layout.Add(window.Full(lenA, b.Shape[i]))
		}
	default:
		c.cutOut(a, b, s)
	}
	c.open(overlap.Resize(dst.Data, terms), s)
	return nil
}

// cutOut takes the parts of the inputs that reach the wanted terms.
func (c *arrayCall[E]) cutOut(a, b Array[E], s *options.Settings) {
	var partA, partB grid.Part
	partA.Boundary = grid.Boundary(s.Boundary)
	for i, lenA := range slices.Backward(a.Shape) {
		x := axisOf(s, lenA, b.Shape[i])
		if c.skipRepeats {
			repeated := x.N - distinctTerms(s, lenA, x.N)
			x.N, x.LenA = x.N-repeated, x.LenA-repeated
		}
		c.layout.Add(x.Window)
		partA.Add(lenA, x.startA, x.LenA)
		partB.Add(b.Shape[i], x.startB, x.LenB)
	}
	c.a, c.b = grid.Take(a.Data, &partA), grid.Take(b.Data, &partB)
}

// repeat sets all the terms from the distinct ones.
func (c *arrayCall[E]) repeat(distinct []E, a, b []int, s *options.Settings) {
	part := grid.Part{Boundary: grid.Periodic}
	for i, lenA := range slices.Backward(a) {
		_, n, _ := wantedTerms(s, lenA, b[i])
		part.Add(distinctTerms(s, lenA, n), 0, n)
	}
	grid.Copy(c.dst, distinct, &part)
}

// finish returns the result, with its shape in dst if that has room.
func (c *arrayCall[E]) finish(dst, a, b []int, s *options.Settings) Array[E] {
	if overlap.Shifted(dst[:cap(dst)], a) || overlap.Shifted(dst[:cap(dst)], b) {
		dst = nil
	}
	shape := overlap.Resize(dst, len(a))
	for i := range shape {
		_, shape[i], _ = wantedTerms(s, a[i], b[i])
	}
	return Array[E]{c.linearCall.finish(), shape}
}

// axisOf is newAxis for a checked call whose result is not empty.
func axisOf(s *options.Settings, lenA, lenB int) axis {
	from, n, _ := wantedTerms(s, lenA, lenB)
	return newAxis(s, lenA, lenB, from, n)
}

// checkArrays checks a linear convolution, and returns how many terms it gives.
func checkArrays[E term](a, b Array[E], s *options.Settings) (terms int, err error) {
	if err := checkOptions(s); err != nil {
		return 0, err
	}
	if err := checkPair(a, b); err != nil {
		return 0, err
	}
	empty := false
	for i, lenA := range a.Shape {
		if lenA-1 > math.MaxInt-b.Shape[i] { // as only in an empty array
			return 0, fmt.Errorf("%w: shapes %v and %v give an axis longer than any int; shorten it", ErrTooLarge, slices.Clone(a.Shape), slices.Clone(b.Shape))
		}
		_, n, err := wantedTerms(s, lenA, b.Shape[i])
		if err != nil {
			return 0, fmt.Errorf("%w along axis %d", err, i)
		}
		empty = empty || n == 0
	}
	if empty {
		return 0, nil
	}
	if Mode(s.Mode) == Valid && !covers(a.Shape, b.Shape) && !covers(b.Shape, a.Shape) {
		return 0, shapesError(a.Shape, b.Shape, "for conv.Valid, one must be at least as long along every axis")
	}
	terms, room := 1, 1
	for i, lenA := range a.Shape {
		x := axisOf(s, lenA, b.Shape[i])
		if x.Cycle() > MaxLen/room {
			return 0, arraysWorkError(a.Shape, b.Shape, s)
		}
		terms, room = terms*x.N, room*x.Cycle()
	}
	return terms, nil
}

func arraysWorkError(a, b []int, s *options.Settings) error {
	var wanted, partA, partB, cycle []int
	for i := range a {
		x := axisOf(s, a[i], b[i])
		wanted, partA, partB, cycle = append(wanted, x.N), append(partA, x.LenA), append(partB, x.LenB), append(cycle, x.Cycle())
	}
	return workError(wanted, partA, partB, cycle)
}

// covers reports whether a is at least as long as b along every axis.
func covers(a, b []int) bool {
	for i := range a {
		if a[i] < b[i] {
			return false
		}
	}
	return true
}
