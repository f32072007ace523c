package backend

// MaxInterleaved is the most columns that InterleaveKernels take.
const MaxInterleaved = 8

// InterleaveKernels move words between a narrow row-major matrix and its columns,
// which start stride words apart. The arrays are indexed by the number of
// columns, from 2. The number of rows is a multiple of 2·Lanes, and the two
// slices do not overlap.
type InterleaveKernels[T Word] struct {
	Lanes int
	// Separate fills the columns from the matrix, and Interleave undoes that.
	Separate, Interleave [MaxInterleaved + 1]func(matrix, columns []T, stride int)
}
