package fastfft

import (
	"math"
	"math/big"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/ntt/wide"
)

// FourLimbs returns the engine for elements of 256 bits.
func FourLimbs[E ~[4]uint64](modulus *big.Int) Engine[E] {
	return Engine[E]{shortest: shortestWide(dispatch.Name()), newPlan: func(n int, root, shift *big.Int) (plan[E], error) {
		p, err := wide.New[E](modulus, n, wide.WithRoot(root), wide.WithCoset(shift))
		return widePlan[E]{p}, err
	}}
}

func shortestWide(backend string) int {
	switch backend {
	case "avx512ifma", "avx512", "avx2":
		return 64
	}
	return math.MaxInt
}

type widePlan[E ~[4]uint64] struct{ *wide.Plan[E] }

// These fields have no transforms of extensions, and so one column.
func (p widePlan[E]) with(tasks, _ int) plan[E] {
	shared, err := p.With(wide.WithWorkers(tasks))
	if err != nil {
		return nil
	}
	return widePlan[E]{shared}
}
