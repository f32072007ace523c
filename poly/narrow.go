package poly

import (
	"github.com/butterfly/butterfly/internal/product"
	"github.com/butterfly/butterfly/montgomery"
)

// A prime below 2^32 in 64-bit words would leave half of each vector empty. So a
// method that has checked its arguments passes longer work on to Ring.narrow.

// prefersNarrow reports whether to do that for so many terms. The shortest work
// is scalar either way.
func (r *Ring[T]) prefersNarrow(terms int) bool { return r.narrow != nil && terms > 16 }

// A narrowCall remembers where the result goes.
type narrowCall[T montgomery.Word] struct {
	product.NarrowCall[T]
	result []T
}

// narrowed starts a call on any words a and b, with room for so many terms.
func (r *Ring[T]) narrowed(dst []T, room int, a, b []T) (c narrowCall[T]) {
	c.result = dst
	c.Start(r.narrow.ops, room, a, b, nil, r.workers)
	return c
}

// finish takes what a method of the narrow ring returns, and ends the call.
func (c *narrowCall[T]) finish(terms []uint32, err error) ([]T, error) {
	defer c.Release()
	if err != nil {
		return nil, err
	}
	return c.Widen(c.result, terms), nil
}
