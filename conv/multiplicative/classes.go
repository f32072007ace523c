package multiplicative

import (
	"math/bits"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/product"
	"github.com/butterfly/butterfly/internal/scratch"
)

// Modulo n = 2^e, the indices ±2^s·5^t make up class s, and class e is index 0.
// A class is a grid with a row for each sign and n/2^(s+2) columns. Classes s
// and s' multiply into class s+s', by a cyclic convolution of their grids once
// both are folded to its width. The last three classes have one column, and the
// last two have one index.

// maxClasses is one more than the largest e.
const maxClasses = 28

// gridSpectra has one for each row of a class.
type gridSpectra[T backend.Word] [2]product.Spectrum[T]

// classes multiplies indices modulo a power of two.
type classes[T backend.Word] struct {
	*product.Ring[T]
	orbit orbit
	e     int
	// domain has the width of the class at hand, but at least product.MinDomain.
	// A narrower class is padded with zeros, and its result is folded.
	domain product.Domain[T]
	// rows has room for the rows of any class.
	rows [2][]T
	// butterflied says that a gridSpectra holds the sum and the difference of its rows.
	// That halves the products, but needs an odd modulus to undo.
	butterflied bool
}

// modPowerOfTwo transforms each class once. After that it folds their spectra.
func modPowerOfTwo[T backend.Word](dst, a, b []T, r *product.Ring[T], o orbit, limit int) {
	e, width := bits.TrailingZeros(uint(len(a))), max(len(a)/4, product.MinDomain)
	buffer := scratch.Get[T](2 * width)
	c := classes[T]{
		Ring: r, orbit: o, e: e, domain: r.Domain(width, mostPairs(e), limit),
		rows: [2][]T{buffer.Data[:width], buffer.Data[width:]}, butterflied: r.Modulus.P&1 == 1,
	}
	var grids [2][maxClasses]gridSpectra[T]
	x, y, inputs := grids[0][:e+1], grids[0][:e+1], 1
	c.transform(x, a)
	if !overlap.Same(a, b) {
		y, inputs = grids[1][:e+1], 2
		c.transform(y, b)
	}
	for class := range e + 1 {
		c.multiply(dst, class, x, y)
		if c.domain.Size() > product.MinDomain {
			for input := range inputs {
				for _, g := range grids[input][:class+1] {
					c.domain.Fold(g[0])
					c.domain.Fold(g[1])
				}
			}
			c.domain = c.domain.Half()
		}
	}
	for input := range inputs {
		for _, g := range grids[input][:e+1] {
			g[0].Release()
			g[1].Release()
		}
	}
	buffer.Release()
}

// mostPairs returns how many pairs of indices have the product 0 modulo 2^e. No
// other product has as many.
func mostPairs(e int) int { return (e + 2) << (e - 1) }

// rowsOf returns room for the rows of a class.
func (c *classes[T]) rowsOf(class int) (plus, minus []T) {
	width := 1 << max(c.e-class-2, 0)
	return c.rows[0][:width], c.rows[1][:width]
}

// onlyIndex returns the index of a class that has just one.
func (c *classes[T]) onlyIndex(class int) (index int, ok bool) {
	return 1 << class & (1<<c.e - 1), class >= c.e-1
}

// transform sets the grid of each class of a.
func (c *classes[T]) transform(grids []gridSpectra[T], a []T) {
	domain := c.domain
	for class := range grids {
		plus, minus := c.rowsOf(class)
		if index, ok := c.onlyIndex(class); ok {
			plus[0], minus[0] = a[index], 0
		} else {
			move(c.orbit, gather, a, 1<<class, plus, minus)
		}
		c.Reduce(plus, plus)
		c.Reduce(minus, minus)
		if c.butterflied {
			c.butterfly(plus, minus)
		}
		grids[class] = gridSpectra[T]{domain.Forward(plus), domain.Forward(minus)}
		if domain.Size() > product.MinDomain {
			domain = domain.Half()
		}
	}
}

// butterfly sets (x, y) = (x + y, x - y).
func (c *classes[T]) butterfly(x, y []T) {
	const step = 1024 // stays in the cache for all three passes
	for lo := 0; lo < len(x); lo += step {
		u, v := x[lo:min(lo+step, len(x))], y[lo:min(lo+step, len(x))]
		c.Sub(v, u, v)
		c.Add(u, u, u)
		c.Sub(u, u, v)
	}
}

// multiply writes one class of dst.
func (c *classes[T]) multiply(dst []T, class int, x, y []gridSpectra[T]) {
	for row := range c.rows {
		var sum product.Sum[T]
		for s := range class + 1 {
			partners := y[class-s : class-s+1]
			if class == c.e {
				partners = y[class-s:]
			}
			for _, partner := range partners {
				if c.butterflied {
					c.domain.AddProduct(&sum, x[s][row], partner[row])
				} else {
					c.domain.AddProduct(&sum, x[s][0], partner[row])
					c.domain.AddProduct(&sum, x[s][1], partner[1-row])
				}
			}
		}
		c.domain.Inverse(c.rows[row][:c.domain.Size()], 0, &sum)
	}

	plus, minus := c.rowsOf(class)
	for _, row := range c.rows {
		for half := c.domain.Size() / 2; half >= len(plus); half /= 2 {
			c.Add(row[:half], row, row[half:])
		}
	}
	if m := &c.Modulus; c.butterflied {
		c.butterfly(plus, minus)
		half := m.Twiddle(m.Halve(m.One.W, 1))
		c.Scale(plus, plus, half)
		c.Scale(minus, minus, half)
	}
	if index, ok := c.onlyIndex(class); ok {
		dst[index] = c.Modulus.Add(plus[0], minus[0])
	} else {
		move(c.orbit, scatter, dst, 1<<class, plus, minus)
	}
}
