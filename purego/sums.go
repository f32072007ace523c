package purego

import (
	"math/bits"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/intmath"
)

// product returns a·b in two words. Sums of those of 32-bit words leave Top at zero.
func product[T backend.Word](a, b T) (hi, lo uint64) {
	if ^T(0)>>31 == 1 {
		return 0, uint64(a) * uint64(b)
	}
	return bits.Mul64(uint64(a), uint64(b))
}

// finish returns the residue of the sum over 2^Bits.
func finish[T backend.Word](s intmath.Wide, m *backend.Modulus[T]) T {
	top, middle := T(s.Top), T(s.Middle)
	if backend.Bits[T]() == 32 {
		top, middle = middle, T(s.Bottom>>32)
	}
	hi := m.Reduce(middle)
	if top != 0 {
		hi = m.Add(hi, m.HalfWord.Times(m.HalfWord.Times(top, m.P), m.P))
	}
	return reduce(hi, T(s.Bottom), m)
}

// reduce is Montgomery's reduction of a double word with hi < p.
func reduce[T backend.Word](hi, lo T, m *backend.Modulus[T]) T {
	multiple, _ := backend.MulWide(lo*m.Inverse, m.P)
	return backend.SubMod(hi, multiple, m.P)
}

func dot[T backend.Word](a, b []T, m *backend.Modulus[T]) T {
	var sum intmath.Wide
	for i, y := range b[:len(a)] {
		sum = sum.Plus(product(a[i], y))
	}
	return finish(sum, m)
}

func filter[T backend.Word](dst, signal, taps []T, m *backend.Modulus[T]) {
	for i := range dst {
		dst[i] = finish(intmath.ReversedDot(taps, signal[i+1:]), m)
	}
}
