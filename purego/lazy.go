package purego

import (
	"math/bits"

	"github.com/butterfly/butterfly/internal/backend"
)

// lazyKernels serves moduli with two spare bits, by Harvey's butterflies:
// forward values are below 4p and inverse values below 2p.
func lazyKernels[T backend.Word]() *backend.Kernels[T] {
	k := pointwiseKernels[T](backend.Class{Name: "lazy", ModulusBits: backend.Bits[T]() - 2, Lanes: 4})
	k.EnterAdd, k.Leave, k.Accumulate = lazyEnterAdd[T], lazyLeave[T], lazyAccumulate[T]
	k.Forward[0], k.Inverse[0] = lazyForward2[T], lazyInverse2[T]
	k.Forward[1], k.Inverse[1] = lazyForward4[T], lazyInverse4[T]
	k.ForwardLanes, k.InverseLanes, k.Leaf = lazyForwardLanes[T], lazyInverseLanes[T], lazyLeaf[T]
	return k
}

// fold takes x < 2·bound to below bound.
func fold[T backend.Word](x, bound T) T { return min(x, x-bound) }

// times returns w·x below 2p, for any x.
func times[T backend.Word](x T, w backend.Twiddle[T], p T) T {
	quotient, _ := backend.MulWide(x, w.Q)
	return x*w.W - quotient*p
}

// split is the Cooley-Tukey butterfly on x < 4p and a twiddled y < 2p.
func split[T backend.Word](x, y, twoP T) (T, T) {
	x = fold(x, twoP)
	return x + y, x - y + twoP
}

// merge is the Gentleman-Sande butterfly on x, y < 2p, before its twiddle.
func merge[T backend.Word](x, y, twoP T) (T, T) { return fold(x+y, twoP), x - y + twoP }

// residue takes x < 4p to below p.
func residue[T backend.Word](x, p T) T { return fold(fold(x, 2*p), p) }

func lazyEnterAdd[T backend.Word](dst, a, b []T, k backend.Twiddle[T], m *backend.Modulus[T]) {
	a, b, p := a[:len(dst)], b[:len(dst)], m.P
	for i := range dst {
		dst[i] = times(a[i], k, p) + fold(b[i], 2*p)
	}
}

func lazyLeave[T backend.Word](dst, a []T, m *backend.Modulus[T]) {
	a, p := a[:len(dst)], m.P
	for i := range dst {
		dst[i] = fold(a[i], p)
	}
}

func lazyAccumulate[T backend.Word](dst, a, b []T, m *backend.Modulus[T]) {
	a, b, p := a[:len(dst)], b[:len(dst)], m.P
	for i := range dst {
		dst[i] = fold(a[i]+b[i], 2*p)
	}
}

func lazyForward2[T backend.Word](a []T, stride, width, count, node int, t *backend.Table[T]) {
	p := t.P
	for k := range count {
		w, x, y := twiddle(t, node+k), a[2*k*stride:][:width], a[(2*k+1)*stride:][:width]
		for i := range x {
			x[i], y[i] = split(x[i], times(y[i], w, p), 2*p)
		}
	}
}

func lazyInverse2[T backend.Word](a []T, stride, width, count, node int, t *backend.Table[T]) {
	p := t.P
	for k := range count {
		w, x, y := twiddle(t, node+k), a[2*k*stride:][:width], a[(2*k+1)*stride:][:width]
		for i := range x {
			sum, difference := merge(x[i], y[i], 2*p)
			x[i], y[i] = sum, times(difference, w, p)
		}
	}
}

// family returns the twiddles of a node and of its two children.
func family[T backend.Word](t *backend.Table[T], node int) (parent, left, right backend.Twiddle[T]) {
	return twiddle(t, node), twiddle(t, 2*node), twiddle(t, 2*node+1)
}

func lazyForward4[T backend.Word](a []T, stride, width, count, node int, t *backend.Table[T]) {
	p := t.P
	for k := range count {
		w, left, right := family(t, node+k)
		rows := a[4*k*stride:]
		r0, r1, r2, r3 := rows[:width], rows[stride:][:width], rows[2*stride:][:width], rows[3*stride:][:width]
		for i := range r0 {
			x0, x2 := split(r0[i], times(r2[i], w, p), 2*p)
			x1, x3 := split(r1[i], times(r3[i], w, p), 2*p)
			r0[i], r1[i] = split(x0, times(x1, left, p), 2*p)
			r2[i], r3[i] = split(x2, times(x3, right, p), 2*p)
		}
	}
}

