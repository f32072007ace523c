package window_test

import (
	"fmt"
	"testing"

	"github.com/butterfly/butterfly/internal/window"
)

// Terms 5 and 6 depend on four terms of the longer input.
func ExampleTrim() {
	fmt.Println(window.Trim([]int{1, 2, 3}, []int{0, 1, 2, 3, 4, 5, 6, 7, 8}, 5, 2))
	// Output: [3 4 5 6] [1 2 3] {4 3 2 2}
}

// pairs lists the products of a window, by the indices of their factors.
func pairs(w window.Window, startA, startB int) (all [][3]int) {
	for i := range w.LenA {
		for j := range w.LenB {
			if k := i + j - w.From; 0 <= k && k < w.N {
				all = append(all, [3]int{startA + i, startB + j, k})
			}
		}
	}
	return all
}

func TestEverySmallWindow(t *testing.T) {
	for lengths := range 36 {
		full := window.Full(1+lengths/6, 1+lengths%6)
		for w := full; w.From < full.N; w.From++ {
			for w.N = 1; w.Above() >= 0; w.N++ {
				checkWindow(t, w)
			}
		}
	}
}

func checkWindow(t *testing.T, w window.Window) {
	want := pairs(w, 0, 0)
	trimmed, startA, startB := w.Trim()
	if got := pairs(trimmed, startA, startB); fmt.Sprint(got) != fmt.Sprint(want) || trimmed.Products() != float64(len(want)) {
		t.Fatalf("%v trims to %v, with the %v products %v; want %v", w, trimmed, trimmed.Products(), got, want)
	}
	usedA, usedB := map[int]bool{}, map[int]bool{}
	for _, p := range want {
		usedA[p[0]], usedB[p[1]] = true, true
	}
	if len(usedA) != trimmed.LenA || len(usedB) != trimmed.LenB {
		t.Fatalf("%v trims to %v, but uses %d and %d terms", w, trimmed, len(usedA), len(usedB))
	}
	for k := range w.Total() {
		if landing := k % w.Cycle(); landing != k && w.From <= landing && landing < w.From+w.N {
			t.Fatalf("in a cycle of %d, term %d wraps onto %v", w.Cycle(), k, w)
		}
	}
}
