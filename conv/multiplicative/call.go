package multiplicative

import (
	"math"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/conv/internal/check"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/product"
)

// A call reduces a function of this package with any options and aliasing to
// one that writes into memory of its own.
type call[T backend.Word] struct {
	*product.Ring[T]
	// limit caps the goroutines, as workers.Count takes it.
	limit int
	// The function writes out, which overlaps no input, from index 1.
	out    []T
	result overlap.Output[T]
}

// start checks the inputs and sets up the call.
func start[T backend.Word](dst, a, b []T, m T, opts []conv.Option) (call[T], error) {
	if err := check.Inputs(a, b, m, conv.MaxLen); err != nil {
		return call[T]{}, err
	}
	s := options.Resolve(opts)
	c := call[T]{Ring: product.For(s.Backend, m), limit: s.Workers}
	c.out = c.result.Apart(overlap.Resize(dst, len(a)), a, b)
	return c, nil
}

// finish returns the result.
func (c *call[T]) finish() []T {
	if len(c.out) > 0 {
		c.out[0] = 0
	}
	return c.result.Finish()
}

// segmentBytes is how much of a slice takes scattered accesses at a time. It
// fits the second-level cache.
const segmentBytes = 1 << 18

func segment[T backend.Word]() int { return backend.WordsIn[T](segmentBytes) }

// share is the least number of scattered accesses that is worth a goroutine.
const share = 1 << 15

// sweepShare is the least number of terms of a zeta transform that is worth one.
const sweepShare = 1 << 17

// floorSqrt is exact for every length.
func floorSqrt(n int) int { return int(math.Sqrt(float64(n))) }
