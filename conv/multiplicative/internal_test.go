package multiplicative

import (
	"math/bits"
	"testing"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/product"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/montgomery"
)

func TestSieve(t *testing.T) {
	var want []uint32
	for n := 3; n < 200_000; n++ {
		if montgomery.IsPrime(uint32(n - 1)) {
			want = append(want, uint32(n-1))
		}
		if n < 300 || n%66_666 < 2 {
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
