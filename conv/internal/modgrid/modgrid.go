// Package modgrid convolves arrays of several dimensions exactly: modulo any
// word, or over the integers.
//
// Nothing here checks lengths, and no output may overlap an input.
package modgrid

import (
	"math"

	"github.com/butterfly/butterfly/conv/internal/grid"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/product"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
	"github.com/butterfly/butterfly/montgomery"
)

// Cyclic is the plan of a cyclic convolution. A Fourier transform along each
// short axis that has a root of unity turns it into separate convolutions over
// the other axes, which are flattened.
type Cyclic[T backend.Word] struct {
	ring    *product.Ring[T]
	limit   int
	fourier [grid.MaxRank]fourierAxis[T]
	axes    int // of fourier
	rest    grid.Shape
}

// NewCyclic plans for a shape whose axes are all longer than 1. It transforms those
// up to the length at which that costs least.
func NewCyclic[T backend.Word](s options.Settings, m T, shape *grid.Shape) (c Cyclic[T]) {
	c.ring, c.limit = product.For(s.Backend, m), s.Workers
	longest := c.cheapest(shape, longestFourier)
	if longest > 2 && !montgomery.IsPrime(m) {
		longest = c.cheapest(shape, 2)
	}
	c.split(shape, longest)
	for i, axis := range c.fourier[:c.axes] {
		c.fourier[i].root = rootOfUnity(&c.ring.Modulus, axis.n)
	}
	return c
}

// split sorts the axes, as if the modulus were prime.
func (c *Cyclic[T]) split(shape *grid.Shape, longest int) {
	c.axes, c.rest.Rank = 0, 0
	for _, n := range shape.Lengths[:shape.Rank] {
		if m := c.ring.Modulus.P; n <= longest && m > 2 && (m-1)%T(n) == 0 {
			c.fourier[c.axes] = fourierAxis[T]{n: n, inner: c.rest.Len()}
			c.axes++
		} else {
			c.rest.Add(n)
		}
	}
}

// cheapest returns the length of the longest axis to transform, up to a limit, or 0.
func (c *Cyclic[T]) cheapest(shape *grid.Shape, limit int) (longest int) {
	least := math.Inf(1)
	for shape.Rank > 1 {
		c.split(shape, limit)
		limit = 0
		for _, axis := range c.fourier[:c.axes] {
			limit = max(limit, axis.n)
		}
		if c.FlatLen() > backend.MaxLen/2 && least < math.Inf(1) {
			break // as more padding would be
		}
		if cost := c.cost(shape.Len()); cost < least {
			longest, least = limit, cost
		}
		if limit--; limit < 0 {
			break
		}
	}
	return longest
}

// cost is that of Run on so many terms, in the unit of the ring's costs.
func (c *Cyclic[T]) cost(terms int) (cost float64) {
	for _, axis := range c.fourier[:c.axes] {
		cost += c.fourierCost(axis.n, terms)
	}
	const perCall, perRow = 50, 30
	each, flat := 0.0, int(min(c.FlatLen(), backend.MaxLen/2))
	switch {
	case flat == 1:
		return cost
	case flat >= product.MinDomain && flat&(flat-1) == 0:
		each = c.ring.CyclicCost(flat, 3)
	default:
		each = c.ring.LinearCost(flat, flat)
	}
	return cost + float64(terms/c.rest.Len())*(each+perCall) + perRow*float64(terms/c.rest.RowLen())
}

// FlatLen returns the length of the flat cyclic convolutions that Run needs, in
// which every axis but the outermost is doubled.
func (c *Cyclic[T]) FlatLen() int64 { return int64(c.rest.Len()) << max(c.rest.Rank-1, 0) }

// Run sets dst to the cyclic convolution of a and b.
func (c *Cyclic[T]) Run(dst, a, b []T) {
	t, stride := flatProducts[T]{ring: c.ring, flatLen: int(c.FlatLen()), limit: c.limit}, 1
	for _, n := range c.rest.Lengths[:c.rest.Rank] {
		t.box.Add(n, stride)
		stride *= 2 * n
	}
	if c.axes == 0 {
		t.multiply(dst, a, b)
		return
	}
	x, y := c.forward(a, dst), c.forward(b, dst)
	if n := c.rest.Len(); n == 1 {
		c.ring.Mul(dst, x.Data, y.Data)
	} else {
		t.dst, t.a, t.b = dst, x.Data, y.Data
		goroutines := product.Goroutines[T](c.limit, len(dst))
		if len(dst)/n < 4*goroutines {
			goroutines = 1
		} else {
			t.limit = 1
		}
		workers.Run(goroutines, len(dst)/n, t)
	}
	y.Release()
	c.inverse(dst, x.Data)
	x.Release()
}

// flatProducts is cyclic convolutions of consecutive arrays.
type flatProducts[T backend.Word] struct {
	ring           *product.Ring[T]
	box            grid.Box
	flatLen, limit int
	dst, a, b      []T
}

// Do convolves one pair of arrays.
func (t flatProducts[T]) Do(task int) {
	n := t.box.Len()
	t.multiply(t.dst[task*n:][:n], t.a[task*n:][:n], t.b[task*n:][:n])
}

// multiply lets the outermost axis wrap with the flat slice, and folds the others.
func (t *flatProducts[T]) multiply(dst, a, b []T) {
	if t.box.Rank < 2 {
		t.ring.Wrapped(dst, a, b, product.Cyclic, t.limit)
		return
	}
	x, y, flat := scratch.Get[T](t.flatLen), scratch.Get[T](t.flatLen), scratch.Get[T](t.flatLen)
	grid.Fill(x.Data, a, &t.box, t.limit)
	grid.Fill(y.Data, b, &t.box, t.limit)
	t.ring.Wrapped(flat.Data, x.Data, y.Data, product.Cyclic, t.limit)
	x.Release()
	y.Release()
	terms, blocks := flat.Data, 1
	for axis := t.box.Rank - 1; axis > 0; axis-- {
		blocks *= t.box.Lengths[axis]
		folded, half := terms[:len(terms)/2], len(terms)/2/blocks
		if axis == 1 {
			folded = dst
		}
		for lo := 0; lo < len(folded); lo += half {
			t.ring.Add(folded[lo:lo+half], terms[2*lo:], terms[2*lo+half:])
		}
		terms = folded
	}
	flat.Release()
}
