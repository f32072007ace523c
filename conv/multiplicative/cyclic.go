package multiplicative

import (
	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/conv/internal/grid"
	"github.com/butterfly/butterfly/conv/internal/modgrid"
	"github.com/butterfly/butterfly/internal/scratch"
)

// cyclic sets dst to the cyclic convolution of two arrays of a shape.
//
// Padding doubles the time and the memory for an axis. Halving takes 1.5 times as
// long and next to no memory, so it serves for an axis of 2 that an even modulus
// cannot transform, and for padding that is too large. A unit group has only even
// axes, so its padding can be halved away before they run out.
func (c *composite[T]) cyclic(dst, a, b []T, shape grid.Shape) {
	if shape.Rank == 0 {
		dst[0] = c.Modulus.Mul(a[0], b[0])
		return
	}
	plan := modgrid.NewCyclic(c.settings, c.Modulus.P, &shape)
	if plan.FlatLen() > conv.MaxLen/2 || shape.Rank > 1 && shape.Lengths[shape.Rank-1] == 2 && c.Modulus.P%2 == 0 {
		c.cyclicByHalves(dst, a, b, &shape)
	} else {
		plan.Run(dst, a, b)
	}
}

// cyclicByHalves is Karatsuba's method on the even and the odd indices of the
// outermost axis whose length is even.
func (c *composite[T]) cyclicByHalves(dst, a, b []T, shape *grid.Shape) {
	lengths := shape.Lengths[:shape.Rank]
	axis := len(lengths) - 1
	for lengths[axis]%2 == 1 {
		axis--
	}
	var half grid.Shape
	inner := 1
	for i, n := range lengths {
		if i == axis {
			n /= 2
		} else if i < axis {
			inner *= n
		}
		if n > 1 {
			half.Add(n)
		}
	}

	n := len(dst) / 2
	room := scratch.Get[T](5 * n)
	part := func(i int) []T { return room.Data[i*n:][:n] }
	x, y, evens, odds, mixed := part(0), part(1), part(2), part(3), part(4)
	for parity, product := range [][]T{evens, odds, mixed} {
		for lo := 0; lo < n; lo += inner {
			if parity < 2 {
				copy(x[lo:lo+inner], a[2*lo+parity*inner:])
				copy(y[lo:lo+inner], b[2*lo+parity*inner:])
			} else {
				c.Add(x[lo:lo+inner], x[lo:], a[2*lo:])
				c.Add(y[lo:lo+inner], y[lo:], b[2*lo:])
			}
		}
		c.cyclic(product, x, y, half)
	}
	c.Sub(mixed, mixed, evens)
	c.Sub(mixed, mixed, odds)
	for lo, block := 0, inner*lengths[axis]/2; lo < n; lo += inner {
		before := lo - lo%block + (lo+block-inner)%block // two odd indices add up to the next even one
		c.Add(dst[2*lo:][:inner], evens[lo:], odds[before:])
		copy(dst[2*lo+inner:][:inner], mixed[lo:])
	}
	room.Release()
}
