package main

import (
	"fmt"
	"reflect"

	"github.com/butterfly/butterfly/gen/arith"
	"github.com/butterfly/butterfly/gen/pass"
	"github.com/butterfly/butterfly/internal/backend"
)

func init() {
	register(
		func() domain { return bitwiseDomain[uint32](31, 32) },
		func() domain { return bitwiseDomain[uint64](64) },
	)
}

func bitwiseDomain[T backend.Word](modulusBits ...int) domain {
	families := map[string][]family{}
	for _, t := range []tier{avx2, avx512, neon} {
		for _, bits := range modulusBits {
			families[t.name] = append(families[t.name], bitwise[T](t, bits))
		}
	}
	families[ifma.name] = families[avx512.name]
	width := backend.Bits[T]()
	return domain{fmt.Sprint("Bitwise", width), fmt.Sprintf("for bitwise transforms of %d-bit words", width), families}
}

// bitwise returns the family that fills backend.BitwiseKernels for moduli
// below 2^modulusBits.
func bitwise[T backend.Word](t tier, modulusBits int) family {
	ring := arith.Integer(modulusBits)
	var kernels []kernel
	for op := range backend.BitwiseOps {
		kernels = append(kernels,
			over(ring, "Pairs", "a stride width count m", pass.BitwiseLevels(op, 1)),
			over(ring, "Octets", "a stride width count m", pass.BitwiseLevels(op, 3)),
			over(ring, "InLanes", "a m", pass.BitwiseLanes(op)),
		)
	}
	lanes := t.newTarget().Unit(nil, backend.Bits[T]()).Shape().Lanes
	return family{
		tier:     t,
		name:     fmt.Sprint("bitwise", modulusBits),
		laneBits: backend.Bits[T](),
		contract: reflect.TypeFor[backend.BitwiseKernels[T]](),
		settings: fmt.Sprintf("ModulusBits: %d,\nLanes: %d,", modulusBits, lanes),
		kernels:  kernels,
	}
}
