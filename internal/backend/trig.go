package backend

// TrigKernels holds what the cosine and sine transforms need besides a Fourier
// transform. Strides count terms. No output overlaps an input, unless its
// comment allows that.
type TrigKernels struct {
	Lanes int
	// Multiply sets a matrix dst of rows × width to a·b, where a is rows × depth
	// and contiguous. The width is a multiple of Lanes. If it is 1, 2 or 4 times
	// Lanes, or up to ShortRow with one lane, and equals depth and dstStride, dst may be a.
	Multiply func(dst, a, b []float64, rows, depth, width, dstStride, bStride int)
	// Transpose turns the rows of src into the columns of dst. Both counts are
	// multiples of Lanes.
	Transpose func(dst, src []float64, rows, columns, dstStride, srcStride int)
	// Split multiplies z[k] by twiddles[k], unless there are none. It sets lo[k] to re
	// times the real part, and term k from the end of hi to im times the imaginary
	// part. The length of z, lo and hi is a multiple of Lanes.
	Split func(z, twiddles []complex128, lo, hi []float64, re, im float64)
	// Join sets z from those terms of lo and hi instead, with the same factors.
	Join func(z, twiddles []complex128, lo, hi []float64, re, im float64)
	// Mirror is Split for a z whose real and imaginary parts are both x.
	Mirror func(x, lo, hi []float64, re, im float64)
	// Exchange swaps the imaginary parts of lo[k] and of term k from the end of hi.
	// It multiplies all real parts by re, and all imaginary ones by im. Both have
	// one length, a multiple of Lanes.
	Exchange func(lo, hi []complex128, re, im float64)
}

// ShortRow is the most terms that Multiply holds in scalar registers.
const ShortRow = 8
