package workers_test

import (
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

func ExampleEach() {
	var sum atomic.Int64
	workers.Each(4, 100, func(task int) { sum.Add(int64(task)) })
	fmt.Println(sum.Load())
	// Output: 4950
}
