package fastfft

import (
	"math/big"

	"github.com/butterfly/butterfly/montgomery"
	"github.com/butterfly/butterfly/ntt"
)

// OneWord returns the engine for elements of one word.
func OneWord[E ~[1]W, W montgomery.Word](modulus *big.Int) Engine[E] {
	return newEngine(func(n int, root, shift *big.Int) *plan[E] {
		return onWords[E](ntt.New(W(modulus.Uint64()), n, ntt.WithRoot(root.Uint64()), ntt.WithCoset(shift.Uint64())))
	})
}

func onWords[E ~[1]W, W montgomery.Word](p *ntt.Plan[W], err error) *plan[E] {
	if err != nil {
		return nil
	}
	return &plan[E]{runner[E](p), func(tasks, columns int) *plan[E] {
		return onWords[E](p.With(ntt.WithWorkers(tasks), ntt.WithColumns(columns)))
	}}
}
