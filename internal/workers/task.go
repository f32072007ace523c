package workers

// Tasks is numbered pieces of work that may run in any order.
type Tasks interface{ Do(task int) }

// Run is Each without a closure, so on one goroutine it does not allocate.
func Run[T Tasks](goroutines, tasks int, t T) {
	if min(goroutines, tasks) > 1 {
		share(goroutines, tasks, t)
		return
	}
	for task := range tasks {
		t.Do(task)
	}
}

func share[T Tasks](goroutines, tasks int, t T) { Each(goroutines, tasks, t.Do) }
