package kernels_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/kernels"
)

func TestPermute(t *testing.T) {
	r := testkit.Rand(1)
	for n := range 20 {
		src, before := wordsOfSize(r, n+3, 64), wordsOfSize(r, n, 64)
		index, moved, added := make([]int, n), make([]uint64, n), make([]uint64, n)
		for i := range index {
			index[i] = r.IntN(len(src))
			moved[i], added[i] = src[index[i]], before[i]+src[index[i]]
		}
		dst := slices.Clone(before)
		kernels.PermuteAddLazy(dst, src, index)
		testkit.Equal(t, dst, added, "adding %d", n)
		kernels.Permute(dst, src, index)
		testkit.Equal(t, dst, moved, "moving %d", n)
		kernels.Permute(src[:n], src, index)
		testkit.Equal(t, src[:n], moved, "moving %d in place", n)
	}
}

func TestPermuteIsSafeWithAnyTable(t *testing.T) {
	const n = 67
	src := testkit.NewFence[uint64](t, n).Place(make([]uint64, n), true)
	dst := make([]uint64, n)
	for _, permute := range []func(dst, src, index []uint64){kernels.Permute[uint64, uint64], kernels.PermuteAddLazy[uint64, uint64]} {
		for _, bad := range []uint64{n, 1 << 32, 1 << 61, 1 << 63, math.MaxUint64} {
			for _, place := range []int{0, 33, n - 1} {
				index := make([]uint64, n)
				index[place] = bad
				if got := testkit.Panic(func() { permute(dst, src, index) }); !strings.Contains(got, "out of range") {
					t.Errorf("index %d at %d: got the panic %q", bad, place, got)
				}
			}
		}
		if got := testkit.Panic(func() { permute(dst, src, dst[1:]) }); !strings.Contains(got, "66 indices for 67") {
			t.Errorf("a short table: got the panic %q", got)
		}
		index := make([]uint64, n)
		testkit.NoAllocations(t, "a permutation", func() { permute(dst, dst, index) })
	}
}

func ExamplePermute() {
	a := []uint32{10, 11, 12, 13}
	kernels.Permute(a, a, []int{2, 3, 1, 0})
	fmt.Println(a)
	// Output: [12 13 11 10]
}
