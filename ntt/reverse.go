package ntt

import (
	"fmt"

	"github.com/butterfly/butterfly/internal/bitrev"
	"github.com/butterfly/butterfly/montgomery"
)

// BitReverse swaps a[i] with a[rev(i)], which takes a spectrum to natural order
// and back, in O(n) time. It panics unless len(a) is zero or a power of two.
func BitReverse[T montgomery.Word](a []T) {
	if n := len(a); n&(n-1) != 0 {
		panic(fmt.Sprintf("ntt: BitReverse was given %d values, which is not a power of two", n))
	}
	bitrev.Permute(a)
}
