package bigmul

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/workers"
)

// regroup writes a number of limbs with srcWidth bits as limbs of dstWidth bits.
// Limbs past the end of src are zero.
func regroup[T backend.Word](dst []T, dstWidth int, src []T, srcWidth, goroutines int) {
	if goroutines > 1 {
		workers.Ranges(goroutines, len(dst), workers.Step, func(lo, hi int) { regroupFrom(dst[:hi], lo, dstWidth, src, srcWidth) })
	} else {
		regroupFrom(dst, 0, dstWidth, src, srcWidth)
	}
}

func regroupFrom[T backend.Word](dst []T, lo, dstWidth int, src []T, srcWidth int) {
	mask, first := ^T(0)>>(backend.Bits[T]()-dstWidth), int64(lo)*int64(dstWidth)
	// The next bit to read is bit used of src[at].
	at, used := int(first/int64(srcWidth)), int(first%int64(srcWidth))
	for k := lo; k < len(dst); k++ {
		var limb T
		if at < len(src) {
			limb = src[at] >> (used & 63)
		}
		for used += dstWidth; used >= srcWidth; {
			at, used = at+1, used-srcWidth
			if at < len(src) && used > 0 {
				limb |= src[at] << ((dstWidth - used) & 63)
			}
		}
		dst[k] = limb & mask
	}
}
