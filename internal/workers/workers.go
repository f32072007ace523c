// Package workers shares work among goroutines, and keeps each step of it
// short enough for the garbage collector not to wait.
package workers

import (
	"runtime"
	"runtime/debug"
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

// Divide shares so many goroutines between independent pieces of work and the
// transforms within each. A goroutine takes two pieces or more.
func Divide(goroutines, pieces int) (across, within int) {
	across = max(min(goroutines, pieces/2), 1)
	return across, goroutines / across
}

// Each calls do for every task below tasks, on up to so many goroutines, and
// returns when all are done. If a task panics, no more are started, and the
// caller panics with the same value once the others have ended.
//
// The closure is allocated, so callers that must not allocate on one goroutine
// create it in a function that only the parallel path calls.
func Each(goroutines, tasks int, do func(task int)) {
	if min(goroutines, tasks) < 2 {
		for task := range tasks {
			do(task)
		}
		return
	}
	c := crew{tasks: int64(tasks), do: do, panicOnFault: debug.SetPanicOnFault(false)}
	debug.SetPanicOnFault(c.panicOnFault)
	// The caller only waits. The newest goroutine is next on its processor, and
	// would be left there for tens of microseconds before another took it.
	for range min(goroutines, tasks) {
		c.group.Go(c.work)
	}
	c.group.Wait()
	if c.failure != nil {
		panic(c.failure)
	}
}

// A crew is the goroutines of one call of Each.
type crew struct {
	tasks int64
	do    func(task int)
	// panicOnFault is the caller's setting, for those who read mapped files.
	panicOnFault bool

	next    atomic.Int64
	group   sync.WaitGroup
	failed  sync.Once
	failure any
}

func (c *crew) work() {
	defer func() {
		if v := recover(); v != nil {
			c.next.Store(c.tasks)
			c.failed.Do(func() { c.failure = v })
		}
	}()
	debug.SetPanicOnFault(c.panicOnFault)
	for task := c.next.Add(1) - 1; task < c.tasks; task = c.next.Add(1) - 1 {
		c.do(int(task))
	}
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
