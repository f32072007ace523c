package multiplicative

import (
	"math/bits"
	"testing"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/conv/internal/grid"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/product"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/montgomery"
)

func TestSieve(t *testing.T) {
	var want []uint32
	for n := 3; n < testkit.Rounds(200_000); n++ {
		if montgomery.IsPrime(uint32(n - 1)) {
			want = append(want, uint32(n-1))
		}
		if n < 300 || n%22_222 < 2 {
			testkit.Equal(t, sieve(n), want, "below %d", n)
		}
	}
}

// The longest ModN is too long to run here, but it must find its primes.
func TestLongestModNHasADomain(t *testing.T) {
	const n = conv.MaxLen / 2
	e, set := bits.TrailingZeros(n), options.Resolve(nil).Backend
	if refusal := testkit.Panic(func() {
		product.For(set, ^uint32(0)).Domain(n/4, mostPairs(e), 1)
		product.For(set, ^uint64(0)).Domain(n/4, mostPairs(e), 1)
	}); refusal != "" || e >= maxClasses {
		t.Errorf("2^%d terms do not fit: %s", e, refusal)
	}
}

// Only the longest lengths halve other axes than those of 2.
func TestCyclicByHalves(t *testing.T) {
	const m uint32 = 1_000_000_000
	s := options.Resolve(nil)
	c, r := composite[uint32]{product.For(s.Backend, m), s}, testkit.Rand(1)
	for _, lengths := range [][]int{{2}, {10}, {12, 6}, {18, 3}, {8, 4, 3}} {
		var shape grid.Shape
		for _, n := range lengths {
			shape.Add(n)
		}
		a, b := testkit.Residues(r, shape.Len(), m), testkit.Residues(r, shape.Len(), m)
		got, want := make([]uint32, len(a)), make([]uint32, len(a))
		for i, x := range a {
			for j, y := range b {
				k, step := 0, 1
				for _, n := range lengths {
					k += (i/step + j/step) % n * step
					step *= n
				}
				want[k] = testkit.AddMod(want[k], testkit.MulMod(x, y, m), m)
			}
		}
		c.cyclicByHalves(got, a, b, &shape)
		testkit.Equal(t, got, want, "%v", lengths)
	}
}
