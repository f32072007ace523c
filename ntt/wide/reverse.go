package wide

import (
	"fmt"

	"github.com/butterfly/butterfly/internal/bitrev"
)

// BitReverse swaps a[i] with a[rev(i)], which takes a spectrum to natural order
// and back, in O(n) time. It panics unless len(a) is zero or a power of two.
func BitReverse[E ~[4]uint64](a []E) {
	if n := len(a); n&(n-1) != 0 {
		panic(fmt.Sprintf("wide: BitReverse was given %d values, which is not a power of two", n))
	}
	bitrev.Permute(elements(a))
}
