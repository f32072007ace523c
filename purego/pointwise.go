package purego

import "github.com/butterfly/butterfly/internal/backend"

// pointwiseKernels returns the kernels on residues, which every class shares.
func pointwiseKernels[T backend.Word](class backend.Class) *backend.Kernels[T] {
	class.PassLevels, class.ProductShift = 2, backend.Bits[T]()
	return &backend.Kernels[T]{
		Class: class,

		Add: add[T], Sub: sub[T], Neg: neg[T], Mul: mul[T], MulAdd: mulAdd[T],
		Scale: scale[T], ScaleAdd: scaleAdd[T],
		MulMontgomery:    mulMontgomery[T],
		ForwardButterfly: forwardButterfly[T], InverseButterfly: inverseButterfly[T],
		Dot: dot[T], Filter: filter[T],

		Enter: enter[T], EnterScaled: scale[T], LeaveScaled: scale[T],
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
	a, b = a[:len(dst)], b[:len(dst)]
	for i := range dst {
		dst[i] = m.MulMontgomery(a[i], b[i])
	}
}

func forwardButterfly[T backend.Word](x, y, w []T, m *backend.Modulus[T]) {
	y, w = y[:len(x)], w[:len(x)]
	for i, u := range x {
		v := m.MulMontgomery(y[i], w[i])
		x[i], y[i] = m.Add(u, v), m.Sub(u, v)
	}
}

func inverseButterfly[T backend.Word](x, y, w []T, m *backend.Modulus[T]) {
	y, w = y[:len(x)], w[:len(x)]
	for i, u := range x {
		x[i], y[i] = m.Add(u, y[i]), m.MulMontgomery(m.Sub(u, y[i]), w[i])
	}
}

func enter[T backend.Word](dst, a []T, _ *backend.Modulus[T]) { copy(dst, a) }

// accumulate adds a·b to the double word (hi, lo), keeping hi below p. That
// changes the sum by a multiple of p·2^Bits.
func accumulate[T backend.Word](hi, lo, a, b, p T) (T, T) {
	productHi, productLo := backend.MulWide(a, b)
	if lo += productLo; lo < productLo {
		productHi++
	}
	return backend.SubMod(hi, p-productHi, p), lo
}

// reduce is Montgomery's reduction of a double word with hi < p.
func reduce[T backend.Word](hi, lo T, m *backend.Modulus[T]) T {
	multiple, _ := backend.MulWide(lo*m.Inverse, m.P)
	return backend.SubMod(hi, multiple, m.P)
}

func dot[T backend.Word](a, b []T, m *backend.Modulus[T]) T {
	b, p := b[:len(a)], m.P
	var hi, lo T
	for i := range a {
		hi, lo = accumulate(hi, lo, a[i], b[i], p)
	}
	return reduce(hi, lo, m)
}

func filter[T backend.Word](dst, signal, taps []T, m *backend.Modulus[T]) {
	p := m.P
	for i := range dst {
		window := signal[i+1:][:len(taps)]
		var hi, lo T
		for j, tap := range taps {
			hi, lo = accumulate(hi, lo, tap, window[len(window)-1-j], p)
		}
		dst[i] = reduce(hi, lo, m)
	}
}
