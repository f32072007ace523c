package fastfft

import (
	"math/big"

	"github.com/butterfly/butterfly/montgomery"
	"github.com/butterfly/butterfly/ntt"
)

// An Engine makes the plans of a field. Transforms are linear, so elements go
// through them in whatever Montgomery form they have.
type Engine[E any] struct {
	newPlan func(n int, root, shift *big.Int) (plan[E], error)
	// shortest is the least length at which a plan beats the stock domain on this CPU.
	shortest int
}

type plan[E any] interface {
	Forward(a []E)
	Inverse(a []E)
	ForwardReversed(a []E)
	InverseReversed(a []E)
	// with returns a plan on the same tables for a matrix, or nil.
	with(tasks, columns int) plan[E]
}

// OneWord returns the engine for elements of one word.
func OneWord[E ~[1]W, W montgomery.Word](modulus *big.Int) Engine[E] {
	return Engine[E]{shortest: 2, newPlan: func(n int, root, shift *big.Int) (plan[E], error) {
		p, err := ntt.New(W(modulus.Uint64()), n, ntt.WithRoot(root.Uint64()), ntt.WithCoset(shift.Uint64()))
		return wordPlan[E, W]{p}, err
	}}
}

type wordPlan[E ~[1]W, W montgomery.Word] struct{ words *ntt.Plan[W] }

func (p wordPlan[E, W]) Forward(a []E)         { p.words.Forward(view[W](a)) }
func (p wordPlan[E, W]) Inverse(a []E)         { p.words.Inverse(view[W](a)) }
func (p wordPlan[E, W]) ForwardReversed(a []E) { p.words.ForwardReversed(view[W](a)) }
func (p wordPlan[E, W]) InverseReversed(a []E) { p.words.InverseReversed(view[W](a)) }

func (p wordPlan[E, W]) with(tasks, columns int) plan[E] {
	words, err := p.words.With(ntt.WithWorkers(tasks), ntt.WithColumns(columns))
	if err != nil {
		return nil
	}
	return wordPlan[E, W]{words}
}
