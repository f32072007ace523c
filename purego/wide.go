package purego

import (
	"unsafe"

	"github.com/butterfly/butterfly/internal/backend"
)

// Wide returns the kernels for moduli of up to 256 bits. Their strips hold
// residues, one to a vector.
func Wide() []*backend.WideKernels {
	passes := func(ones bool) [2]backend.WidePass {
		return [...]backend.WidePass{
			func(strip []uint64, nodes, span int, outer, _ []uint64, m *backend.WideModulus) {
				wideLevel(strip, nodes, span, outer, ones, m)
			},
			func(strip []uint64, nodes, span int, outer, inner []uint64, m *backend.WideModulus) {
				wideLevel(strip, nodes, 2*span, outer, ones, m)
				wideLevel(strip, 2*nodes, span, inner, ones, m)
			},
		}
	}
	return []*backend.WideKernels{{
		WideClass: backend.WideClass{Lanes: 1, Form: backend.WideWords},
		Load:      wideLoad,
		Store:     wideStore,
		MulStore:  wideMulStore,
		Pass:      passes(false),
		Ones:      passes(true)[1],
		First:     passes(true),
		Mul:       wideMul,
	}}
}

func wideResidues(words []uint64) []backend.Uint256 {
	return unsafe.Slice((*backend.Uint256)(unsafe.Pointer(unsafe.SliceData(words))), len(words)/4)
}

func wideLoad(strip []uint64, src []backend.Uint256, to []int, stride int, _ backend.WideLanes) {
	values := wideResidues(strip)
	for i, j := range to {
		values[j] = src[i*stride]
	}
}

func wideStore(dst []backend.Uint256, strip []uint64, to []int, _ backend.WideLanes, _ *backend.WideModulus) {
	values := wideResidues(strip)
	for i, j := range to {
		dst[j] = values[i]
	}
}

func wideMulStore(dst []backend.Uint256, strip []uint64, to []int, _ backend.WideLanes, m *backend.WideModulus, factors []backend.Uint256) {
	values := wideResidues(strip)
	for i, j := range to {
		dst[j] = m.Mul(values[i], factors[i])
	}
}

// wideLevel runs one level. If ones is set, the first twiddle is 1.
func wideLevel(strip []uint64, nodes, span int, twiddles []uint64, ones bool, m *backend.WideModulus) {
	for k, w := range wideResidues(twiddles)[:nodes] {
		x, y := wideResidues(strip[2*k*span:][:span]), wideResidues(strip[(2*k+1)*span:][:span])
		for i, t := range y {
			if k > 0 || !ones {
				t = m.Mul(t, w)
			}
			x[i], y[i] = m.Add(x[i], t), m.Sub(x[i], t)
		}
	}
}

func wideMul(dst, a, b []backend.Uint256, step int, m *backend.WideModulus) {
	for i := range dst {
		dst[i] = m.Mul(a[i], b[i*step])
	}
}
