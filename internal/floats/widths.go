package floats

import (
	"github.com/butterfly/butterfly/asm"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/domain"
	"github.com/butterfly/butterfly/purego"
)

// Widths is the domain of the floating-point kernels, widest first. The last has
// one lane.
var Widths = domain.Load(asm.Floats, purego.Floats())

// Widest returns the kernels of a back end that have the most lanes.
func Widest(s *backend.Set) *backend.FloatKernels { return Widths.On(s)[0] }

// Select returns the widest kernels of a back end with at most so many lanes ≥ 1.
func Select(s *backend.Set, lanes int) *backend.FloatKernels {
	return Widths.First(s, func(k *backend.FloatKernels) bool { return k.Lanes <= lanes })
}
