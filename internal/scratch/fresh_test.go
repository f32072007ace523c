package scratch_test

import (
	"runtime"
	"slices"
	"testing"

	"github.com/butterfly/butterfly/internal/scratch"
)

func TestFreshSlicesAreZeroAndApart(t *testing.T) {
	var all [][]uint32
	for i, n := range []int{0, 1, 1<<18 - 1, 1 << 18, 1 << 19, 1<<19 + 1, 1 << 19} {
		runtime.GC()
		s := scratch.Fresh[uint32](n)
		if len(s) != n || cap(s) != n || slices.ContainsFunc(s, func(x uint32) bool { return x != 0 }) {
			t.Fatalf("%d zeros came with length %d and capacity %d, or not as zeros", n, len(s), cap(s))
		}
		for j := range s {
			s[j] = uint32(i)
		}
		all = append(all, s)
	}
	for i, s := range all {
		if slices.ContainsFunc(s, func(x uint32) bool { return x != uint32(i) }) {
			t.Errorf("slice %d was overwritten", i)
		}
	}
}
