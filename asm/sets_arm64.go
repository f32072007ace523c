//go:build !purego

package asm

import "github.com/butterfly/butterfly/internal/backend"

func sets() []*backend.Set {
	return []*backend.Set{{
		Name:      "neon",
		Classes32: []*backend.Kernels[uint32]{&neonInt30, &neonInt31, &neonInt32},
		Classes64: []*backend.Kernels[uint64]{&neonFloat50},
		Bitwise32: []*backend.BitwiseKernels[uint32]{&neonBitwise31, &neonBitwise32},
		Bitwise64: []*backend.BitwiseKernels[uint64]{&neonBitwise64},
		Floats:    []*backend.FloatKernels{&neonComplex},
	}}
}
