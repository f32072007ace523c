package purego

import (
	"math/bits"

	"github.com/butterfly/butterfly/internal/backend"
)

// lazyKernels serves moduli with two spare bits, by Harvey's butterflies:
// forward values are below 4p and inverse values below 2p.
func lazyKernels[T backend.Word]() *backend.Kernels[T] {
	k := pointwiseKernels[T](backend.Class{Name: "lazy", ModulusBits: backend.Bits[T]() - 2, Lanes: 4})
	k.Mul, k.MulAdd, k.Scale, k.ScaleAdd = lazyMul[T], lazyMulAdd[T], lazyScale[T], lazyScaleAdd[T]
	k.EnterScaled, k.EnterAdd, k.Accumulate = lazyScale[T], lazyEnterAdd[T], lazyAccumulate[T]
	k.Leave, k.Finish, k.LeaveScaled = lazyLeave[T], lazyFinish[T], lazyScale[T]
	k.Forward[0], k.Inverse[0] = lazyForward2[T], lazyInverse2[T]
	k.Forward[1], k.Inverse[1] = lazyForward4[T], lazyInverse4[T]
	k.ForwardLanes, k.InverseLanes, k.Leaf = lazyForwardLanes[T], lazyInverseLanes[T], lazyLeaf[T]
	k.ForwardBottom, k.InverseLast = lazyForwardBottom[T], lazyInverseLast[T]
	return k
}

func lazyEnterAdd[T backend.Word](dst, a, b []T, k backend.Twiddle[T], m *backend.Modulus[T]) {
	a, b, n := a[:len(dst)], b[:len(dst)], negate(m.P)
	for i := range dst {
		dst[i] = n.times(a[i], k.W, k.Q) + n.halve(b[i])
	}
}

func lazyScale[T backend.Word](dst, a []T, k backend.Twiddle[T], m *backend.Modulus[T]) {
	a, n := a[:len(dst)], negate(m.P)
	for i := range dst {
		dst[i] = n.fold(n.times(a[i], k.W, k.Q))
	}
}

func lazyMul[T backend.Word](dst, a, b []T, m *backend.Modulus[T]) {
	a, b, n, shift, reciprocal := a[:len(dst)], b[:len(dst)], negate(m.P), m.Shift, m.Reciprocal
	for i := range dst {
		dst[i] = n.fold(n.times(a[i], b[i], companion(b[i], shift, reciprocal)))
	}
}

func lazyMulAdd[T backend.Word](dst, a, b, c []T, m *backend.Modulus[T]) {
	a, b, c, n, shift, reciprocal := a[:len(dst)], b[:len(dst)], c[:len(dst)], negate(m.P), m.Shift, m.Reciprocal
	for i := range dst {
		dst[i] = n.residue(n.times(a[i], b[i], companion(b[i], shift, reciprocal)) + c[i])
	}
}

func lazyScaleAdd[T backend.Word](dst, a, b []T, k backend.Twiddle[T], m *backend.Modulus[T]) {
	a, b, n := a[:len(dst)], b[:len(dst)], negate(m.P)
	for i := range dst {
		dst[i] = n.residue(n.times(a[i], k.W, k.Q) + b[i])
	}
}

func lazyLeave[T backend.Word](dst, a []T, m *backend.Modulus[T]) {
	a, n := a[:len(dst)], negate(m.P)
	for i := range dst {
		dst[i] = n.fold(a[i])
	}
}

func lazyFinish[T backend.Word](dst, a []T, m *backend.Modulus[T]) {
	a, n := a[:len(dst)], negate(m.P)
	for i := range dst {
		dst[i] = n.residue(a[i])
	}
}

func lazyAccumulate[T backend.Word](dst, a, b []T, m *backend.Modulus[T]) {
	a, b, n := a[:len(dst)], b[:len(dst)], negate(m.P)
	for i := range dst {
		dst[i] = n.halve(a[i] + b[i])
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
	p, n, m := t.P, negate(t.P), &t.Modulus
	for k := range len(dst) / 4 {
		x, y, out := (*[4]T)(a[4*k:]), (*[4]T)(b[4*k:]), (*[4]T)(dst[4*k:])
		taps := [4]T{n.residue(x[0]), n.residue(x[1]), n.residue(x[2]), n.residue(x[3])}
		y0, y1, y2, y3 := n.residue(y[0]), n.residue(y[1]), n.residue(y[2]), n.residue(y[3])
		w := twiddle(t, parent+k/2)
		if k&1 == 1 {
			w = backend.Twiddle[T]{W: p - w.W, Q: ^w.Q} // -w
		}
		w1, w2, w3 := n.fold(n.times(y1, w.W, w.Q)), n.fold(n.times(y2, w.W, w.Q)), n.fold(n.times(y3, w.W, w.Q))
		out[0] = sumOfFour(&taps, y0, w3, w2, w1, m)
		out[1] = sumOfFour(&taps, y1, y0, w3, w2, m)
		out[2] = sumOfFour(&taps, y2, y1, y0, w3, m)
		out[3] = sumOfFour(&taps, y3, y2, y1, y0, m)
	}
}
