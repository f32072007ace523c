package benchmarks

import (
	"math/bits"

	"github.com/butterfly/butterfly/internal/testkit"
)

// textbookNTT is the iterative radix-2 transform modulo nttPrime, in natural
// order, with a table of roots and a constant modulus.
type textbookNTT struct{ roots []uint32 }

func newTextbookNTT(n int) textbookNTT {
	roots := make([]uint32, max(n, 2))
	for half := 1; half < n; half *= 2 {
		step := testkit.PowMod[uint32](3, uint64((nttPrime-1)/(2*half)), nttPrime)
		roots[half] = 1
		for i := half + 1; i < 2*half; i++ {
			roots[i] = mulNTTPrime(roots[i-1], step)
		}
	}
	return textbookNTT{roots}
}

func mulNTTPrime(a, b uint32) uint32 { return uint32(uint64(a) * uint64(b) % nttPrime) }

func (t textbookNTT) forward(a []uint32) {
	for i := range a {
		if j := int(bits.Reverse(uint(i)) >> 1 >> bits.LeadingZeros(uint(len(a)))); i < j {
			a[i], a[j] = a[j], a[i]
		}
	}
	for half := 1; half < len(a); half *= 2 {
		for start := 0; start < len(a); start += 2 * half {
			x, y := a[start:start+half], a[start+half:start+2*half]
			for i, root := range t.roots[half : 2*half] {
				u, v := x[i], mulNTTPrime(y[i], root)
				x[i], y[i] = (u+v)%nttPrime, (u+nttPrime-v)%nttPrime
			}
		}
	}
}

// multiply sets dst to a·b. The transform is as long as the buffers x and y.
func (t textbookNTT) multiply(dst, a, b, x, y []uint32) {
	n := len(x)
	clear(x[copy(x, a):])
	clear(y[copy(y, b):])
	t.forward(x)
	t.forward(y)
	for i := range x {
		x[i] = mulNTTPrime(x[i], y[i])
	}
	t.forward(x)
	scale := testkit.PowMod[uint32](uint32(n), nttPrime-2, nttPrime)
	for k := range dst {
		dst[k] = mulNTTPrime(x[-k&(n-1)], scale)
	}
}

// doubleLoop is the schoolbook product as anyone would write it, for nttPrime.
func doubleLoop(dst, a, b []uint32) {
	clear(dst)
	for i, x := range a {
		for j, y := range b {
			dst[i+j] = uint32((uint64(dst[i+j]) + uint64(x)*uint64(y)) % nttPrime)
		}
	}
}
