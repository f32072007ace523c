package kernels

import (
	"fmt"

	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/montgomery"
)

func checkLengths[T montgomery.Word](a, b []T) {
	if len(a) != len(b) {
		refuseLengths(len(a), len(b))
	}
}

func refuseLengths(a, b int) {
	panic(fmt.Sprintf("kernels: slices of %d and %d values in one call", a, b))
}

// copies holds those inputs of a call that its kernel would overwrite too soon.
type copies[T montgomery.Word] struct {
	buffers [3]scratch.Buffer[T]
	count   int
}

func (c *copies[T]) clone(a []T) []T {
	c.buffers[c.count] = scratch.Clone(a)
	c.count++
	return c.buffers[c.count-1].Data
}

// input checks a and returns it, or a copy if writing dst would spoil it.
func (c *copies[T]) input(dst, a []T) []T {
	checkLengths(dst, a)
	if overlap.Shifted(dst, a) {
		return c.clone(a)
	}
	return a
}

// twiddles is input for butterflies, which write both x and y.
func (c *copies[T]) twiddles(x, y, w []T) []T {
	checkLengths(x, y)
	checkLengths(x, w)
	if overlap.Any(x, y) {
		panic("kernels: the two sides of a butterfly overlap")
	}
	if overlap.Any(x, w) || overlap.Any(y, w) {
		return c.clone(w)
	}
	return w
}

func (c *copies[T]) release() {
	for _, b := range c.buffers[:c.count] {
		b.Release()
	}
}
