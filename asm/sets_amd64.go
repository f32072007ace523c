//go:build !purego

package asm

import "github.com/butterfly/butterfly/internal/backend"

func sets() []*backend.Set {
	avx2 := backend.Set{
		Name:      "avx2",
		Classes32: []*backend.Kernels[uint32]{&avx2Proth30, &avx2Int30, &avx2Int31, &avx2Int32},
		Classes64: []*backend.Kernels[uint64]{&avx2Float50, &avx2Int62, &avx2Goldilocks, &avx2Int64},
		Bitwise32: []*backend.BitwiseKernels[uint32]{&avx2Bitwise31, &avx2Bitwise32},
		Bitwise64: []*backend.BitwiseKernels[uint64]{&avx2Bitwise64},
		Floats:    []*backend.FloatKernels{&avx2Complex},
	}
	avx512 := backend.Set{
		Name:      "avx512",
		Classes32: []*backend.Kernels[uint32]{&avx512Int30, &avx512Int31, &avx512Int32},
		Classes64: []*backend.Kernels[uint64]{&avx512Float50, &avx512Int61, &avx512Int62, &avx512Goldilocks, &avx512Int64},
		Bitwise32: []*backend.BitwiseKernels[uint32]{&avx512Bitwise31, &avx512Bitwise32},
		Bitwise64: []*backend.BitwiseKernels[uint64]{&avx512Bitwise64},
		Floats:    []*backend.FloatKernels{&avx512Complex, &avx2Complex},
	}
	ifma := avx512
	ifma.Name = "avx512ifma"
	ifma.Classes32 = append([]*backend.Kernels[uint32]{&avx512ifmaProth30}, avx512.Classes32...)
	ifma.Classes64 = []*backend.Kernels[uint64]{&avx512ifmaIfma50, &avx512Int61, &avx512Int62, &avx512Goldilocks, &avx512Int64}
	return []*backend.Set{&avx2, &avx512, &ifma}
}
