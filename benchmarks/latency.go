package benchmarks

import (
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"runtime/metrics"
	"slices"
	"strconv"
	"sync"
	"time"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/internal/testkit"
)

// firstCallVariable makes the program time one first call and exit, as only a
// new process has never made one.
const firstCallVariable = "BUTTERFLY_BENCHMARK_FIRST_CALL"

func timeFirstCall() {
	const n = 1 << 19
	r := testkit.Rand(1)
	a, b, dst := testkit.Residues[uint32](r, n, nttPrime), testkit.Residues[uint32](r, n, nttPrime), slices.Repeat([]uint32{1}, 2*n)
	runtime.GC()
	start := time.Now()
	must(conv.Mod(dst, a, b, nttPrime, conv.WithWorkers(1)))
	fmt.Print(int64(time.Since(start)))
	os.Exit(0)
}

func firstCall() time.Duration {
	child := exec.Command(must(os.Executable()))
	child.Env = append(os.Environ(), firstCallVariable+"=1")
	return time.Duration(must(strconv.ParseInt(string(must(child.Output())), 10, 64)))
}

// longestStop collects garbage again and again during work, and returns a bound
// on the longest that a collection waited for the world to stop.
func longestStop(work func()) time.Duration {
	read := func() *metrics.Float64Histogram {
		sample := []metrics.Sample{{Name: "/sched/pauses/stopping/gc:seconds"}}
		metrics.Read(sample)
		return sample[0].Value.Float64Histogram()
	}
	before, done := read(), make(chan struct{})
	var collector sync.WaitGroup
	collector.Go(func() {
		for {
			select {
			case <-done:
				return
			case <-time.After(50 * time.Millisecond):
				runtime.GC()
			}
		}
	})
	work()
	close(done)
	collector.Wait()
	after := read()
	for i, count := range slices.Backward(after.Counts) {
		if count > before.Counts[i] {
			return time.Duration(after.Buckets[i+1] * float64(time.Second))
		}
	}
	panic("no collection ran")
}

func largestProductStop() []Contender {
	const n = conv.MaxLen / 2
	a, b, dst := slices.Repeat([]uint32{3}, n), slices.Repeat([]uint32{5}, n), make([]uint32, 2*n)
	product := func() { must(conv.Mod(dst, a, b, nttPrime, conv.WithWorkers(1))) }
	return []Contender{
		{Name: "conv.Mod", Once: func() time.Duration { return longestStop(product) }},
		{Name: "the limit", Once: func() time.Duration { return time.Millisecond }, Within: 1},
	}
}

func init() {
	if os.Getenv(firstCallVariable) != "" {
		timeFirstCall()
	}
	register(Suite{
		Order: 13, Name: "latency", Title: "First calls and garbage collection",
		Method: "Medians of five runs. A first call runs in a new process and builds its tables and scratch. The wait is " +
			"the longest that any collection, one every 50 ms, took to stop the world during a product of the largest size. " +
			"Both depend on page faults, which on a virtual machine take milliseconds for memory that its host has yet to supply.",
		Cases: []Case{
			{"first call, 2^19", func() []Contender { return []Contender{{Name: "conv.Mod", Once: firstCall}, ownProduct(1<<19, 3)} }},
			{"a collection's wait", largestProductStop},
		},
	})
}
