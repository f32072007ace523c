package main

import (
	"fmt"
	"reflect"

	"github.com/butterfly/butterfly/gen/fourier"
	"github.com/butterfly/butterfly/gen/ir"
	"github.com/butterfly/butterfly/gen/simd"
	"github.com/butterfly/butterfly/internal/backend"
)

func init() { register(floatDomain) }

func floatDomain() domain {
	wide := []family{floats(avx512), floats(avx2)}
	return domain{"Floats", "for floating-point transforms", map[string][]family{
		avx2.name: wide[1:], avx512.name: wide, ifma.name: wide, neon.name: {floats(neon)},
	}}
}

// floats returns the family that fills backend.FloatKernels.
func floats(t tier) family {
	var kernels []kernel
	add := func(field, params string, write func(*fourier.Builder)) {
		kernels = append(kernels, kernel{field, params, func(f *ir.Func, u simd.Unit) {
			write(fourier.NewBuilder(f, u))
			f.KeepOrder()
		}})
	}
	for _, radix := range backend.Radices {
		add("Split", "a w stride width nodes trees", fourier.Pass(backend.Forward, radix))
		add("Merge", "a w stride width nodes trees", fourier.Pass(backend.Inverse, radix))
	}
	for d := range backend.Directions {
		add("Twist", "dst src fine coarse step", fourier.Twist(d))
		add("Untangle", "dstLo dstHi lo hi t", fourier.Untangle(d))
	}
	add("Product", "dst a b c scale", fourier.Product)
	add("Gather", "cells a places stride step width", fourier.Gather)
	add("Scatter", "a cells places stride step width scale", fourier.Scatter)
	add("Move", "dst src dstStep srcStep count", fourier.Move)
	add("Mul", "dst a b", fourier.Mul)
	add("Filter", "dst signal taps", fourier.Filter(1))
	add("ComplexFilter", "dst signal taps", fourier.Filter(2))
	add("Norm", "a", fourier.Norm)
	return family{
		tier:     t,
		name:     "complex",
		laneBits: 64,
		contract: reflect.TypeFor[backend.FloatKernels](),
		settings: fmt.Sprintf("Lanes: %d,", t.newTarget().Unit(nil, 64).Shape().Lanes),
		kernels:  kernels,
	}
}
