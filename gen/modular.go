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

func init() { register(modular32, modular64) }

func modular32() domain {
	families := map[string][]family{}
	for _, t := range []tier{avx2, avx512, neon} {
		for _, bits := range []int{30, 31, 32} {
			families[t.name] = append(families[t.name], modular[uint32](t, arith.Integer(bits)))
		}
	}
	withDigits := func(t tier, general []family) []family {
		return append([]family{special[uint32](t, arith.Proth, general[0])}, general...)
	}
	families[avx2.name] = withDigits(avx2, families[avx2.name])
	families[ifma.name] = withDigits(ifma, families[avx512.name])
	return domain{"Modular32", "for each class of 32-bit modulus", families}
}

func modular64() domain {
	classes := func(t tier, rings ...arith.Constructor) (all []family) {
		for _, ring := range rings {
			all = append(all, modular[uint64](t, ring))
		}
		return all
	}
	wide := classes(avx512, arith.Integer(61), arith.Integer(62), arith.Goldilocks, arith.Integer(64))
	return domain{"Modular64", "for each class of 64-bit modulus", map[string][]family{
		avx2.name:   classes(avx2, arith.Float, arith.Integer(62), arith.Goldilocks, arith.Integer(64)),
		avx512.name: append(classes(avx512, arith.Float), wide...),
		ifma.name:   append(classes(ifma, arith.IFMA), wide...),
		neon.name:   classes(neon, arith.Float),
	}}
}

// over returns a kernel that a pass writes over a ring.
func over(ring arith.Constructor, field, params string, write func(*pass.Builder)) kernel {
	return kernel{field, params, func(f *ir.Func, u simd.Unit) { write(pass.NewBuilder(f, u, ring)) }}
}

// modular returns the family that fills backend.Kernels for one class of modulus.
func modular[T backend.Word](t tier, ring arith.Constructor) family {
	f, class := transforms[T](t, ring)
	// Adding needs no multiplier, so doubles would only cost conversions.
	additive := ring
	if class.Encoding == backend.EncodingFloat {
		additive = arith.Integer(64)
	}
	f.kernels = append(residueKernels(ring, additive), f.kernels...)
	return f
}

// special returns the family for a part of a class whose transforms have a ring
// of their own. It borrows the other kernels from the family of the whole class.
func special[T backend.Word](t tier, ring arith.Constructor, whole family) family {
	f, _ := transforms[T](t, ring)
	for _, k := range residueKernels(nil, nil) {
		f.borrowed = append(f.borrowed, assignment{k.field, whole.variable() + k.field})
	}
	return f
}

// residueKernels returns the kernels that read and write only residues and words.
func residueKernels(ring, additive arith.Constructor) []kernel {
	return []kernel{
		over(additive, "Add", "dst a b m", pass.Add(arith.Residues)),
		over(additive, "Sub", "dst a b m", pass.Sub),
		over(additive, "Neg", "dst a m", pass.Neg),
		over(ring, "Mul", "dst a b m", pass.Mul),
		over(ring, "MulAdd", "dst a b c m", pass.MulAdd),
		over(ring, "Scale", "dst a k m", pass.Scale(arith.Residues)),
		over(ring, "ScaleAdd", "dst a b k m", pass.ScaleAdd(arith.Residues)),
		over(ring, "MulMontgomery", "dst a b m", pass.MulMontgomery),
		over(ring, "ForwardButterfly", "x y w m", pass.Butterflies(pass.Forward)),
		over(ring, "InverseButterfly", "x y w m", pass.Butterflies(pass.Inverse)),
		over(ring, "Dot", "a b m", pass.Dot),
		over(ring, "Filter", "dst signal taps m", pass.Filter),
	}
}

// transforms returns a family with the kernels that use the working forms.
func transforms[T backend.Word](t tier, ring arith.Constructor) (family, backend.Class) {
	unit := t.newTarget().Unit(nil, backend.Bits[T]())
	class := ring(unit, ir.Address{}).Class()
	class.Lanes, class.PassLevels = unit.Shape().Lanes, pass.MergedLevels(unit.Shape(), class.ModulusBits)

	kernels := []kernel{
		over(ring, "Enter", "dst a m", pass.Convert(arith.Residues, arith.InverseValues)),
		over(ring, "EnterScaled", "dst a k m", pass.Scale(arith.ForwardValues)),
		over(ring, "EnterAdd", "dst a b k m", pass.ScaleAdd(arith.ForwardValues)),
		over(ring, "Leave", "dst a m", pass.Convert(arith.InverseValues, arith.Residues)),
		over(ring, "LeaveScaled", "dst a k m", pass.LeaveScaled),
		over(ring, "Accumulate", "dst a b m", pass.Add(arith.InverseValues)),
		over(ring, "ForwardRoot", "a stride width count node t", pass.ForwardRoot),
		over(ring, "InverseTop", "row0 row1 row2 row3 a stride node t", pass.InverseTop),
		over(ring, "InverseJoin", "lower upper a stride width node t", pass.InverseJoin),
		over(ring, "ForwardTop", "dst stride row0 row1 row2 row3 k kw node t", pass.ForwardTop),
		over(ring, "ForwardHalf", "dst stride row0 row1 k node t", pass.ForwardHalf),
		over(ring, "ForwardBottom", "a node t", pass.Bottom(pass.Forward)),
		over(ring, "InverseBottom", "a node t", pass.Bottom(pass.Inverse)),
		over(ring, "ForwardLanes", "dst a node t", pass.ForwardLanes),
		over(ring, "InverseLanes", "dst a node t", pass.InverseLanes(pass.FromResidues)),
		over(ring, "InverseWords", "dst a node t", pass.InverseLanes(pass.FromWords)),
		over(ring, "ForwardFirst", "dst a stride width node t", pass.ForwardFirst(pass.FromResidues)),
		over(ring, "ForwardWords", "dst a stride width node t", pass.ForwardFirst(pass.FromWords)),
		over(ring, "InverseLast", "a stride width k kw node t", pass.InverseLast),
		over(ring, "Spin", "a rounds node t", pass.Spin),
		over(ring, "Leaf", "dst a b parent t", pass.Leaf),
	}
	for levels := 1; levels <= class.PassLevels; levels++ {
		kernels = append(kernels,
			over(ring, "Forward", "a stride width count node t", pass.Levels(pass.Forward, levels)),
			over(ring, "Inverse", "a stride width count node t", pass.Levels(pass.Inverse, levels)),
		)
	}
	return family{
		tier:     t,
		name:     class.Name,
		laneBits: backend.Bits[T](),
		contract: reflect.TypeFor[backend.Kernels[T]](),
		settings: fmt.Sprintf("Class: %#v,", class),
		kernels:  kernels,
	}, class
}
