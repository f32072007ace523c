package purego

import "github.com/butterfly/butterfly/internal/backend"

// exactKernels serves every modulus: its working forms are plain residues.
func exactKernels[T backend.Word]() *backend.Kernels[T] {
	k := pointwiseKernels[T](backend.Class{Name: "exact", ModulusBits: backend.Bits[T](), Lanes: 2})
	k.EnterAdd, k.Leave, k.Finish, k.Accumulate = scaleAdd[T], enter[T], enter[T], add[T]
	k.Forward[0], k.Inverse[0] = exactForward[T], exactInverse[T]
	k.Forward[1], k.Inverse[1] = exactForward4[T], exactInverse4[T]
	k.ForwardLanes, k.InverseLanes, k.Leaf = exactForwardLanes[T], exactInverseLanes[T], exactLeaf[T]
	return k
}

func twiddle[T backend.Word](t *backend.Table[T], node int) backend.Twiddle[T] {
	return backend.Twiddle[T]{W: t.W[node], Q: t.Q[node]}
}

func weighWords[T backend.Word](dst, a []T, node int, t *backend.Table[T]) {
	a, w, q, p := a[:len(dst)], t.W[node:][:len(dst)], t.Q[node:][:len(dst)], t.P
	for i := range dst {
		dst[i] = backend.Twiddle[T]{W: w[i], Q: q[i]}.Times(a[i], p)
	}
}

func weighRows[T backend.Word](dst, a []T, width, rows, node int, t *backend.Table[T]) {
	for i := range rows {
		scale(dst[i*width:][:width], a[i*width:], twiddle(t, node+i), &t.Modulus)
	}
}

func exactForward[T backend.Word](a []T, stride, width, count, node int, t *backend.Table[T]) {
	p := t.P
	for k := range count {
		w, x, y := twiddle(t, node+k), a[2*k*stride:][:width], a[(2*k+1)*stride:][:width]
		for i, u := range x {
			v := w.Times(y[i], p)
			x[i], y[i] = backend.SubMod(u, p-v, p), backend.SubMod(u, v, p)
		}
	}
}

func exactInverse[T backend.Word](a []T, stride, width, count, node int, t *backend.Table[T]) {
	p := t.P
	for k := range count {
		w, x, y := twiddle(t, node+k), a[2*k*stride:][:width], a[(2*k+1)*stride:][:width]
		for i, u := range x {
			x[i], y[i] = backend.SubMod(u, p-y[i], p), w.Times(backend.SubMod(u, y[i], p), p)
		}
	}
}

func exactForward4[T backend.Word](a []T, stride, width, count, node int, t *backend.Table[T]) {
	exactForward(a, 2*stride, width, count, node, t)
	exactForward(a[stride:], 2*stride, width, count, node, t)
	exactForward(a, stride, width, 2*count, 2*node, t)
}

func exactInverse4[T backend.Word](a []T, stride, width, count, node int, t *backend.Table[T]) {
	exactInverse(a, stride, width, 2*count, 2*node, t)
	exactInverse(a, 2*stride, width, count, node, t)
	exactInverse(a[stride:], 2*stride, width, count, node, t)
}

func exactForwardLanes[T backend.Word](dst, a []T, node int, t *backend.Table[T]) {
	p := t.P
	for k := range len(dst) / 2 {
		u, v := a[2*k], twiddle(t, node+k).Times(a[2*k+1], p)
		dst[2*k], dst[2*k+1] = backend.SubMod(u, p-v, p), backend.SubMod(u, v, p)
	}
}

func exactInverseLanes[T backend.Word](dst, a []T, node int, t *backend.Table[T]) {
	p := t.P
	for k := range len(dst) / 2 {
		u, v := a[2*k], a[2*k+1]
		dst[2*k], dst[2*k+1] = backend.SubMod(u, p-v, p), twiddle(t, node+k).Times(backend.SubMod(u, v, p), p)
	}
}

func exactLeaf[T backend.Word](dst, a, b []T, parent int, t *backend.Table[T]) {
	p := t.P
	sumOfTwo := func(x0, y0, x1, y1 T) T {
		hi, lo := backend.MulWide(x0, y0)
		hi, lo = accumulate(hi, lo, x1, y1, p)
		return reduce(hi, lo, &t.Modulus)
	}
	for k := range len(dst) / 2 {
		a0, a1, b0, b1 := a[2*k], a[2*k+1], b[2*k], b[2*k+1]
		wrapped := twiddle(t, parent+k/2).Times(b1, p)
		if k&1 == 1 {
			wrapped = p - wrapped
		}
		dst[2*k], dst[2*k+1] = sumOfTwo(a0, b0, a1, wrapped), sumOfTwo(a0, b1, a1, b0)
	}
}

// accumulate adds a·b to the double word (hi, lo), keeping hi below p. That
// changes the sum by a multiple of p·2^Bits.
func accumulate[T backend.Word](hi, lo, a, b, p T) (T, T) {
	productHi, productLo := backend.MulWide(a, b)
	if lo += productLo; lo < productLo {
		productHi++
	}
	return backend.SubMod(hi, p-productHi, p), lo
}
