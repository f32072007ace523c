package fftsched

import (
	"math"
	"math/bits"
)

// Circle gives the roots of unity of one order, each within 2^-53. A root is a
// coarse one plus a small correction, so that only some √n series are summed
// and only the last addition has an error that counts.
type Circle struct {
	n, shift int
	coarse   []preciseRoot
	// fine holds the first 2^shift roots, less 1.
	fine []complex128
}

// A preciseRoot is a root, and what rounding took from it.
type preciseRoot struct{ rounded, rest complex128 }

// NewCircle returns the roots of order n ≥ 1.
func NewCircle(n int) Circle {
	c := Circle{n: n, shift: max(min(bits.Len(uint(n))/2, bits.Len(uint(n))-9), 0)}
	c.coarse, c.fine = make([]preciseRoot, (n-1)>>c.shift+1), make([]complex128, 1<<c.shift)
	for i := range c.coarse {
		c.coarse[i] = root(int64(i)<<c.shift, int64(n))
	}
	for i := range c.fine {
		w := root(int64(i), int64(n))
		c.fine[i] = w.rounded - 1 + w.rest
	}
	return c
}

// At returns exp(-2πik/n) for -n ≤ k < n.
func (c *Circle) At(k int) complex128 {
	if k < 0 {
		k += c.n
	}
	w := &c.coarse[k>>c.shift]
	return w.rounded + (w.rest + w.rounded*c.fine[k&(len(c.fine)-1)])
}

// root returns exp(-2πik/n) for 0 ≤ k < n. It folds the angle into the first
// octant with integers.
func root(k, n int64) preciseRoot {
	const (
		quarterPi     = float64(math.Pi / 4)
		quarterPiRest = 3.061616997868383e-17
	)
	octant, within := 8*k/n, 8*k%n
	if octant%2 == 1 {
		within = n - within
	}
	share := float64(within) / float64(n)
	shareRest := math.FMA(-share, float64(n), float64(within)) / float64(n)
	angle := float64(share * quarterPi)
	head, tail := series(angle, math.FMA(share, quarterPi, -angle)+share*quarterPiRest+shareRest*quarterPi)
	unfold := func(z complex128) complex128 {
		cos, sin := real(z), imag(z)
		if (octant+1)&2 != 0 {
			sin, cos = cos, sin
		}
		if (octant+2)&4 != 0 {
			cos = -cos
		}
		if octant < 4 {
			sin = -sin
		}
		return complex(cos, sin)
	}
	rounded := head + tail
	return preciseRoot{unfold(rounded), unfold(tail - (rounded - head))}
}

// series returns exp(i·(x + rest)) for 0 ≤ x ≤ π/4 and a tiny rest, as the leading
// terms of Taylor's series and all the others.
func series(x, rest float64) (head, tail complex128) {
	square := float64(x * x)
	cos, sin := 1.0, 1.0 // from x⁴/4! and x³/3! on, over those terms
	for j := 20.0; j > 4; j -= 2 {
		cos, sin = 1-cos*square/(j*(j-1)), 1-sin*square/((j-1)*(j-2))
	}
	leading := 1 - square/2
	cos = (1 - leading - square/2) - math.FMA(x, x, -square)/2 + square*square/24*cos
	sin *= -x * square / 6
	return complex(leading, x), complex(cos-rest*(x+sin), sin+rest*(leading+cos))
}
