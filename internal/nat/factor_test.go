package nat

import (
	"math/big"
	"math/bits"
	"testing"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/testkit"
)

func TestWindowsAndDifferencesOfWrappedProducts(t *testing.T) {
	testkit.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
		r, wrapped := testkit.Rand(11), 0
		for round := range testkit.Rounds(160) {
			m, size, shape := eager(b, 1), 32<<r.IntN(4), testkit.IntShapes[round%len(testkit.IntShapes)]
			if round%8 == 7 { // as for operands whose terms would overflow the primes
				m.largestTerm = termBound(16, bits.UintSize)
			}
			x, y := shape(r, size/2+r.IntN(size*3/4)), shape(r, size/2+r.IntN(size*3/4))
			n, want := len(x.Bits())+len(y.Bits()), new(big.Int).Mul(x, y)
			f := m.Prepare(y.Bits(), len(x.Bits()), size, 1+r.IntN(3))
			if f.size > 0 {
				wrapped++
			}

			from := min(max(n-size, 0)+r.IntN(3), n-1)
			window := make([]big.Word, 1+r.IntN(max(min(n, size)-from, 1)))
			m.Window(window, from, x.Bits(), &f)
			off := new(big.Int).Rsh(want, uint(from*bits.UintSize))
			off.Sub(new(big.Int).SetBits(window), off).Add(off, big.NewInt(1)).And(off, testkit.LargestInt(nil, len(window)))
			if !off.IsInt64() || off.Int64() > 2 || from == 0 && off.Int64() != 1 {
				t.Fatalf("%d words from %d of a product of %d, at size %d, are off by %v - 1", len(window), from, n, size, off)
			}

			// The difference is 0, or whatever rounds the product up to a multiple of B^shift.
			difference := make([]big.Word, 2+r.IntN(size*3/2))
			shift := r.IntN(2) * r.IntN(len(difference))
			minuend := new(big.Int).Add(want, testkit.LargestInt(nil, shift))
			minuend.Rsh(minuend, uint(shift*bits.UintSize))
			m.SubProduct(difference, minuend.Bits(), shift, x.Bits(), &f)
			want.Sub(new(big.Int).Lsh(minuend, uint(shift*bits.UintSize)), want)
			testkit.Equal(t, Trim(difference), want.Bits(), "a difference of %d words at size %d", len(difference), size)
			f.Release()
		}
		if wrapped == 0 {
			t.Error("no product was wrapped")
		}
	})
}