func lazyInverse4[T backend.Word](a []T, stride, width, count, node int, t *backend.Table[T]) {
	p := t.P
	for k := range count {
		w, left, right := family(t, node+k)
		rows := a[4*k*stride:]
		r0, r1, r2, r3 := rows[:width], rows[stride:][:width], rows[2*stride:][:width], rows[3*stride:][:width]
		for i := range r0 {
			x0, x1 := merge(r0[i], r1[i], 2*p)
			x2, x3 := merge(r2[i], r3[i], 2*p)
			x0, x2 = merge(x0, x2, 2*p)
			x1, x3 = merge(times(x1, left, p), times(x3, right, p), 2*p)
			r0[i], r1[i], r2[i], r3[i] = x0, x1, times(x2, w, p), times(x3, w, p)
		}
	}
}

func lazyForwardLanes[T backend.Word](dst, a []T, node int, t *backend.Table[T]) {
	p := t.P
	for k := range len(dst) / 4 {
		w, left, right := family(t, node+k)
		in, out := (*[4]T)(a[4*k:]), (*[4]T)(dst[4*k:])
		x0, x2 := split(in[0], times(in[2], w, p), 2*p)
		x1, x3 := split(in[1], times(in[3], w, p), 2*p)
		x0, x1 = split(x0, times(x1, left, p), 2*p)
		x2, x3 = split(x2, times(x3, right, p), 2*p)
		out[0], out[1], out[2], out[3] = residue(x0, p), residue(x1, p), residue(x2, p), residue(x3, p)
	}
}

func lazyInverseLanes[T backend.Word](dst, a []T, node int, t *backend.Table[T]) {
	p := t.P
	for k := range len(dst) / 4 {
		w, left, right := family(t, node+k)
		in, out := (*[4]T)(a[4*k:]), (*[4]T)(dst[4*k:])
		x0, x2 := merge(in[0]+in[1], in[2]+in[3], 2*p) // sums of residues need no fold
		x1, x3 := merge(times(in[0]-in[1]+p, left, p), times(in[2]-in[3]+p, right, p), 2*p)
		out[0], out[1], out[2], out[3] = x0, x1, times(x2, w, p), times(x3, w, p)
	}
}

// sumOfFour returns the sum of a[i]·bi / 2^Bits, for factors up to p and one
// of each pair below it. The sum is below 4p² ≤ p·2^Bits.
func sumOfFour[T backend.Word](a *[4]T, b0, b1, b2, b3 T, m *backend.Modulus[T]) T {
	if backend.Bits[T]() == 32 {
		sum := uint64(a[0])*uint64(b0) + uint64(a[1])*uint64(b1) + uint64(a[2])*uint64(b2) + uint64(a[3])*uint64(b3)
		return reduce(T(sum>>32), T(sum), m)
	}
	hi, lo := bits.Mul64(uint64(a[0]), uint64(b0))
	hi, lo = mulAdd64(hi, lo, uint64(a[1]), uint64(b1))
	hi, lo = mulAdd64(hi, lo, uint64(a[2]), uint64(b2))
	hi, lo = mulAdd64(hi, lo, uint64(a[3]), uint64(b3))
	return reduce(T(hi), T(lo), m)
}

func mulAdd64(hi, lo, a, b uint64) (uint64, uint64) {
	productHi, productLo := bits.Mul64(a, b)
	lo, carry := bits.Add64(lo, productLo, 0)
	hi, _ = bits.Add64(hi, productHi, carry)
	return hi, lo
}

func lazyLeaf[T backend.Word](dst, a, b []T, parent int, t *backend.Table[T]) {
	p, m := t.P, &t.Modulus
	for k := range len(dst) / 4 {
		x, y, out := (*[4]T)(a[4*k:]), (*[4]T)(b[4*k:]), (*[4]T)(dst[4*k:])
		taps := [4]T{residue(x[0], p), residue(x[1], p), residue(x[2], p), residue(x[3], p)}
		y0, y1, y2, y3 := residue(y[0], p), residue(y[1], p), residue(y[2], p), residue(y[3], p)
		w := twiddle(t, parent+k/2)
		if k&1 == 1 {
			w = backend.Twiddle[T]{W: p - w.W, Q: ^w.Q} // -w
		}
		w1, w2, w3 := fold(times(y1, w, p), p), fold(times(y2, w, p), p), fold(times(y3, w, p), p)
		out[0] = sumOfFour(&taps, y0, w3, w2, w1, m)
		out[1] = sumOfFour(&taps, y1, y0, w3, w2, m)
		out[2] = sumOfFour(&taps, y2, y1, y0, w3, m)
		out[3] = sumOfFour(&taps, y3, y2, y1, y0, m)
	}
}
