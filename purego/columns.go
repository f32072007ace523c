package purego

import (
	"math/bits"

	"github.com/butterfly/butterfly/internal/backend"
)

// Columns returns the kernels of the schoolbook product of integers.
func Columns() []*backend.ColumnKernels { return []*backend.ColumnKernels{{Sum: sumColumns}} }

func sumColumns(dst *backend.ColumnSums, a, b []uint64) {
	const spare = 64 - backend.LimbBits
	for i := range backend.Columns {
		var low, high uint64
		for j, limb := range b {
			hi, lo := bits.Mul64(limb<<spare, a[i+len(b)-1-j])
			low, high = low+lo>>spare, high+hi
		}
		dst.Low[i], dst.High[i] = int64(low), int64(high)
	}
}
