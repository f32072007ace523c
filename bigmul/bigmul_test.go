package bigmul

import (
	"math/big"
	"sync"
	"testing"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/internal/testkit"
)

func TestSignsZeroAndAliasing(t *testing.T) {
	r := testkit.Rand(1)
	const n = 40
	values := []*big.Int{new(big.Int), one, testkit.LargestInt(r, 3), testkit.RandomInt(r, n), testkit.RandomInt(r, n+9)}
	values = append(values, testkit.RandomInt(r, testkit.Rounds(2500)))
	for _, v := range values[1:] {
		values = append(values, new(big.Int).Neg(v))
	}
	roomy := func(v *big.Int) *big.Int { return testkit.DirtyInt(3 * n).Set(v) }
	for _, x := range values {
		for _, y := range values {
			a, b, z := roomy(x), roomy(y), testkit.DirtyInt(3*n)
			if Mul(z, a, b) != z || a.Cmp(x) != 0 || b.Cmp(y) != 0 {
				t.Fatal("Mul must return z and leave its operands alone")
			}
			checkProduct(t, z, x, y)
			checkProduct(t, Mul(a, a, y), x, y)
			checkProduct(t, Mul(b, x, b), x, y)
		}
		z := roomy(x)
		checkProduct(t, Sqr(new(big.Int), x), x, x)
		checkProduct(t, Sqr(z, z), x, x)
	}
}

func TestConcurrentCalls(t *testing.T) {
	r := testkit.Rand(7)
	x, y := testkit.RandomInt(r, 1700), testkit.RandomInt(r, 1600)
	products := make([]big.Int, 4)
	var group sync.WaitGroup
	for i := range products {
		group.Go(func() { Mul(&products[i], x, y) })
	}
	group.Wait()
	for i := range products {
		checkProduct(t, &products[i], x, y)
	}
}

func TestWarmCallsDoNotAllocate(t *testing.T) {
	r, z := testkit.Rand(8), new(big.Int)
	if testing.CoverMode() == "" { // counters stop inlining
		testkit.NoAllocations(t, "Mul of local variables", func() {
			var x, y big.Int
			Sqr(z, x.SetBits(one.Bits()))
			Mul(z, &x, y.SetBits(one.Bits()))
		})
	}
	for _, lengths := range [][2]int{{3, 2}, {40, 40}, {1600, 1600}, {1 << 15, 5}, {testkit.Rounds(50_000), 200}} {
		x, y := testkit.RandomInt(r, lengths[0]), testkit.RandomInt(r, lengths[1])
		testkit.NoAllocations(t, "MulWith", func() { MulWith(z, x, y, conv.WithWorkers(1)) })
	}
}

func checkProduct(t *testing.T, got, x, y *big.Int) {
	t.Helper()
	testkit.EqualInt(t, got, new(big.Int).Mul(x, y), "%d by %d words", len(x.Bits()), len(y.Bits()))
}
