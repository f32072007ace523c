package purego

import "github.com/butterfly/butterfly/internal/backend"

// Bitwise returns the kernels of the bitwise transforms, for any modulus.
func Bitwise[T backend.Word]() []*backend.BitwiseKernels[T] {
	k := &backend.BitwiseKernels[T]{ModulusBits: backend.Bits[T](), Lanes: 1}
	for op := range backend.BitwiseOps {
		k.InLanes[op] = func([]T, *backend.Modulus[T]) {} // one lane has no levels
		k.Pairs[op] = func(a []T, stride, width, count int, m *backend.Modulus[T]) {
			for i := range count {
				bitwiseRows(op, a[2*i*stride:][:width], a[(2*i+1)*stride:][:width], m.P)
			}
		}
		k.Octets[op] = func(a []T, stride, width, count int, m *backend.Modulus[T]) {
			for i := range count {
				bitwiseOctet(op, a[8*i*stride:], stride, width, m.P)
			}
		}
	}
	return []*backend.BitwiseKernels[T]{k}
}

func bitwiseOctet[T backend.Word](op backend.BitwiseOp, a []T, stride, width int, p T) {
	for distance := 1; distance < 8; distance *= 2 {
		rows := 1
		if width == stride { // neighbouring rows make one
			rows = distance
		}
		for row := 0; row < 8; row += rows {
			if row&distance == 0 {
				bitwiseRows(op, a[row*stride:][:rows*width], a[(row+distance)*stride:][:rows*width], p)
			}
		}
	}
}

func bitwiseRows[T backend.Word](op backend.BitwiseOp, x, y []T, p T) {
	if op == backend.SubsetZeta || op == backend.SubsetMobius {
		x, y = y, x
	}
	y = y[:len(x)]
	switch op {
	case backend.Walsh:
		for i, u := range x {
			x[i], y[i] = backend.SubMod(u, p-y[i], p), backend.SubMod(u, y[i], p)
		}
	case backend.SubsetZeta, backend.SupersetZeta:
		for i, u := range x {
			x[i] = backend.SubMod(u, p-y[i], p)
		}
	default:
		for i, u := range x {
			x[i] = backend.SubMod(u, y[i], p)
		}
	}
}
