package purego

import "github.com/butterfly/butterfly/internal/backend"

// pointwiseKernels returns the kernels on residues, which every class shares.
func pointwiseKernels[T backend.Word](class backend.Class) *backend.Kernels[T] {
	class.PassLevels, class.ProductShift = 2, backend.Bits[T]()
	return &backend.Kernels[T]{
		Class: class,
		Arithmetic: backend.Arithmetic[T]{
			Add: add[T], Sub: sub[T], Neg: neg[T], Mul: mul[T], MulAdd: mulAdd[T],
			Scale: scale[T], ScaleAdd: scaleAdd[T],
			MulMontgomery:    mulMontgomery[T],
			ForwardButterfly: forwardButterfly[T], InverseButterfly: inverseButterfly[T],
			Dot: dot[T], Filter: filter[T],
		},
		Conversions: backend.Conversions[T]{Narrow: convert[T, uint64, T], Widen: convert[uint64, T, T], NarrowWords: narrowWords[T]},
		Passes:      backend.Passes[T]{Enter: enter[T], EnterScaled: scale[T], LeaveScaled: scale[T], Weigh: weighWords[T], WeighRows: weighRows[T]},
	}
}

func add[T backend.Word](dst, a, b []T, m *backend.Modulus[T]) {
	a, b, p := a[:len(dst)], b[:len(dst)], m.P
	for i := range dst {
		dst[i] = backend.SubMod(a[i], p-b[i], p)
	}
}

func sub[T backend.Word](dst, a, b []T, m *backend.Modulus[T]) {
	a, b, p := a[:len(dst)], b[:len(dst)], m.P
	for i := range dst {
		dst[i] = backend.SubMod(a[i], b[i], p)
	}
}

func neg[T backend.Word](dst, a []T, m *backend.Modulus[T]) {
	a, p := a[:len(dst)], m.P
	for i := range dst {
		dst[i] = backend.SubMod(0, a[i], p)
	}
}

func mul[T backend.Word](dst, a, b []T, m *backend.Modulus[T]) {
	a, b = a[:len(dst)], b[:len(dst)]
	for i := range dst {
		dst[i] = m.Mul(a[i], b[i])
	}
}

func mulAdd[T backend.Word](dst, a, b, c []T, m *backend.Modulus[T]) {
	a, b, c = a[:len(dst)], b[:len(dst)], c[:len(dst)]
	for i := range dst {
		dst[i] = m.Add(m.Mul(a[i], b[i]), c[i])
	}
}

func scale[T backend.Word](dst, a []T, k backend.Twiddle[T], m *backend.Modulus[T]) {
	a, p := a[:len(dst)], m.P
	for i := range dst {
		dst[i] = k.Times(a[i], p)
	}
}

func scaleAdd[T backend.Word](dst, a, b []T, k backend.Twiddle[T], m *backend.Modulus[T]) {
	a, b, p := a[:len(dst)], b[:len(dst)], m.P
	for i := range dst {
		dst[i] = backend.SubMod(k.Times(a[i], p), p-b[i], p)
	}
}

func mulMontgomery[T backend.Word](dst, a, b []T, m *backend.Modulus[T]) {
	a, b, p, inverse := a[:len(dst)], b[:len(dst)], m.P, m.Inverse
	i := 0
	for ; i < len(dst)-3; i += 4 { // the loop itself would take a fifth of the time
		dst[i] = montgomery(a[i], b[i], p, inverse)
		dst[i+1] = montgomery(a[i+1], b[i+1], p, inverse)
		dst[i+2] = montgomery(a[i+2], b[i+2], p, inverse)
		dst[i+3] = montgomery(a[i+3], b[i+3], p, inverse)
	}
	for ; i < len(dst); i++ {
		dst[i] = montgomery(a[i], b[i], p, inverse)
	}
}

func forwardButterfly[T backend.Word](x, y, w []T, m *backend.Modulus[T]) {
	y, w, p, inverse := y[:len(x)], w[:len(x)], m.P, m.Inverse
	for i, u := range x {
		v := montgomery(y[i], w[i], p, inverse)
		x[i], y[i] = backend.SubMod(u, p-v, p), backend.SubMod(u, v, p)
	}
}

func inverseButterfly[T backend.Word](x, y, w []T, m *backend.Modulus[T]) {
	y, w, p, inverse := y[:len(x)], w[:len(x)], m.P, m.Inverse
	for i, u := range x {
		x[i], y[i] = backend.SubMod(u, p-y[i], p), montgomery(backend.SubMod(u, y[i], p), w[i], p, inverse)
	}
}

func enter[T backend.Word](dst, a []T, _ *backend.Modulus[T]) { copy(dst, a) }

func convert[To, From, T backend.Word](dst []To, a []From, _ *backend.Modulus[T]) {
	for i, x := range a[:len(dst)] {
		dst[i] = To(x)
	}
}

func narrowWords[T backend.Word](dst []T, a []uint64, one, radix backend.Twiddle[T], m *backend.Modulus[T]) {
	p := m.P
	for i, x := range a[:len(dst)] {
		dst[i] = backend.SubMod(radix.Times(T(x>>32), p), p-one.Times(T(uint32(x)), p), p)
	}
}
