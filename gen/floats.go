package main

import (
	"fmt"
	"math/bits"
	"reflect"

	"github.com/butterfly/butterfly/gen/amd64"
	"github.com/butterfly/butterfly/gen/fourier"
	"github.com/butterfly/butterfly/gen/ir"
	"github.com/butterfly/butterfly/gen/simd"
	"github.com/butterfly/butterfly/internal/backend"
)

func init() {
	register(floatDomain[float32], floatDomain[float64], fourierDomain[float32], fourierDomain[float64])
}

func precision[F backend.Real]() int { return reflect.TypeFor[F]().Bits() }

func floatDomain[F backend.Real]() domain {
	wide := []family{floats[F](avx512)}
	return domain{fmt.Sprint("Floats", precision[F]()), "for floating-point convolutions", map[string][]family{
		avx2.name: {floats[F](avx2)}, avx512.name: wide, ifma.name: wide, neon.name: {floats[F](neon)},
	}}
}

// floats returns the family that fills backend.FloatKernels.
func floats[F backend.Real](t tier) family {
	var kernels []kernel
	add := func(field, params string, write func(*fourier.Builder)) {
		kernels = append(kernels, kernel{field, params, func(f *ir.Func, u simd.Unit) {
			write(fourier.NewBuilder(f, u))
			f.KeepOrder()
		}})
	}
	for _, radix := range backend.Radices {
		add("Split", "a w stride width nodes", fourier.Pass(backend.Forward, radix))
		add("Merge", "a w stride width nodes", fourier.Pass(backend.Inverse, radix))
	}
	add("Product", "dst a b c scale", fourier.Product)
	add("Unzip", "dst src", fourier.Unzip)
	add("Zip", "dst src", fourier.Zip)
	add("Move", "dst src dstStep srcStep count", fourier.Move)
	add("Mul", "dst a b", fourier.Mul)
	add("Filter", "dst signal taps", fourier.Filter(1))
	add("ComplexFilter", "dst signal taps", fourier.Filter(2))
	add("Norm", "a", fourier.Norm)
	return family{
		tier:     t,
		name:     fmt.Sprint("cells", precision[F]()),
		laneBits: precision[F](),
		contract: reflect.TypeFor[backend.FloatKernels[F]](),
		settings: fmt.Sprintf("Lanes: %d,", t.newTarget().Unit(nil, precision[F]()).Shape().Lanes),
		kernels:  kernels,
	}
}

// fourierDomain gives each back end narrower families too, down to one lane.
func fourierDomain[F backend.Real]() domain {
	half := tier{avx2.name, avx2.arch, func() simd.Target { return amd64.New(amd64.HalfAVX2) }}
	lanes := 64 / precision[F]() // in 128 bits
	x86 := []family{pairs[F](avx512, 4*lanes, 64), pairs[F](avx2, 2*lanes, 32), pairs[F](half, 1, 0)}
	arm := []family{pairs[F](neon, lanes, 64)}
	if lanes > 1 {
		arm = append(arm, pairs[F](neon, 1, 0))
	}
	return domain{fmt.Sprint("Fourier", precision[F]()), "for Fourier transforms", map[string][]family{
		avx2.name: x86[1:], avx512.name: x86, ifma.name: x86, neon.name: arm,
	}}
}

// pairs returns a family that fills backend.FourierKernels, with short transforms
// of up to so many vectors. One with none only finishes what wider ones leave.
func pairs[F backend.Real](t tier, lanes, vectors int) family {
	const (
		lineParams, passParams = "dst src t count", "dst src t l groups"
		longestLine            = 16
	)
	var kernels []kernel
	add := func(field, params string, write func(*fourier.PairBuilder)) {
		kernels = append(kernels, kernel{field, params, func(f *ir.Func, u simd.Unit) {
			write(fourier.NewPairBuilder(f, u, lanes))
			f.KeepOrder()
		}})
	}
	at := func(field string, index int) string { return fmt.Sprintf("%s[%d]", field, index) }
	isShort := func(n, most int) bool { return n&(n-1) == 0 && max(lanes*lanes, 4) <= n && n <= most*lanes }
	registers := t.newTarget().Unit(nil, precision[F]()).Shape().Registers

	for n := 2; n <= backend.MaxRadix; n++ {
		if n <= longestLine || vectors > registers && registers >= n && (n == 20 || n == 25 || n == 32) {
			add(at("Pass", n), passParams, fourier.Columns(n, false))
			add(at("Twiddled", n), passParams, fourier.Columns(n, true))
			if 1 < lanes && lanes <= n {
				add(at("Turn", n), "dst src t width", fourier.Turn(n))
			}
		}
		if n%2 == 1 && lanes <= n/2+1 && n <= longestLine && (vectors > 0 || n <= 5) {
			add(at("FromRealTurn", n), "turned reals w row width", fourier.RealTurn(backend.Forward, n))
			add(at("ToRealTurn", n), "turned reals w row width", fourier.RealTurn(backend.Inverse, n))
		}
		if lanes <= n && n <= longestLine && !isShort(n, vectors) {
			add(at("Lines", n), lineParams, fourier.Lines(n))
		}
		// In double precision, longer lines do well enough one at a time.
		if 2*lanes <= n && (n <= longestLine || n%2 == 0 && (lanes == 1 || precision[F]() == 32)) && (n%2 == 1 || !isShort(n/2, vectors/2)) {
			add(at("FromReal", n), lineParams, fourier.FromReal(n))
			add(at("ToReal", n), lineParams, fourier.ToReal(n))
		}
	}
	for n := 4; n <= vectors*lanes; n *= 2 {
		log := bits.TrailingZeros(uint(n))
		if isShort(n, vectors) {
			add(at("Short", log), lineParams, fourier.Short(n))
		}
		if isShort(n, vectors/2) {
			add(at("FromRealShort", log+1), lineParams, fourier.FromRealShort(2*n))
			add(at("ToRealShort", log+1), lineParams, fourier.ToRealShort(2*n))
		}
	}
	add("Prime", "dst src t dstRow srcRow width half", fourier.Prime)
	add("Copy", "dst src dstRow srcRow rows width dstAhead srcAhead", fourier.CopyRows)
	add("Mirror", "dst src dstRow first srcRow rows", fourier.MirrorRows)
	if vectors > 0 {
		add("Dense", lineParams, fourier.Dense)
		add("FromRealDense", lineParams, fourier.FromRealDense)
		add("ToRealDense", lineParams, fourier.ToRealDense)
	}
	add("Transpose", "dst src dstRow srcRow rows columns", fourier.Transpose)
	for d := range backend.Directions {
		if vectors > 0 {
			add("Twist", "dst src fine coarse next dstRow srcRow", fourier.Twist(d))
		}
		add("Untangle", "dst src t", fourier.Untangle(d))
	}
	return family{
		tier:     t,
		name:     fmt.Sprintf("fourier%dx%d", precision[F](), lanes),
		laneBits: precision[F](),
		contract: reflect.TypeFor[backend.FourierKernels[F]](),
		settings: fmt.Sprintf("Lanes: %d,\nRegisters: %d,", lanes, registers),
		kernels:  kernels,
	}
}
