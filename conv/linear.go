package conv

import (
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// A linearCall reduces an integer convolution with any options and aliasing to
// a full product into memory of its own.
type linearCall[E scratch.Element] struct {
	// The caller writes the product of a and b into full, unless that is empty.
	full, b []E
	// The result is n terms of full, from a first one.
	from, n int

	out      overlap.Output[E]
	reversed scratch.Buffer[E]
}

// start checks the call. If it may yet fail, dst is left alone until finish.
func (c *linearCall[E]) start(dst, a, b []E, s *options.Settings, mayFail bool) (err error) {
	if c.from, c.n, err = checkLinear(Mode(s.Mode), len(a), len(b)); err != nil {
		return err
	}
	dst, c.b = overlap.Resize(dst, c.n), b
	if whole := len(a) + len(b) - 1; c.n > 0 && (c.n < whole || mayFail) {
		c.full = c.out.Divert(dst, c.from, whole)
	} else {
		c.full = c.out.Apart(dst, a, b)
	}
	if s.Correlate && c.n > 0 {
		c.reversed = reversed(b)
		c.b = c.reversed.Data
	}
	return nil
}

func reversed[E scratch.Element](values []E) scratch.Buffer[E] {
	buffer := scratch.Get[E](len(values))
	workers.Reverse(buffer.Data, values)
	return buffer
}

// finish returns the result.
func (c *linearCall[E]) finish() []E {
	c.reversed.Release()
	return c.out.Finish()
}

// fail ends a call that may fail, with dst as it was.
func (c *linearCall[E]) fail() {
	c.reversed.Release()
	c.out.Release()
}
