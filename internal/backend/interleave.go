package backend

// MaxInterleaved is the most columns that InterleaveKernels take.
const MaxInterleaved = 8

// InterleaveKernels copy the words of a row-major matrix to where vectors fit
// them, and back. Their two slices do not overlap.
type InterleaveKernels[T Word] struct {
	Lanes int
	// Separate fills columns that start stride words apart, and Interleave undoes
	// that. The number of rows is a multiple of 2·Lanes. The index is the number of
	// columns, from 2. They may be nil where Lanes and 4 both divide it.
	Separate, Interleave [MaxInterleaved + 1]func(matrix, columns []T, stride int)
	// CopyRows copies the first width words of each row in turn, a multiple of Lanes.
	// That may exceed dstStride, so that each row overwrites the excess of the last.
	CopyRows func(dst, src []T, dstStride, srcStride, width, rows int)
}
