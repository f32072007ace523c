package modgrid

import (
	"math/bits"
	"slices"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/product"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// longestFourier is where n steps for each term start to cost more than padding.
const longestFourier = 16

// A fourierAxis has a root of unity of its length n. Its transform also makes it
// the outermost axis, so that the rows are long. By its turn, only axes without
// a root lie within it, and they have inner terms.
type fourierAxis[T backend.Word] struct {
	n, inner int
	root     T
}

// rootOfUnity returns a root of an order n that divides m-1, whose transform has an
// inverse. Unless n is 2, m is prime.
func rootOfUnity[T backend.Word](m *backend.Modulus[T], n int) T {
	if n == 2 {
		return m.P - 1
	}
	for g := T(2); ; g++ {
		root := m.Pow(g, uint64(m.P-1)/uint64(n))
		order := 1
		for power := root; power != 1; power = m.Mul(power, root) {
			order++
		}
		if order == n {
			return root
		}
	}
}

// fourierCost is that of the three transforms along an axis, on so many terms.
func (c *Cyclic[T]) fourierCost(n, terms int) float64 {
	const perTerm, perScalar, setUp, perBit = 1, 1.4, 100, 40
	columns, lanes := terms/n, c.ring.Kernels.Lanes
	row := c.ring.PointwiseCost(columns&^(lanes-1)) + perScalar*float64(columns&(lanes-1))
	cost := 3 * (setUp + perTerm*float64(terms) + float64(n*n)*row)
	if n > 2 { // it takes a test for a prime and a search for a root
		cost += perBit * float64(bits.Len64(uint64(c.ring.Modulus.P)))
	}
	return cost
}

// forward returns the transform of a along the Fourier axes, and destroys spare.
func (c *Cyclic[T]) forward(a, spare []T) scratch.Buffer[T] {
	result := scratch.Get[T](len(a))
	for i, axis := range c.fourier[:c.axes] {
		dst := [...][]T{spare, result.Data}[(c.axes-i)%2]
		c.transform(dst, a, axis, backend.Forward)
		a = dst
	}
	return result
}

// inverse undoes forward in place, and destroys spare.
func (c *Cyclic[T]) inverse(a, spare []T) {
	for _, axis := range slices.Backward(c.fourier[:c.axes]) {
		c.transform(spare, a, axis, backend.Inverse)
		a, spare = spare, a
	}
	if c.axes%2 == 1 {
		workers.Copy(spare, a)
	}
}

func (c *Cyclic[T]) transform(dst, src []T, axis fourierAxis[T], d backend.Direction) {
	const tileTerms = 4096
	t := tiles[T]{ring: c.ring, fourierAxis: axis, direction: d, dst: dst, src: src, width: tileTerms / axis.n &^ 15}
	m, power := &c.ring.Modulus, T(1)
	if d == backend.Inverse {
		axis.root, power = m.Pow(axis.root, uint64(axis.n-1)), m.P-(m.P-1)/T(axis.n)
	}
	for i := range axis.n {
		t.powers[i], power = m.Twiddle(power), m.Mul(power, axis.root)
	}
	workers.Run(product.Goroutines[T](c.limit, len(dst)), (len(dst)/axis.n+t.width-1)/t.width, t)
}

// tiles transforms along one axis, width columns at a time.
type tiles[T backend.Word] struct {
	fourierAxis[T]
	ring      *product.Ring[T]
	direction backend.Direction
	// powers holds those of the root, or of its inverse and then over n.
	powers   [longestFourier]backend.Twiddle[T]
	dst, src []T
	width    int
}

// Do transforms one tile.
func (t tiles[T]) Do(task int) {
	columns, first := len(t.dst)/t.n, task*t.width
	width := min(t.width, columns-first)
	tile := scratch.Get[T](t.n * width)
	if t.direction == backend.Forward {
		t.exchange(tile.Data, t.src, first)
		t.multiply(t.dst[first:], columns, tile.Data, width, width)
	} else {
		t.multiply(tile.Data, width, t.src[first:], columns, width)
		t.exchange(tile.Data, t.dst, first)
	}
	tile.Release()
}

// multiply applies the matrix of powers to n rows of a width.
func (t *tiles[T]) multiply(dst []T, dstStride int, src []T, srcStride, width int) {
	for k := range t.n {
		row := dst[k*dstStride:][:width]
		t.ring.Scale(row, src, t.powers[0])
		for j := 1; j < t.n; j++ {
			t.ring.ScaleAdd(row, src[j*srcStride:], row, t.powers[j*k%t.n])
		}
	}
}

// exchange fills a tile from an array that has the axis in its own place, or for
// the inverse direction copies it back.
func (t *tiles[T]) exchange(tile, array []T, first int) {
	width := len(tile) / t.n
	for k := range t.n {
		row, within := tile[k*width:][:width], first%t.inner
		at := (first-within)*t.n + k*t.inner + within
		for i := range row {
			if t.direction == backend.Forward {
				row[i] = array[at]
			} else {
				array[at] = row[i]
			}
			if at, within = at+1, within+1; within == t.inner {
				at, within = at+(t.n-1)*t.inner, 0
			}
		}
	}
}
