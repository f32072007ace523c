package nat

import (
	"math/big"
	"unsafe"

	"github.com/butterfly/butterfly/asm"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/domain"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/purego"
)

var columnKernels = domain.Load(asm.Columns, purego.Columns())

// A group of words has just the bits of a group of limbs.
const (
	groupLimbs = backend.Columns
	groupWords = groupLimbs * backend.LimbBits / 64
	limbMask   = 1<<backend.LimbBits - 1
)

// bySchoolbook multiplies words of 64 bits by the vector kernel, a group of columns
// at a time. The short operand has at most backend.MaxColumnLimbs limbs.
func (m Multiplier) bySchoolbook(product, long, short []big.Word) {
	n, k := limbCount(len(long), backend.LimbBits), intmath.RoundUp(limbCount(len(short), backend.LimbBits), 2)
	// a has a group of zeros on either side, for the columns that b overhangs.
	lenA, lenB := intmath.RoundUp(n, groupLimbs)+2*groupLimbs, intmath.RoundUp(k, groupLimbs)
	buffer := scratch.Get[uint64](lenA + lenB + 2*groupLimbs)
	a, b := buffer.Data[:lenA], buffer.Data[lenA:][:lenB]
	sums := (*backend.ColumnSums)(unsafe.Pointer((*[2 * groupLimbs]uint64)(buffer.Data[lenA+lenB:])))
	*(*[groupLimbs]uint64)(a), *(*[groupLimbs]uint64)(a[lenA-groupLimbs:]) = [groupLimbs]uint64{}, [groupLimbs]uint64{}
	unpack(a[groupLimbs:], as[uint64](long))
	limbs := buffer.Data[groupLimbs : lenA+lenB]
	if overlap.Same(long, short) {
		limbs = limbs[:lenB]
		b = limbs
	} else {
		unpack(b, as[uint64](short))
	}
	kernels := columnKernels.On(m.Set)[0]
	if kernels.Enter != nil {
		kernels.Enter(limbs)
	}

	dst, carry := as[uint64](product), int64(0)
	for column := 0; len(dst) > 0; column += groupLimbs {
		hi := min(column+groupLimbs, k)
		lo := min(max(column-n+1, 0)&^1, hi)
		kernels.Sum(sums, a[groupLimbs+column-hi+1:][:hi-lo+groupLimbs-1], b[lo:hi])
		if len(dst) < groupWords {
			var last [groupWords]uint64
			packGroup(&last, sums, carry)
			copy(dst, last[:])
			break
		}
		carry, dst = packGroup((*[groupWords]uint64)(dst), sums, carry), dst[groupWords:]
	}
	buffer.Release()
}

// unpack cuts words into whole groups of limbs.
func unpack(limbs, words []uint64) {
	for ; len(words) >= groupWords; limbs, words = limbs[groupLimbs:], words[groupWords:] {
		unpackGroup((*[groupLimbs]uint64)(limbs), (*[groupWords]uint64)(words))
	}
	if len(words) > 0 {
		var last [groupWords]uint64
		copy(last[:], words)
		unpackGroup((*[groupLimbs]uint64)(limbs), &last)
	}
}

// These two are written out so that every shift is by a constant.

func unpackGroup(l *[groupLimbs]uint64, w *[groupWords]uint64) {
	l[0] = w[0] & limbMask
	l[1] = (w[0]>>52 | w[1]<<12) & limbMask
	l[2] = (w[1]>>40 | w[2]<<24) & limbMask
	l[3] = (w[2]>>28 | w[3]<<36) & limbMask
	l[4] = (w[3]>>16 | w[4]<<48) & limbMask
	l[5] = w[4] >> 4 & limbMask
	l[6] = (w[4]>>56 | w[5]<<8) & limbMask
	l[7] = (w[5]>>44 | w[6]<<20) & limbMask
	l[8] = (w[6]>>32 | w[7]<<32) & limbMask
	l[9] = (w[7]>>20 | w[8]<<44) & limbMask
	l[10] = w[8] >> 8 & limbMask
	l[11] = (w[8]>>60 | w[9]<<4) & limbMask
	l[12] = (w[9]>>48 | w[10]<<16) & limbMask
	l[13] = (w[10]>>36 | w[11]<<28) & limbMask
	l[14] = (w[11]>>24 | w[12]<<40) & limbMask
	l[15] = w[12] >> 12
}

// packGroup adds up the columns and a carry, and returns the next carry.
func packGroup(w *[groupWords]uint64, sums *backend.ColumnSums, carry int64) int64 {
	var high int64
	limb := func(i int) uint64 {
		total := sums.Low[i] + high + carry
		carry, high = total>>backend.LimbBits, sums.High[i]
		return uint64(total) & limbMask
	}
	x, y := limb(0), limb(1)
	w[0], x = x|y<<52, limb(2)
	w[1], y = y>>12|x<<40, limb(3)
	w[2], x = x>>24|y<<28, limb(4)
	w[3], y = y>>36|x<<16, x>>48|limb(5)<<4
	x = limb(6)
	w[4], y = y|x<<56, limb(7)
	w[5], x = x>>8|y<<44, limb(8)
	w[6], y = y>>20|x<<32, limb(9)
	w[7], x = x>>32|y<<20, y>>44|limb(10)<<8
	y = limb(11)
	w[8], x = x|y<<60, limb(12)
	w[9], y = y>>4|x<<48, limb(13)
	w[10], x = x>>16|y<<36, limb(14)
	w[11], y = y>>28|x<<24, limb(15)
	w[12] = x>>40 | y<<12
	return carry + high
}
