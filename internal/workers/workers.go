// Package workers shares work among goroutines, and keeps each step of it
// short enough for the garbage collector not to wait.
package workers

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Count returns how many goroutines to use for work that is worth splitting
// into so many shares, under a limit. A limit of 0 means GOMAXPROCS.
func Count(limit, shares int) int {
	if shares < 2 {
		return 1
	}
	if limit <= 0 {
		limit = runtime.GOMAXPROCS(0)
	}
	return min(limit, shares)
}

// Each calls do for every task below tasks, on up to so many goroutines, and
// returns when all are done.
//
// The closure is allocated, so callers that must not allocate on one goroutine
// create it in a function that only the parallel path calls.
func Each(goroutines, tasks int, do func(task int)) {
	var next atomic.Int64
	drain := func() {
		for task := int(next.Add(1)) - 1; task < tasks; task = int(next.Add(1)) - 1 {
			do(task)
		}
	}
	if min(goroutines, tasks) < 2 {
		drain()
		return
	}
	// The caller only waits. The newest goroutine is next on its processor, and
	// would be left there for tens of microseconds before another took it.
	var group sync.WaitGroup
	for range min(goroutines, tasks) {
		group.Go(drain)
	}
	group.Wait()
}

// Ranges splits [0, n) at multiples of grain and runs do on each range, as
// Each does.
func Ranges(goroutines, n, grain int, do func(lo, hi int)) {
	size := RangeLen(goroutines, n, grain)
	Each(goroutines, (n+size-1)/size, func(task int) { do(task*size, min(n, (task+1)*size)) })
}

// RangeLen returns the length of all but the last of the ranges of Ranges. There
// are a few per goroutine, to even out their speeds.
func RangeLen(goroutines, n, grain int) int { return (n/grain/(4*goroutines) + 1) * grain }

// Step is the most elements that one call to assembly, copy or clear should
// cover. None of those can be preempted.
const Step = 1 << 14

// Checkpoint lets the scheduler preempt the caller. A loop that calls nothing
// but assembly needs it: only the prologue of a Go function that is no leaf
// looks for a request to stop.
//
//go:noinline
func Checkpoint() { leaf() }

//go:noinline
func leaf() {}

// Copy is the built-in copy for slices that do not overlap, in steps.
func Copy[E any](dst, src []E) {
	n := min(len(dst), len(src))
	for lo := 0; lo < n; lo += Step {
		Checkpoint()
		copy(dst[lo:min(lo+Step, n)], src[lo:])
	}
}

// Reverse is Copy with the elements of src last first.
func Reverse[E any](dst, src []E) {
	dst = dst[:len(src)]
	for i, x := range src {
		dst[len(src)-1-i] = x
	}
}

// Clear is the built-in clear, in steps.
func Clear[E any](dst []E) {
	for lo := 0; lo < len(dst); lo += Step {
		Checkpoint()
		clear(dst[lo:min(lo+Step, len(dst))])
	}
}
