package conv

import (
	"github.com/butterfly/butterfly/conv/internal/grid"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// A linearCall reduces a convolution with any options and aliasing to a window on
// a plain product, into memory that overlaps no input.
type linearCall[E scratch.Element] struct {
	// Unless dst is empty, the caller sets it to the terms of a·b from a first one.
	// The inputs hold only what reaches those, and b starts at startB of the whole.
	dst          []E
	a, b         scratch.Buffer[E]
	from, startB int

	out overlap.Output[E]
}

// start checks a call in one dimension.
func (c *linearCall[E]) start(dst, a, b []E, s *options.Settings) error {
	if n := len(a) + len(b) - 1; isPlain(s) && len(a) > 0 && len(b) > 0 && n <= MaxLen {
		c.a.Data, c.b.Data = a, b
		c.open(overlap.Resize(dst, n), s)
		return nil
	}
	x, err := checkLinear(s, len(a), len(b))
	if err != nil {
		return err
	}
	c.from, c.startB = x.From, x.startB
	c.b.Data = b[x.startB:][:x.LenB]
	if x.startA >= 0 && x.startA+x.LenA <= len(a) {
		c.a.Data = a[x.startA:][:x.LenA]
	} else {
		c.a = scratch.Get[E](x.LenA)
		grid.Extend(c.a.Data, a, x.startA, grid.Boundary(s.Boundary))
	}
	c.open(overlap.Resize(dst, x.N), s)
	return nil
}

// open ends a start, once the inputs are cut out.
func (c *linearCall[E]) open(dst []E, s *options.Settings) {
	if s.Correlate {
		given := c.b
		c.b = scratch.Get[E](len(given.Data))
		turn(c.b.Data, given.Data)
		given.Release()
	}
	c.dst = c.out.Apart(dst, c.a.Data, c.b.Data)
}

// turn sets dst to the terms of b last first, conjugated if they are complex.
func turn[E scratch.Element](dst, b []E) {
	workers.Reverse(dst, b)
	switch numbers := any(dst).(type) {
	case []complex64:
		conjugate(floats.View[float32](numbers))
	case []complex128:
		conjugate(floats.View[float64](numbers))
	}
}

func conjugate[F floats.Real](parts []F) {
	for i := 1; i < len(parts); i += 2 {
		parts[i] = -parts[i]
	}
}

// mayFail keeps the caller's dst as it is until finish.
func (c *linearCall[E]) mayFail() { c.dst = c.out.Defer() }

// finish returns the result.
func (c *linearCall[E]) finish() []E {
	c.a.Release()
	c.b.Release()
	return c.out.Finish()
}

// fail ends a call that may fail.
func (c *linearCall[E]) fail() {
	c.out.Release()
	c.finish()
}
