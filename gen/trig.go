package main

import (
	"fmt"
	"reflect"

	"github.com/butterfly/butterfly/gen/fourier"
	"github.com/butterfly/butterfly/gen/ir"
	"github.com/butterfly/butterfly/gen/simd"
	"github.com/butterfly/butterfly/internal/backend"
)

func init() { register(trigDomain) }

func trigDomain() domain {
	wide := []family{trig(avx512), trig(avx2)}
	return domain{"Trig", "for cosine and sine transforms", map[string][]family{
		avx2.name: wide[1:], avx512.name: wide, ifma.name: wide, neon.name: {trig(neon)},
	}}
}

// trig returns the family that fills backend.TrigKernels.
func trig(t tier) family {
	inOrder := func(field, params string, write func(*fourier.Builder)) kernel {
		return kernel{field, params, func(f *ir.Func, u simd.Unit) {
			write(fourier.NewBuilder(f, u))
			f.KeepOrder()
		}}
	}
	return family{
		tier:     t,
		name:     "trig",
		laneBits: 64,
		contract: reflect.TypeFor[backend.TrigKernels](),
		settings: fmt.Sprintf("Lanes: %d,", t.newTarget().Unit(nil, 64).Shape().Lanes),
		kernels: []kernel{
			inOrder("Multiply", "dst a b rows depth width dstStride bStride", fourier.MultiplyMatrices),
			inOrder("Transpose", "dst src rows columns dstStride srcStride", fourier.TransposeReals),
			inOrder("Split", "z twiddles lo hi re im", fourier.SplitParts),
			inOrder("Join", "z twiddles lo hi re im", fourier.JoinParts),
			inOrder("Mirror", "x lo hi re im", fourier.MirrorReals),
			inOrder("Exchange", "lo hi re im", fourier.ExchangeParts),
		},
	}
}
