package main

import (
	"fmt"
	"reflect"

	"github.com/butterfly/butterfly/gen/arith"
	"github.com/butterfly/butterfly/gen/ir"
	"github.com/butterfly/butterfly/gen/pass"
	"github.com/butterfly/butterfly/gen/simd"
	"github.com/butterfly/butterfly/internal/backend"
)

func init() { register(latticeDomain) }

// latticeDomain leaves NEON's products modulo more than 2^50 to purego, as its
// transforms do: it has no multiplier for 64-bit lanes.
func latticeDomain() domain {
	families := map[string][]family{}
	for _, t := range []tier{avx2, avx512, neon} {
		f := latticeProducts(t, arith.FloatSums)
		f.kernels = append(f.kernels, latticeWordKernels()...)
		families[t.name] = []family{f}
	}
	add := func(t, lender tier, summer arith.SummerConstructor) {
		f := latticeProducts(t, summer)
		for _, k := range latticeWordKernels() {
			f.borrowed = append(f.borrowed, assignment{k.field, families[lender.name][0].variable() + k.field})
		}
		families[t.name] = append(families[t.name], f)
	}
	add(avx2, avx2, arith.IntegerSums)
	add(avx512, avx512, arith.IntegerSums)
	add(ifma, avx512, arith.NarrowSums)
	add(ifma, avx512, arith.WideSums)
	return domain{"Lattice", "for lattice cryptography", families}
}

func latticeKernel(summer arith.SummerConstructor, field, params string, write func(pass.Lattice)) kernel {
	return kernel{field, params, func(f *ir.Func, u simd.Unit) { write(pass.NewLattice(f, u, summer)) }}
}

// latticeWordKernels returns the kernels that are the same for every modulus.
func latticeWordKernels() []kernel {
	return []kernel{
		latticeKernel(nil, "Add", "dst a b k p", pass.Lattice.Add),
		latticeKernel(nil, "Sub", "dst a b k p", pass.Lattice.Sub),
		latticeKernel(nil, "AddScalar", "dst a k p", pass.Lattice.AddScalar),
		latticeKernel(nil, "Quotients", "dst rows stride divisors", pass.Lattice.Quotients),
	}
}

// latticeProducts returns a family with the kernels that multiply.
func latticeProducts(t tier, summer arith.SummerConstructor) family {
	unit := t.newTarget().Unit(nil, 64)
	class := summer(unit, ir.Address{}).Class()
	class.Width = pass.LatticeVectors * unit.Shape().Lanes
	return family{
		tier:     t,
		name:     fmt.Sprint("lattice", class.ModulusBits),
		laneBits: 64,
		contract: reflect.TypeFor[backend.LatticeKernels](),
		settings: fmt.Sprintf("LatticeClass: %#v,", class),
		kernels: []kernel{
			latticeKernel(summer, "Mul", "dst a b m", pass.Lattice.Mul),
			latticeKernel(summer, "Products", "dst a b from m", pass.Lattice.Products),
			latticeKernel(summer, "Combine", "dst rows stride factors start m", pass.Lattice.Combine),
			latticeKernel(summer, "CombineLong", "dst rows stride factors start m", pass.Lattice.CombineLong),
		},
	}
}
