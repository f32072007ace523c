// Package widest finds the kernels of floating-point convolutions in either precision.
// It is apart from package floats so that a program which only transforms doubles
// does not link those of single precision.
package widest

import (
	"github.com/butterfly/butterfly/asm"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/domain"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/purego"
)

var singles = domain.Load(asm.Floats32, purego.Floats[float32, complex64]())

// Kernels returns those of a back end that have the most lanes.
func Kernels[E floats.Number](s *backend.Set) floats.Kernels[E] {
	if floats.Single[E]() {
		k := singles.On(s)[0]
		return floats.Kernels[E]{Lanes: k.Lanes, Single: k}
	}
	k := floats.Doubles(s)
	return floats.Kernels[E]{Lanes: k.Lanes, Double: k}
}
