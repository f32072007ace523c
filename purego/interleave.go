package purego

import "github.com/butterfly/butterfly/internal/backend"

// Interleave returns the kernels that take narrow matrices apart.
func Interleave[T backend.Word]() []*backend.InterleaveKernels[T] {
	k := &backend.InterleaveKernels[T]{Lanes: 1, CopyRows: copyWordRows[T]}
	for width := 2; width <= backend.MaxInterleaved; width++ {
		k.Separate[width] = func(matrix, columns []T, stride int) {
			for c := range width {
				column := columns[c*stride:][:len(matrix)/width]
				for i := range column {
					column[i] = matrix[i*width+c]
				}
			}
		}
		k.Interleave[width] = func(matrix, columns []T, stride int) {
			for c := range width {
				for i, x := range columns[c*stride:][:len(matrix)/width] {
					matrix[i*width+c] = x
				}
			}
		}
	}
	return []*backend.InterleaveKernels[T]{k}
}

func copyWordRows[T backend.Word](dst, src []T, dstStride, srcStride, width, rows int) {
	for i := range rows {
		copy(dst[i*dstStride:][:width], src[i*srcStride:])
	}
}
