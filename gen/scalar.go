package main

import (
	"fmt"
	"reflect"

	"github.com/butterfly/butterfly/gen/arith"
	"github.com/butterfly/butterfly/gen/arm64"
	"github.com/butterfly/butterfly/gen/pass"
	"github.com/butterfly/butterfly/gen/simd"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/purego"
)

// scalarClass returns arm64's kernels for the moduli below 2^62 that NEON cannot
// multiply. It extends the portable class with those that transforms spend their
// time in. Wider moduli are modelled no faster than the compiler makes them.
func scalarClass() class {
	portable := purego.Modular[uint64]()[0].Class
	ring := arith.Integer(portable.ModulusBits)
	f := family{
		tier:     tier{neon.name, neon.arch, func() simd.Target { return arm64.NewScalar() }},
		name:     fmt.Sprint("int", portable.ModulusBits),
		laneBits: 64,
		contract: reflect.TypeFor[backend.Kernels[uint64]](),
		settings: fmt.Sprintf("Class: %#v,", portable),
		kernels: append(levelKernels(ring, portable.PassLevels),
			over(ring, "ForwardLanes", "dst a node t", pass.LanesOfWords(pass.Forward, portable.Lanes)),
			over(ring, "InverseLanes", "dst a node t", pass.LanesOfWords(pass.Inverse, portable.Lanes)),
			over(ring, "InverseLast", "dst a stride width k kw node t", pass.InverseLast),
			over(ring, "MulMontgomery", "dst a b m", pass.MulMontgomery),
		),
	}
	return class{f, f}
}
