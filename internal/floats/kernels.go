package floats

import (
	"github.com/butterfly/butterfly/asm"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/domain"
	"github.com/butterfly/butterfly/purego"
)

var doubles = domain.Load(asm.Floats64, purego.Floats[float64, complex128]())

// Kernels is the floating-point kernels of a back end for terms of type E.
type Kernels[E Number] struct {
	// Lanes is how many reals a vector holds.
	Lanes int
	// Only the one for the precision of E is set.
	Single *backend.FloatKernels[float32]
	Double *backend.FloatKernels[float64]
}

// Doubles returns the kernels of a back end for double precision that have the most
// lanes. Package widest has both precisions.
func Doubles(s *backend.Set) *backend.FloatKernels[float64] { return doubles.On(s)[0] }

// Filter runs the kernel Filter, or ComplexFilter.
func (k Kernels[E]) Filter(dst, signal, taps []E) {
	if k.Single != nil {
		filter(k.Single, dst, signal, taps)
	} else {
		filter(k.Double, dst, signal, taps)
	}
}

func filter[F Real, E Number](k *backend.FloatKernels[F], dst, signal, taps []E) {
	if size[E]() == size[F]() {
		k.Filter(View[F](dst), View[F](signal), View[F](taps))
	} else {
		k.ComplexFilter(Numbers[F](dst), Numbers[F](signal), Numbers[F](taps))
	}
}
