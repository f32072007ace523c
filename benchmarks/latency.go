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
	"github.com/butterfly/butterfly/internal/workers"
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

// increment is work that owes nothing to butterfly, to show the machine's own waits.
func increment(words []uint32, duration time.Duration) {
	for start := time.Now(); time.Since(start) < duration; {
		for chunk := range slices.Chunk(words, workers.Step) {
			workers.Checkpoint()
			for i := range chunk {
				chunk[i]++
			}
		}
	}
}

const latencyRuns = 7

// firstCalls and largestProductStops measure once for two rows, and sort the times.
var firstCalls = sync.OnceValue(func() (times []time.Duration) {
	for range latencyRuns {
		times = append(times, firstCall())
	}
	slices.Sort(times)
	return times
})

var largestProductStops = sync.OnceValues(func() (ours, control []time.Duration) {
	const n = conv.MaxLen / 2
	a, b, dst := slices.Repeat([]uint32{3}, n), slices.Repeat([]uint32{5}, n), slices.Repeat([]uint32{1}, 2*n)
	for range latencyRuns {
		start := time.Now()
		ours = append(ours, longestStop(func() { must(conv.Mod(dst, a, b, nttPrime, conv.WithWorkers(1))) }))
		duration := time.Since(start)
		control = append(control, longestStop(func() { increment(dst, duration) }))
	}
	slices.Sort(ours)
	slices.Sort(control)
	return ours, control
})

func latencyCases() []Case {
	first := func(name string, rank int) Case {
		return Case{"first call, 2^19, " + name, func() []Contender {
			return []Contender{{Name: "conv.Mod", Took: firstCalls()[rank]}, ownProduct(1<<19, 3)}
		}}
	}
	wait := func(name string, rank int) Case {
		return Case{"longest wait, " + name, func() []Contender {
			ours, control := largestProductStops()
			return []Contender{{Name: "conv.Mod", Took: ours[rank]}, {Name: "a plain Go loop", Took: control[rank]}}
		}}
	}
	return []Case{first("best", 0), first("median", latencyRuns/2), wait("best", 0), wait("median", latencyRuns/2)}
}

func init() {
	if os.Getenv(firstCallVariable) != "" {
		timeFirstCall()
	}
	register(Suite{
		Order: 13, Name: "latency", Title: "First calls and garbage collection", Cases: latencyCases(),
		Method: "The best and the median of seven runs. A first call runs in a new process and builds its tables and scratch. " +
			"On a virtual machine, each huge page that the host has yet to supply adds milliseconds. The wait is the longest " +
			"that any collection, one every 50 ms, took to stop the world during a product of the largest size. A plain loop " +
			"that runs as long shows the machine's own share.",
	})
}
