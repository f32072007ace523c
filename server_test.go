package butterfly_test

import (
	"maps"
	"math"
	"math/big"
	"math/bits"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
	"unsafe"

	"github.com/butterfly/butterfly/bigmul"
	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/conv/bitwise"
	"github.com/butterfly/butterfly/conv/multiplicative"
	"github.com/butterfly/butterfly/fft"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/match"
	"github.com/butterfly/butterfly/ntt"
	"github.com/butterfly/butterfly/poly"
)

const prime = 998244353

func must[V any](v V, err error) V {
	if err != nil {
		panic(err)
	}
	return v
}

func ones[E uint8 | uint32 | uint64 | float64 | complex128](n int) []E {
	return slices.Repeat([]E{1}, n)
}

var sharedRing = must(poly.New[uint32](prime))

// requests are calls on inputs of n ones, a power of two. Each returns a figure of
// its result that the definition makes n.
var requests = map[string]func(n int, workers conv.Option) int{
	"Mod": func(n int, w conv.Option) int {
		return int(must(conv.Mod(nil, ones[uint32](n), ones[uint32](n+7), prime, w))[n])
	},
	"Mod with several primes": func(n int, w conv.Option) int {
		return int(must(conv.Mod(nil, ones[uint64](n), ones[uint64](n), 1<<61-1, w))[n-1])
	},
	"Prepare": func(n int, w conv.Option) int {
		return int(must(must(conv.Prepare(ones[uint32](n), 1e9+7, n, w)).Mod(nil, ones[uint32](2*n)))[n])
	},
	"Float64": func(n int, w conv.Option) int {
		return int(math.Round(must(conv.Float64(nil, ones[float64](n), ones[float64](n), w))[n-1]))
	},
	"CyclicFloat64": func(n int, w conv.Option) int {
		return int(math.Round(must(conv.CyclicFloat64(nil, ones[float64](n+1), append(ones[float64](n), 0), w))[3]))
	},
	"Xor": func(n int, w conv.Option) int {
		return int(must(bitwise.Xor(nil, ones[uint32](n), ones[uint32](n), prime, w))[5])
	},
	"MultipleZeta": func(n int, w conv.Option) int {
		return int(must(multiplicative.MultipleZeta(nil, ones[uint32](n+1), prime, w))[1])
	},
	"fft": func(n int, _ conv.Option) int {
		a := ones[complex128](n)
		must(fft.New(n)).Forward(a)
		return int(math.Round(real(a[0])))
	},
	"ntt": func(n int, _ conv.Option) int {
		a := ones[uint32](n)
		must(ntt.New[uint32](prime, n)).Forward(a)
		return int(a[0])
	},
	"Log": func(n int, _ conv.Option) int { // log 1/(1-x) has the terms 1/k
		term := must(sharedRing.Log(nil, ones[uint32](n+1), n+1))[n]
		return int(testkit.PowMod(term, prime-2, prime))
	},
	"bigmul": func(n int, w conv.Option) int { // (2^k - 1)² has k ones
		x := new(big.Int).Lsh(big.NewInt(1), uint(32*n))
		x.Sub(x, big.NewInt(1))
		return onesCount(bigmul.MulWith(new(big.Int), x, x, w)) / 32
	},
	"Mismatches": func(n int, w conv.Option) int {
		return match.New(ones[byte](n)).Mismatches(nil, make([]byte, 2*n), w)[n]
	},
}

func onesCount(x *big.Int) (count int) {
	for _, word := range x.Bits() {
		count += bits.OnesCount(uint(word))
	}
	return count
}

func collect() {
	for range 3 {
		runtime.GC()
	}
}

// The race detector reports only accesses that nothing orders. So in one phase
// each call has the process to itself, and follows the last by time alone.
func TestMixedCallsBetweenCollections(t *testing.T) {
	names, goroutines, calls := slices.Sorted(maps.Keys(requests)), 16, 12
	if testing.Short() && !testkit.RaceEnabled {
		goroutines, calls = 4, 3
	}
	serve := func(name string, n, workers int) {
		if got := requests[name](n, conv.WithWorkers(workers)); got != n {
			t.Errorf("%s of %d terms on %d workers gave %d", name, n, workers, got)
		}
	}
	var group sync.WaitGroup
	for g := range goroutines {
		group.Go(func() {
			r := testkit.Rand(uint64(g))
			for range calls {
				serve(names[r.IntN(len(names))], 8<<r.IntN(14), r.IntN(4))
				if r.IntN(3) == 0 {
					runtime.GC()
				}
			}
		})
	}
	group.Wait()

	for i := 0; i < 2*len(names) && testkit.RaceEnabled; i++ {
		group.Go(func() { serve(names[i/2], 1<<15, 1) })
		time.Sleep(50 * time.Millisecond)
		collect()
	}
	group.Wait()
}

func TestIdleMemoryFallsBackWhileLightWorkGoesOn(t *testing.T) {
	if testing.Short() {
		t.Skip("takes large products")
	}
	const light, heavy = 1 << 15, 1 << 20
	heapUnderLightWork := func(request func(int, conv.Option) int) int {
		for range 4 {
			request(light, conv.WithWorkers(1))
			runtime.GC()
		}
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		return int(stats.HeapAlloc)
	}
	for name, request := range requests {
		collect()
		before := heapUnderLightWork(request)
		request(heavy, conv.WithWorkers(2))
		if kept := heapUnderLightWork(request) - before; kept > heavy/4 {
			t.Errorf("%s keeps %d bytes", name, kept)
		}
	}
}

// A mapped file that shrinks does this to its reader.
func TestAFaultOnAWorkerReachesTheCaller(t *testing.T) {
	if runtime.GOARCH == "386" {
		t.Skip("qemu-i386 loses the runtime's thread pointer in signal handlers")
	}
	const n = 1 << 19
	inside := testkit.NewFence[uint32](t, n).Place(ones[uint32](n-256), true)
	overrun := unsafe.Slice(&inside[0], n)
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	goroutines := runtime.NumGoroutine()
	message := testkit.Panic(func() { must(conv.Mod(nil, overrun, ones[uint32](n), prime, conv.WithWorkers(4))) })
	if !strings.Contains(message, "invalid memory address") {
		t.Errorf("the call ended with %q", message)
	}
	for wait := 0; runtime.NumGoroutine() > goroutines; wait++ { // they signal just before they end
		if time.Sleep(time.Millisecond); wait == 5000 {
			t.Fatal("a worker is still running")
		}
	}
}
