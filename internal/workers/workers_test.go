package workers_test

import (
	"errors"
	"fmt"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/butterfly/butterfly/internal/workers"
)

func TestRangesCoverEverythingOnce(t *testing.T) {
	for _, goroutines := range []int{1, 3, 64} {
		for _, n := range []int{0, 1, 63, 64, 1000} {
			visits := make([]int, n)
			workers.Ranges(goroutines, n, 8, func(lo, hi int) {
				if lo%8 != 0 {
					t.Errorf("a range starts at %d", lo)
				}
				for i := lo; i < hi; i++ {
					visits[i]++
				}
			})
			if !slices.Equal(visits, slices.Repeat([]int{1}, n)) {
				t.Errorf("%d goroutines made the visits %v", goroutines, visits)
			}
		}
	}
}

func TestPanicsReachTheCallerAfterAllWorkersEnd(t *testing.T) {
	const tasks = 1 << 30
	failure := errors.New("failure")
	var running, started atomic.Int64
	defer func() {
		if v := recover(); v != failure || running.Load() != 0 || started.Load() == tasks { //nolint:errorlint // the very value
			t.Errorf("recovered %v, with %d tasks running and %d started", v, running.Load(), started.Load())
		}
	}()
	workers.Each(4, tasks, func(task int) {
		started.Add(1)
		running.Add(1)
		defer running.Add(-1)
		workers.Each(2, 2, func(inner int) {
			if task == 20 && inner == 1 {
				panic(failure)
			}
		})
	})
}

func ExampleDivide() {
	fmt.Println(workers.Divide(8, 100))
	fmt.Println(workers.Divide(8, 5))
	fmt.Println(workers.Divide(8, 1))
	// Output:
	// 8 1
	// 2 4
	// 1 8
}

func ExampleEach() {
	var sum atomic.Int64
	workers.Each(4, 100, func(task int) { sum.Add(int64(task)) })
	fmt.Println(sum.Load())
	// Output: 4950
}
