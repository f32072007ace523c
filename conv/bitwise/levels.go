package bitwise

import (
	"math/bits"

	"github.com/butterfly/butterfly/asm"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/domain"
	"github.com/butterfly/butterfly/internal/product"
	"github.com/butterfly/butterfly/internal/vector"
	"github.com/butterfly/butterfly/internal/workers"
	"github.com/butterfly/butterfly/purego"
)

// arithmetic is the kernels that one call works with.
type arithmetic[T backend.Word] struct {
	*vector.Ops[T]
	bitwise *backend.BitwiseKernels[T]
}

var (
	classes32 = domain.Load(asm.Bitwise32, purego.Bitwise[uint32]())
	classes64 = domain.Load(asm.Bitwise64, purego.Bitwise[uint64]())
)

// fewTerms is the most that scalar code transforms sooner than vectors would, with zeros
// to fill them.
const fewTerms = 4

// newArithmetic returns the kernels for transforms of n terms, once those are padded
// to the shortest that they take.
func newArithmetic[T backend.Word](set *backend.Set, m T, n int) arithmetic[T] {
	classes := backend.ForWord[T, domain.Domain[backend.BitwiseKernels[T]]](&classes32, &classes64)
	k := classes.First(set, func(k *backend.BitwiseKernels[T]) bool {
		return bits.Len64(uint64(m)) <= k.ModulusBits && (k.Lanes == 1 || n > fewTerms)
	})
	return arithmetic[T]{product.For(set, m).Ops, k}
}

// shortest returns the least length that the kernels take.
func (r arithmetic[T]) shortest() int {
	if r.bitwise.Lanes == 1 {
		return 1
	}
	return 2 * r.bitwise.Lanes
}

// load sets dst to factor·a, for any words a.
func (r arithmetic[T]) load(dst, a []T, factor backend.Twiddle[T], goroutines int) {
	if goroutines > 1 {
		workers.Ranges(goroutines, len(dst), workers.Step, func(lo, hi int) { r.Scale(dst[lo:hi], a[lo:], factor) })
	} else {
		r.Scale(dst, a, factor)
	}
}

// transformEach transforms each run of size residues in a, which fits the cache.
func (r arithmetic[T]) transformEach(op backend.BitwiseOp, a []T, size int) {
	k, m := r.bitwise, &r.Modulus
	k.InLanes[op](a, m)
	stride := k.Lanes
	for ; 8*stride <= size; stride *= 8 {
		k.Octets[op](a, stride, stride, len(a)/(8*stride), m)
	}
	for ; stride < size; stride *= 2 {
		k.Pairs[op](a, stride, stride, len(a)/(2*stride), m)
	}
}
