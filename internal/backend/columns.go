package backend

const (
	// LimbBits is the width of the limbs of a schoolbook product of integers.
	LimbBits = 52
	// Columns is how many of its columns one call sums.
	Columns = 16
	// MaxColumnLimbs is the most products in a column.
	MaxColumnLimbs = 1 << 9
)

// ColumnSums holds Low[i] + High[i]·2^LimbBits for each column i. Each product
// adds less than 2^LimbBits in magnitude to either part.
type ColumnSums struct{ Low, High [Columns]int64 }

// ColumnKernels holds the schoolbook product of integers.
type ColumnKernels struct {
	// Enter, unless nil, turns limbs into the form that Sum reads, in which zero
	// is zero. Their number is a multiple of Columns.
	Enter func(limbs []uint64)
	// Sum sets column i to the sum of b[j]·a[i+len(b)-1-j]. len(b) is even and at
	// most MaxColumnLimbs, and len(a) is len(b)+Columns-1.
	Sum func(dst *ColumnSums, a, b []uint64)
}
