package purego

import "github.com/butterfly/butterfly/internal/backend"

// withFusedKernels builds from simpler kernels those that vector code fuses.
// Scalar code waits for arithmetic rather than memory, so it would gain little.
func withFusedKernels[T backend.Word](k *backend.Kernels[T]) *backend.Kernels[T] {
	bottom := func(pass backend.Pass[T]) func(a []T, node int, t *backend.Table[T]) {
		return func(a []T, node int, t *backend.Table[T]) { pass(a, k.Lanes, k.Lanes, len(a)/(4*k.Lanes), node, t) }
	}
	k.ForwardBottom, k.InverseBottom = bottom(k.Forward[1]), bottom(k.Inverse[1])
	k.ForwardTop = func(dst []T, stride int, row0, row1, row2, row3 []T, factor, _ backend.Twiddle[T], node int, t *backend.Table[T]) {
		for i, row := range [4][]T{row0, row1, row2, row3} {
			k.EnterScaled(dst[i*stride:][:len(row)], row, factor, &t.Modulus)
		}
		k.Forward[1](dst, stride, len(row0), 1, node, t)
	}
	k.ForwardHalf = func(dst []T, stride int, row0, row1 []T, factor backend.Twiddle[T], node int, t *backend.Table[T]) {
		for i, row := range [2][]T{row0, row1} {
			k.EnterScaled(dst[i*stride:][:len(row)], row, factor, &t.Modulus)
			copy(dst[(i+2)*stride:], dst[i*stride:][:len(row)])
		}
		k.Forward[0](dst, stride, len(row0), 2, node, t)
	}
	k.ForwardRoot = k.Forward[1]
	k.InverseTop = func(row0, row1, row2, row3, a []T, stride, node int, t *backend.Table[T]) {
		k.Inverse[1](a, stride, len(row0), 1, node, t)
		for i, row := range [4][]T{row0, row1, row2, row3} {
			k.Leave(row, a[i*stride:][:len(row)], &t.Modulus)
		}
	}
	k.InverseJoin = func(lower, upper, a []T, stride, width, node int, t *backend.Table[T]) {
		k.Inverse[1](a, stride, width, 1, node, t)
		for row := 0; row < 4*stride; row += stride {
			k.Leave(upper[row:][:width], a[row:][:width], &t.Modulus)
			bitwiseRows(backend.Walsh, lower[row:][:width], upper[row:], t.P)
		}
	}
	k.Spin = func(a []T, rounds, node int, t *backend.Table[T]) { // scalar rows do not fit the registers
		var start [16]T
		copy(start[:], a)
		for range rounds + 1 {
			copy(a, start[:])
			k.Forward[0](a, 2*k.Lanes, 2*k.Lanes, 1, node, t)
			k.Forward[0](a, k.Lanes, k.Lanes, 1, node, t)
			k.Forward[0](a[2*k.Lanes:], k.Lanes, k.Lanes, 1, node, t)
		}
	}
	return k
}
