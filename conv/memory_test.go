package conv_test

import (
	"runtime"
	"slices"
	"sync"
	"testing"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/conv/internal/convtest"
	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/internal/vector"
)

func TestWarmIntegerCallsDoNotAllocate(t *testing.T) {
	convtest.EachBackend(t, func(t *testing.T, be dispatch.Backend) {
		r := testkit.Rand(1)
		for _, shape := range [][2]int{{4, 4}, {40, 3}, {20, 20}, {130, 130}, {convtest.Size(5000, 900), 100}, {5000, 5000}, {1 << 14, 1 << 14}}[:convtest.Size(7, 5)] {
			a, b := testkit.Residues[uint64](r, shape[0], 1<<20), testkit.Residues[uint64](r, shape[1], 1<<20)
			x, y := testkit.Residues[uint32](r, shape[0], 0), testkit.Residues[uint32](r, shape[1], 0)
			n := len(a) + len(b)
			wide, narrow, signed, ones := make([]uint64, n), make([]uint32, n), make([]int64, n), slices.Repeat([]int64{1}, len(a))
			on, serial := conv.WithBackend(be), conv.WithWorkers(1)
			prepared, err := conv.Prepare(y, 1e9+7, len(x), on, serial)
			if err != nil {
				t.Fatal(err)
			}
			testkit.NoAllocations(t, "a convolution", func() {
				_, _ = conv.Mod(narrow, x, y, nttPrime, on, serial)
				_, _ = conv.Mod(narrow, narrow[:len(x)], y, 1e9+7, on, serial, conv.WithMode(conv.Same), conv.Correlate())
				_, _ = conv.Mod(wide, a, b, 1<<63, on, serial)
				_, _ = conv.Negacyclic(narrow, x, x, 1<<20, on, serial)
				_, _ = conv.Wrap(wide, a, b, on, serial)
				_, _ = conv.Int64(signed, ones, ones[:len(b)], on, serial)
				_, _ = prepared.Mod(narrow, x)
			})
		}
	})
}

// settledHeap returns the live heap, and all that was ever allocated, once
// unused scratch has gone.
func settledHeap() (live, total int64) {
	for range 3 {
		runtime.GC()
	}
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc), int64(stats.TotalAlloc)
}

func TestScratchIsBoundedAndGivenBack(t *testing.T) {
	convtest.LongEnoughToShare(t)
	padded := convtest.Size(1<<20, 1<<18)
	a := testkit.Residues[uint32](testkit.Rand(2), padded, 0)
	dst := make([]uint32, padded)
	for m, primes := range map[uint32]int{nttPrime: 1, 1e9 + 7: 3} {
		twiddles := primes * 2 * padded / vector.Select(options.SetOf(dispatch.Default()), uint32(nttPrime)).Lanes
		live, total := settledHeap()
		goroutines := runtime.NumGoroutine()
		if _, err := conv.Mod(dst, a[:padded/2], a[padded/2:], m, conv.WithWorkers(8)); err != nil {
			t.Fatal(err)
		}
		liveAfter, totalAfter := settledHeap()
		const smallChange = 1 << 14 // constants, jobs and goroutines
		if used := int(totalAfter-total)/4 - twiddles - smallChange; used > (primes+1)*padded {
			t.Errorf("mod %d took %d words of scratch, more than %d padded buffers", m, used, primes+1)
		}
		if kept := liveAfter - live; kept > 256<<10 {
			t.Errorf("mod %d kept %d bytes", m, kept)
		}
		if left := runtime.NumGoroutine() - goroutines; left > 0 {
			t.Errorf("mod %d left %d goroutines", m, left)
		}
	}
	runtime.KeepAlive(a)
	runtime.KeepAlive(dst)
}

func TestManyModuliDoNotGrowTheCaches(t *testing.T) {
	a, b := slices.Repeat([]uint32{1}, 100), slices.Repeat([]uint32{2}, 100)
	run := func(first, count uint32) {
		for i := range count {
			m := (first+i)<<8 + 1 // about one in ten is a prime with roots
			if got := mustMod(t, a, b, m); got[99] != 200 {
				t.Fatalf("mod %d: the middle term is %d", m, got[99])
			}
		}
	}
	run(1, convtest.Size[uint32](1000, 300))
	before, _ := settledHeap()
	run(1001, convtest.Size[uint32](10_000, 400))
	if after, _ := settledHeap(); after-before > 64<<10 {
		t.Errorf("the heap grew by %d bytes", after-before)
	}
}

func TestFirstUseFromEightGoroutines(t *testing.T) {
	const prime = 167772161 // that no other test uses
	var results [8][]uint32
	a := testkit.Residues[uint32](testkit.Rand(3), convtest.Size(50_000, 4000), 0)
	var group sync.WaitGroup
	for i := range results {
		group.Go(func() { results[i], _ = conv.Mod(nil, a[:len(a)>>i], a[:len(a)>>i-1], prime) })
	}
	group.Wait()
	for i, got := range results {
		checkProduct(t, got, a[:len(a)>>i], a[:len(a)>>i-1], prime)
	}
}
