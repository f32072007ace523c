// Package purego is the portable back end. It is written by hand, so that it
// is an independent witness for the generated ones.
//
// Programs reach it through package dispatch.
package purego

import "github.com/butterfly/butterfly/internal/backend"

var set = backend.Set{
	Name:      "purego",
	Classes32: []*backend.Kernels[uint32]{lazyKernels[uint32](), exactKernels[uint32]()},
	Classes64: []*backend.Kernels[uint64]{lazyKernels[uint64](), exactKernels[uint64]()},
	Bitwise32: []*backend.BitwiseKernels[uint32]{bitwiseKernels[uint32]()},
	Bitwise64: []*backend.BitwiseKernels[uint64]{bitwiseKernels[uint64]()},
	Floats:    []*backend.FloatKernels{&floatKernels},
}

// Set returns the back end. Its kernels on residues take any length, so they
// also finish what is left after the last whole vector of another back end.
func Set() *backend.Set { return &set }
