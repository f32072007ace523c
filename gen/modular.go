package main

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/butterfly/butterfly/gen/arith"
	"github.com/butterfly/butterfly/gen/ir"
	"github.com/butterfly/butterfly/gen/pass"
	"github.com/butterfly/butterfly/gen/simd"
	"github.com/butterfly/butterfly/internal/backend"
)

func init() {
	register(
		func() domain { return transformDomain(32, classes32()) },
		func() domain { return transformDomain(64, classes64()) },
		func() domain { return modularDomain(32, classes32()) },
		func() domain { return modularDomain(64, classes64()) },
	)
}

// A class is the kernels of one tier for one class of modulus. Those that whole
// transforms need are a family of their own, so that package ntt links no others.
type class struct{ transforms, all family }

func classes32() map[string][]class {
	classes := map[string][]class{}
	for _, t := range []tier{avx2, avx512, neon} {
		for _, bits := range []int{30, 31, 32} {
			classes[t.name] = append(classes[t.name], modular[uint32](t, arith.Integer(bits)))
		}
	}
	withDigits := func(t tier, general []class) []class {
		return append([]class{special[uint32](t, arith.Proth, general[0])}, general...)
	}
	classes[avx2.name] = withDigits(avx2, classes[avx2.name])
	classes[ifma.name] = withDigits(ifma, classes[avx512.name])
	return classes
}

func classes64() map[string][]class {
	classes := func(t tier, rings ...arith.Constructor) (all []class) {
		for _, ring := range rings {
			all = append(all, modular[uint64](t, ring))
		}
		return all
	}
	wide := classes(avx512, arith.Integer(61), arith.Integer(62), arith.Goldilocks, arith.Integer(64))
	return map[string][]class{
		avx2.name:   classes(avx2, arith.Float, arith.Integer(62), arith.Goldilocks, arith.Integer(64)),
		avx512.name: append(classes(avx512, arith.Float), wide...),
		ifma.name:   append(classes(ifma, arith.IFMA), wide...),
		neon.name:   append(classes(neon, arith.Float), scalarClass()),
	}
}

func transformDomain(bits int, classes map[string][]class) domain {
	return domain{
		fmt.Sprint("ModularTransforms", bits), fmt.Sprintf("for whole transforms of %d-bit words, and no others", bits),
		familiesOf(classes, func(c class) family { return c.transforms }),
	}
}

func modularDomain(bits int, classes map[string][]class) domain {
	return domain{
		fmt.Sprint("Modular", bits), fmt.Sprintf("for each class of %d-bit modulus", bits),
		familiesOf(classes, func(c class) family { return c.all }),
	}
}

func familiesOf(classes map[string][]class, pick func(class) family) map[string][]family {
	families := map[string][]family{}
	for name, list := range classes {
		for _, c := range list {
			families[name] = append(families[name], pick(c))
		}
	}
	return families
}

// over returns a kernel that a pass writes over a ring.
func over(ring arith.Constructor, field, params string, write func(*pass.Builder)) kernel {
	return kernel{field, params, func(f *ir.Func, u simd.Unit) { write(pass.NewBuilder(f, u, ring)) }}
}

// modular returns the kernels that fill backend.Kernels for one class of modulus.
func modular[T backend.Word](t tier, ring arith.Constructor) class {
	c, description := workingForms[T](t, ring)
	// Adding needs no multiplier, so doubles would only cost conversions.
	additive := ring
	if description.Encoding == backend.EncodingFloat {
		additive = arith.Integer(64)
	}
	c.transforms.kernels = append(c.transforms.kernels, wordKernels[T](ring)...)
	c.all.kernels = append(c.all.kernels, residueKernels[T](ring, additive)...)
	c.all.borrowed = c.transforms.lend(c.transforms.kernels)
	return c
}

// special returns a part of a class whose transforms have a ring of their own.
// It borrows the other kernels from the whole class.
func special[T backend.Word](t tier, ring arith.Constructor, whole class) class {
	c, _ := workingForms[T](t, ring)
	c.transforms.borrowed = whole.transforms.lend(wordKernels[T](nil))
	c.all.borrowed = slices.Concat(c.transforms.borrowed, c.transforms.lend(c.transforms.kernels), whole.all.lend(residueKernels[T](nil, nil)))
	return c
}

// lend returns what another family needs to borrow some of the kernels of f. It
// names the symbols, since reading the variable of f would link all of them.
func (f family) lend(kernels []kernel) (values []assignment) {
	elements := map[string][]string{}
	for _, k := range kernels {
		if f.typeOf(k.field).Kind() == reflect.Array {
			elements[k.field] = append(elements[k.field], fmt.Sprint(f.variable(), k.field, len(elements[k.field])+1))
		} else {
			values = append(values, assignment{k.field, f.variable() + k.field})
		}
	}
	for field, symbols := range elements {
		values = append(values, assignment{field, fmt.Sprintf("%s{%s}", f.typeOf(field), strings.Join(symbols, ", "))})
	}
	return values
}

// wordKernels returns the kernels from words to residues that whole transforms need.
func wordKernels[T backend.Word](ring arith.Constructor) []kernel {
	kernels := []kernel{over(ring, "Scale", "dst a k m", pass.Scale(arith.Residues))}
	if backend.Bits[T]() == 32 {
		kernels = append(kernels,
			over(ring, "NarrowWords", "dst a one radix m", pass.NarrowWords),
			over(ring, "Narrow", "dst a m", pass.Copy),
			over(ring, "Widen", "dst a m", pass.Copy),
		)
	}
	return kernels
}

