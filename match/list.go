package match

import (
	"math/bits"

	"github.com/butterfly/butterfly/internal/workers"
)

// push is append, but can be preempted while it copies a long list.
func push(list []int, offset int) []int {
	if len(list) == cap(list) {
		list = reserve(list, len(list)+8)
	}
	return append(list, offset)
}

// pushLanes appends first+i for each lane i that has a bit set.
func pushLanes[S Symbol](list []int, first int, word uint64) []int {
	n := bits.OnesCount64(word)
	if n > cap(list)-len(list) {
		list = reserve(list, len(list)+8)
	}
	added := list[len(list):][:n]
	for i := range added {
		added[i], word = first+firstLane[S](word), word&(word-1)
	}
	return list[:len(list)+n]
}

// reserve returns the list with room for n more.
func reserve(list []int, n int) []int {
	if n <= cap(list)-len(list) {
		return list
	}
	grown := make([]int, len(list), len(list)+n)
	workers.Copy(grown, list)
	return grown
}
