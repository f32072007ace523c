package main

import (
	"fmt"
	"reflect"

	"github.com/butterfly/butterfly/gen/pass"
	"github.com/butterfly/butterfly/internal/backend"
)

func init() { register(interleaveDomain[uint32], interleaveDomain[uint64]) }

func interleaveDomain[T backend.Word]() domain {
	families, bits := map[string][]family{}, backend.Bits[T]()
	for _, t := range []tier{avx2, avx512, neon} {
		lanes := t.newTarget().Unit(nil, bits).Shape().Lanes
		families[t.name] = []family{{
			tier:     t,
			name:     fmt.Sprint("interleave", bits),
			laneBits: bits,
			contract: reflect.TypeFor[backend.InterleaveKernels[T]](),
			settings: fmt.Sprintf("Lanes: %d,", lanes),
			kernels:  interleaveKernels(lanes),
		}}
	}
	families[ifma.name] = families[avx512.name]
	return domain{fmt.Sprint("Interleave", bits), fmt.Sprintf("for narrow matrices of %d-bit words", bits), families}
}

func interleaveKernels(lanes int) []kernel {
	kernels := []kernel{{"CopyRows", "dst src dstStride srcStride width rows", pass.CopyRows}}
	for width := 2; width <= backend.MaxInterleaved; width++ {
		if width%max(lanes, 4) != 0 {
			kernels = append(kernels,
				kernel{fmt.Sprintf("Separate[%d]", width), "matrix columns stride", pass.Separate(width)},
				kernel{fmt.Sprintf("Interleave[%d]", width), "matrix columns stride", pass.Interleave(width)},
			)
		}
	}
	return kernels
}