// residueKernels returns the other kernels that read and write only residues and words.
func residueKernels[T backend.Word](ring, additive arith.Constructor) []kernel {
	return []kernel{
		over(additive, "Add", "dst a b m", pass.Add(arith.Residues)),
		over(additive, "Sub", "dst a b m", pass.Sub),
		over(additive, "Neg", "dst a m", pass.Neg),
		over(ring, "Mul", "dst a b m", pass.Mul),
		over(ring, "MulAdd", "dst a b c m", pass.MulAdd),
		over(ring, "ScaleAdd", "dst a b k m", pass.ScaleAdd(arith.Residues)),
		over(ring, "MulMontgomery", "dst a b m", pass.MulMontgomery),
		over(ring, "ForwardButterfly", "x y w m", pass.Butterflies(pass.Forward)),
		over(ring, "InverseButterfly", "x y w m", pass.Butterflies(pass.Inverse)),
		over(ring, "Dot", "a b m", pass.Dot),
		over(ring, "Filter", "dst signal taps m", pass.Filter),
	}
}

// workingForms returns a class with the kernels that use the working forms.
func workingForms[T backend.Word](t tier, ring arith.Constructor) (class, backend.Class) {
	unit := t.newTarget().Unit(nil, backend.Bits[T]())
	description := ring(unit, ir.Address{}).Class()
	description.Lanes, description.PassLevels = unit.Shape().Lanes, pass.MergedLevels(unit.Shape(), description.ModulusBits)
	named := func(name string, kernels []kernel) family {
		return family{
			tier:     t,
			name:     name,
			laneBits: backend.Bits[T](),
			contract: reflect.TypeFor[backend.Kernels[T]](),
			settings: fmt.Sprintf("Class: %#v,", description),
			kernels:  kernels,
		}
	}
	return class{named(description.Name, transformKernels(t, ring, description)), named(description.Name+"ops", productKernels(ring))}, description
}

func transformKernels(t tier, ring arith.Constructor, c backend.Class) []kernel {
	const first, lanes, last = "dst a stride width node t", "dst a node t", "dst a stride width k kw node t"
	kernels := []kernel{
		over(ring, "Enter", "dst a m", pass.Convert(arith.Residues, arith.InverseValues)),
		over(ring, "Finish", "dst a m", pass.Convert(arith.ForwardValues, arith.Residues)),
		over(ring, "Weigh", lanes, pass.Weigh),
		over(ring, "WeighRows", "dst a width rows node t", pass.WeighRows),
		over(ring, "LeaveScaled", "dst a k m", pass.LeaveScaled),
		over(ring, "ForwardBottom", "a node t", pass.Bottom(pass.Forward)),
		over(ring, "InverseBottom", "a node t", pass.Bottom(pass.Inverse)),
		over(ring, "ForwardFirst", first, pass.ForwardFirst(pass.FromResidues)),
		over(ring, "ForwardWords", first, pass.ForwardFirst(pass.FromWords)),
		over(ring, "ForwardLanes", lanes, pass.ForwardLanes),
		over(ring, "InverseLanes", lanes, pass.InverseLanes(pass.FromResidues)),
	}
	if c.ModulusBits > 32 { // in 32 bits a pass that reduces costs little, and this is the longest kernel
		kernels = append(kernels, over(ring, "InverseWords", lanes, pass.InverseLanes(pass.FromWords)))
	}
	kernels = append(kernels,
		over(ring, "InverseLast", last, pass.InverseLast),
		over(ring, "ForwardShort", "dst a node t", pass.ForwardShort),
		over(ring, "InverseShort", "dst a k kw node t", pass.InverseShort),
	)
	kernels = append(kernels, levelKernels(ring, c.PassLevels)...)
	if c.ModulusBits <= backend.NarrowBits(t.name, true, false) { // the most on any core
		kernels = append(kernels,
			over(ring, "NarrowFirst", first, pass.ForwardFirst(pass.FromResidues)),
			over(ring, "WidenLanes", lanes, pass.ForwardLanes),
			over(ring, "NarrowLanes", lanes, pass.InverseLanes(pass.FromResidues)),
			over(ring, "WidenLast", last, pass.InverseLast),
		)
	}
	return kernels
}

// levelKernels returns the passes of up to so many levels.
func levelKernels(ring arith.Constructor, most int) []kernel {
	const params = "a stride width count node t"
	kernels := []kernel{over(ring, "ForwardRoot", params, pass.ForwardRoot)}
	for levels := 1; levels <= most; levels++ {
		kernels = append(kernels,
			over(ring, "Forward", params, pass.Levels(pass.Forward, levels)),
			over(ring, "Inverse", params, pass.Levels(pass.Inverse, levels)),
		)
	}
	return kernels
}

func productKernels(ring arith.Constructor) []kernel {
	return []kernel{
		over(ring, "EnterScaled", "dst a k m", pass.Scale(arith.ForwardValues)),
		over(ring, "EnterAdd", "dst a b k m", pass.ScaleAdd(arith.ForwardValues)),
		over(ring, "Leave", "dst a m", pass.Convert(arith.InverseValues, arith.Residues)),
		over(ring, "Accumulate", "dst a b m", pass.Add(arith.InverseValues)),
		over(ring, "InverseTop", "row0 row1 row2 row3 a stride node t", pass.InverseTop),
		over(ring, "InverseJoin", "lower upper a stride width node t", pass.InverseJoin),
		over(ring, "ForwardTop", "dst stride row0 row1 row2 row3 k kw node t", pass.ForwardTop),
		over(ring, "ForwardHalf", "dst stride row0 row1 k node t", pass.ForwardHalf),
		over(ring, "Spin", "a rounds node t", pass.Spin),
		over(ring, "Leaf", "dst a b parent t", pass.Leaf),
	}
}
