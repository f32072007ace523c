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

// latticeDomain leaves products modulo more than 2^50 to purego, except on IFMA:
// a product of words takes more than four vector instructions for each lane.
func latticeDomain() domain {
	families := map[string][]family{}
	for _, t := range []tier{avx2, avx512, neon} {
		f := latticeProducts(t, arith.FloatSums)
		f.kernels = append(f.kernels, latticeWordKernels()...)
		families[t.name] = []family{f}
	}
	for _, summer := range []arith.SummerConstructor{arith.NarrowSums, arith.WideSums} {
		f := latticeProducts(ifma, summer)
		for _, k := range latticeWordKernels() {
			f.borrowed = append(f.borrowed, assignment{k.field, families[avx512.name][0].variable() + k.field})
		}
		families[ifma.name] = append(families[ifma.name], f)
	}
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
			latticeKernel(summer, "CombineWords", "dst rows stride factors start m", pass.Lattice.CombineWords),
		},
	}
}
