package main

import (
	"fmt"
	"reflect"

	"github.com/butterfly/butterfly/gen/ir"
	"github.com/butterfly/butterfly/gen/limbs"
	"github.com/butterfly/butterfly/gen/simd"
	"github.com/butterfly/butterfly/internal/backend"
)

func init() { register(wideDomain) }

// wideDomain leaves to AVX2 what is too short for the vectors of AVX-512.
func wideDomain() domain {
	short := wide(avx2, backend.WideDoubles)
	return domain{"Wide", "for moduli of up to 256 bits", map[string][]family{
		avx2.name:   {short},
		avx512.name: {wide(avx512, backend.WideDoubles), short},
		ifma.name:   {wide(ifma, backend.WideIntegers), short},
		neon.name:   {wide(neon, backend.WideDoubles)},
	}}
}

// wideWindow overlaps about four products of limbs. Below AVX-512, more gains less
// than its spills cost.
const wideWindow = 20

// wide returns the family that fills backend.WideKernels.
func wide(t tier, form backend.WideForm) family {
	newKernel := func(field, params string, write func(limbs.Builder)) kernel {
		return kernel{field, params, func(f *ir.Func, u simd.Unit) {
			write(limbs.NewBuilder(f, u, form))
			if u.Shape().Lanes < 8 {
				f.KeepNear(wideWindow)
			}
		}}
	}
	pass := func(field string, levels int, node limbs.Node) kernel {
		return newKernel(field, "strip nodes span outer inner m", func(b limbs.Builder) { b.Pass(levels, node) })
	}
	lanes := t.newTarget().Unit(nil, 64).Shape().Lanes
	all := family{
		tier:     t,
		name:     "wide",
		laneBits: 64,
		contract: reflect.TypeFor[backend.WideKernels](),
		settings: fmt.Sprintf("WideClass: %#v,", backend.WideClass{Lanes: lanes, Form: form}),
		kernels: []kernel{
			newKernel("Load", "strip src to stride lanes", limbs.Builder.LoadStrip),
			newKernel("Store", "dst strip to lanes m", limbs.Builder.StoreStrip),
			newKernel("MulStore", "dst strip to lanes m factors", limbs.Builder.MulStore),
			pass("Pass", 1, limbs.Any),
			pass("Pass", 2, limbs.Any),
			pass("Ones", 2, limbs.Ones),
			pass("First", 1, limbs.First),
			pass("First", 2, limbs.First),
		},
	}
	if lanes > 2 { // two lanes do not pay for splitting both factors
		all.kernels = append(all.kernels, newKernel("Mul", "dst a b step m", limbs.Builder.Mul))
	}
	return all
}
