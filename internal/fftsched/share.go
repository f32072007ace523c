package fftsched

import "github.com/butterfly/butterfly/internal/workers"

// share is the least number of complex numbers that are worth a goroutine.
const share = 1 << 16

// tasksEach is how many tasks a goroutine needs for all to finish together.
const tasksEach = 4

// Goroutines returns how many to use on so many complex numbers, under a limit
// as workers.Count takes it.
func Goroutines(limit, numbers int) int { return workers.Count(limit, numbers/share) }

// Divide is Goroutines for tasks of a size that can use goroutines themselves.
// Those either take whole tasks, or all help with each. It returns how many take
// tasks, and the limit within one.
func Divide(limit, tasks, size int) (goroutines, within int) {
	goroutines = workers.Count(limit, int(int64(tasks)*int64(size)/share))
	if tasks < tasksEach*goroutines && size/share >= min(tasks, goroutines) {
		return 1, limit
	}
	return goroutines, 1
}

// Run is workers.Run for tasks whose memory interleaves. It hands them out in
// ranges, so that one core does not prefetch what another is about to write.
func Run[T workers.Tasks](goroutines, tasks int, t T) {
	if goroutines > 1 {
		inRanges(goroutines, tasks, t)
	} else {
		workers.Run(1, tasks, t)
	}
}

// inRanges has the closure, so that only this path allocates.
func inRanges[T workers.Tasks](goroutines, tasks int, t T) {
	workers.Ranges(goroutines, tasks, 1, func(lo, hi int) {
		for task := lo; task < hi; task++ {
			t.Do(task)
		}
	})
}

type taskFunc func(task int)

// Do calls the function.
func (f taskFunc) Do(task int) { f(task) }
