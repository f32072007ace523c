package fastfft

import (
	"math/big"
	"unsafe"

	"github.com/butterfly/butterfly/dispatch"
)

// An Engine makes the plans of a field. Transforms are linear, so elements go
// through them in whatever Montgomery form they have.
type Engine[E any] struct {
	newPlan func(n int, root, shift *big.Int) *plan[E]
	// shortest is the least length at which a plan beats the stock domain on this CPU.
	shortest int
}

func newEngine[E any](newPlan func(n int, root, shift *big.Int) *plan[E]) Engine[E] {
	return Engine[E]{newPlan, shortest(dispatch.Name(), unsafe.Sizeof(*new(E)))}
}

// A plan is one of butterfly's, on elements. It is nil where butterfly has none: for
// a shift of zero, or past its longest length.
type plan[E any] struct {
	run func(a []E, inverse, dit bool)
	// with returns a plan on the same tables, for a matrix.
	with func(tasks, columns int) *plan[E]
}

type transformer[W any] interface {
	Forward(a []W)
	Inverse(a []W)
	ForwardReversed(a []W)
	InverseReversed(a []W)
}

// runner returns the function run of a plan, on elements that consist of W.
func runner[E, W any](p transformer[W]) func(a []E, inverse, dit bool) {
	return func(a []E, inverse, dit bool) {
		switch words := view[W](a); {
		case inverse && dit:
			p.Inverse(words)
		case inverse:
			p.InverseReversed(words)
		case dit:
			p.ForwardReversed(words)
		default:
			p.Forward(words)
		}
	}
}

// view returns the memory of a as values of a type that X consists of.
func view[Part, X any](a []X) []Part {
	parts := int(unsafe.Sizeof(*new(X)) / unsafe.Sizeof(*new(Part)))
	return unsafe.Slice((*Part)(unsafe.Pointer(unsafe.SliceData(a))), len(a)*parts)
}
