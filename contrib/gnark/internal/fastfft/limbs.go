package fastfft

import (
	"math/big"

	"github.com/butterfly/butterfly/ntt/wide"
)

// FourLimbs returns the engine for elements of 256 bits.
func FourLimbs[E ~[4]uint64](modulus *big.Int) Engine[E] {
	return newEngine(func(n int, root, shift *big.Int) *plan[E] {
		return onLimbs(wide.New[E](modulus, n, wide.WithRoot(root), wide.WithCoset(shift)))
	})
}

func onLimbs[E ~[4]uint64](p *wide.Plan[E], err error) *plan[E] {
	if err != nil {
		return nil
	}
	// These fields have no transforms of extensions, and so one column.
	return &plan[E]{runner[E](p), func(tasks, _ int) *plan[E] { return onLimbs(p.With(wide.WithWorkers(tasks))) }}
}
