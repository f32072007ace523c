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

	dst             []E
	from            int
	spare, reversed scratch.Buffer[E]
}

// start checks the call. If it may yet fail, dst is left alone until finish.
func (c *linearCall[E]) start(dst, a, b []E, s *options.Settings, mayFail bool) error {
	from, n, err := checkLinear(Mode(s.Mode), len(a), len(b))
	if err != nil {
		return err
	}
	c.dst, c.from = overlap.Resize(dst, n), from
	c.full, c.b = c.dst, b
	if n == 0 {
		return nil
	}
	if whole := len(a) + len(b) - 1; n < whole || mayFail || overlap.Any(c.dst, a) || overlap.Any(c.dst, b) {
		c.spare = scratch.Get[E](whole)
		c.full = c.spare.Data
	}
	if s.Correlate {
		c.reversed = reversed(b)
		c.b = c.reversed.Data
	}
	return nil
}

func reversed[E scratch.Element](values []E) scratch.Buffer[E] {
	buffer := scratch.Get[E](len(values))
	for i, x := range values {
		buffer.Data[len(values)-1-i] = x
	}
	return buffer
}

// finish returns the result.
func (c *linearCall[E]) finish() []E {
	if c.spare.Data != nil {
		workers.Copy(c.dst, c.full[c.from:])
	}
	c.release()
	return c.dst
}

func (c *linearCall[E]) release() {
	c.spare.Release()
	c.reversed.Release()
}
