package kernels

import (
	"fmt"

	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/montgomery"
)

// Index is a type that a table of indices can have.
type Index interface {
	int | int32 | uint32 | uint64
}

// Permute sets dst[i] = src[index[i]], as an automorphism does to a spectrum.
// Indices may repeat, src may have any length, and dst may overlap src. It panics
// unless dst and index have one length. It also panics at an index outside src,
// with only some of dst written; no table makes it touch other memory.
//
// It is Go on every back end, as x86's gathers measure slower and NEON has none.
func Permute[T montgomery.Word, I Index](dst, src []T, index []I) {
	var c copies[T]
	src = gatherSource(&c, dst, src, len(index))
	i := 0
	for ; i+4 <= len(index); i += 4 {
		to, from := dst[i:i+4:i+4], index[i:i+4:i+4]
		to[0], to[1], to[2], to[3] = src[from[0]], src[from[1]], src[from[2]], src[from[3]]
	}
	for ; i < len(index); i++ {
		dst[i] = src[index[i]]
	}
	c.release()
}

// PermuteAddLazy adds src[index[i]] to dst[i] without reducing, and is otherwise
// like [Permute].
func PermuteAddLazy[T montgomery.Word, I Index](dst, src []T, index []I) {
	var c copies[T]
	src = gatherSource(&c, dst, src, len(index))
	i := 0
	for ; i+4 <= len(index); i += 4 {
		to, from := dst[i:i+4:i+4], index[i:i+4:i+4]
		to[0], to[1], to[2], to[3] = to[0]+src[from[0]], to[1]+src[from[1]], to[2]+src[from[2]], to[3]+src[from[3]]
	}
	for ; i < len(index); i++ {
		dst[i] += src[index[i]]
	}
	c.release()
}

// gatherSource returns src, or a copy if writing dst would spoil it.
func gatherSource[T montgomery.Word](c *copies[T], dst, src []T, indices int) []T {
	if len(dst) != indices {
		panic(fmt.Sprintf("kernels: %d indices for %d values", indices, len(dst)))
	}
	if overlap.Any(dst, src) {
		return c.clone(src)
	}
	return src
}
