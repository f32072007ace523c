package purego

import "github.com/butterfly/butterfly/internal/backend"

// Modular returns the kernels for each class of modulus, fastest first. Those on
// residues take any length, so they also finish what is left after the last
// whole vector of another back end. Scalar code waits for arithmetic rather than
// memory, so its only fused kernels are those that save instructions.
func Modular[T backend.Word]() []*backend.Kernels[T] {
	return []*backend.Kernels[T]{lazyKernels[T](), exactKernels[T]()}
}
