package backend

import "math/bits"

// FourierKernels holds the kernels of the Fourier transforms. They work on
// complex numbers as callers store them, Lanes to a vector, so the first pass can
// read a caller's slice and the last can write it.
//
// Arrays of kernels are indexed by length or radix, and have gaps. Those with one
// lane must have Pass and Twiddled for 2, 3, 5, 7, 11 and 13. All have what is
// not in such an array, except that only the widest need Twist and the dense
// kernels. The rest are speed-ups.
//
// Strides count elements of the slice that they refer to. A width is at least
// Lanes. Where Lanes does not divide it, the last vector starts early and repeats
// a few columns. Slices do not overlap unless a kernel allows it.
type FourierKernels[F Real] struct {
	// Registers is how many vectors a kernel can hold before it spills.
	Lanes, Registers int

	// Lines[n] transforms lines of n terms, one in each lane, so Lanes divides
	// their count. It takes no table, and dst may be src.
	Lines [MaxRadix + 1]Lines[F]
	// Short[s] transforms lines of n = 2^s terms, one at a time, with the table
	// of Turn for the radix ShortRadix(n). dst may be src.
	Short [maxShort + 1]Lines[F]
	// FromReal and FromRealShort are those two from n reals to the first n/2+1
	// terms of their spectra, for a Scale of 1. ToReal and ToRealShort undo them if
	// it is 2/n, and ignore the imaginary parts that symmetry makes zero. The short
	// ones take the table for n/2 complex terms, then n/4 twiddles for Untangle.
	FromReal, ToReal           [MaxRadix + 1]Lines[F]
	FromRealShort, ToRealShort [maxShort + 1]Lines[F]
	// Dense, FromRealDense and ToRealDense are those three for any n ≤ MaxDense, as
	// products with a matrix. For either direction, Table[(j-1)·Row + k] is
	// exp(-2πi·jk/n), unscaled, for j up to n/2, and half that if 2j = n. In assembly
	// the first needs n/2 ≥ Lanes, and the others twice that.
	Dense, FromRealDense, ToRealDense Lines[F]

	// Pass[r] takes the DFT down each column of each group of r rows, unscaled.
	// It works in place if dst is src, their strides agree and Lanes divides the width.
	Pass [MaxRadix + 1]FourierPass[F]
	// Twiddled[r] then multiplies the first row by Scale, and row k by
	// Table[group·TableGroup + k-1].
	Twiddled [MaxRadix + 1]FourierPass[F]
	// Prime is Pass for one group of an odd number of rows r ≤ MaxPrime, times
	// Scale. With h = r/2, Table[(k-1)·h + j-1] is Scale·exp(2πi·jk/r).
	Prime func(dst, src []Complex[F], t *Twiddles[F], dstRow, srcRow, width, half int)
	// Turn[r], for r ≥ Lanes, reads src as r rows of a width. It is Twiddled with
	// a twiddle for every term, and writes row k of column c at dst[c·r + k]. The
	// table has a vector for each row but the first, for each vector of columns.
	Turn [MaxRadix + 1]func(dst, src []Complex[F], t *Twiddles[F], width int)

	// FromRealTurn[r] is Turn for an odd r and real rows, whose first r/2+1 ≥ Lanes
	// results it keeps. ToRealTurn undoes it, but for a factor of r/2.
	FromRealTurn, ToRealTurn [MaxRadix + 1]RealTurn[F]
	// Mirror reverses and conjugates one vector for each row i, from
	// src[first + i·srcRow] to dst[i·dstRow]. srcRow may be negative.
	Mirror func(dst, src []Complex[F], dstRow, first, srcRow, rows int)

	// Copy sets dst[r·dstRow + c] to src[r·srcRow + c]. It may prefetch what lies so
	// far ahead of each, since hardware does not follow a stride from page to page.
	Copy func(dst, src []Complex[F], dstRow, srcRow, rows, width, dstAhead, srcAhead int)
	// Transpose sets dst[c·dstRow + r] to src[r·srcRow + c]. Lanes divides rows
	// and columns.
	Transpose func(dst, src []Complex[F], dstRow, srcRow, rows, columns int)
	// Twist is Transpose for len(coarse) rows and TwistColumns columns, which it
	// first multiplies by coarse[r] and by fine[r·TwistColumns + c]. It may
	// prefetch as many terms from the start of next, whatever its length.
	Twist [Directions]func(dst, src, fine, coarse, next []Complex[F], dstRow, srcRow int)
	// Untangle pairs x = src[i] with y, the conjugate of src[len(src)-1-i], for each
	// index of t, whose length Lanes divides. It writes y + t[i]·(x-y) and the
	// conjugate of x - t[i]·(x-y) to the same places of dst. That may be src, if the
	// two ends meet only in their last vectors.
	Untangle [Directions]func(dst, src, t []Complex[F])
}

// Twiddles is what a kernel needs for one length and direction.
type Twiddles[F Real] struct {
	// Sign is 1-i for the forward DFT, and -1+i for the inverse.
	Sign Complex[F]
	// Scale multiplies the results. The table has been multiplied by it.
	Scale F
	// Table, like every slice of twiddles, has one more element that may be read.
	Table []Complex[F]
	DenseSize
}

// DenseSize gives the dense kernels their length n.
type DenseSize struct {
	// Lower is n/2 rounded down, and Upper the rest.
	Lower, Upper int
	// Row is Lower+1, rounded up to a multiple of Lanes.
	Row int
}

// Lines transforms count lines that follow each other, and multiplies them by
// Scale. Its slices hold reals, or the parts of complex numbers.
type Lines[F Real] func(dst, src []F, t *Twiddles[F], count int)

// RealTurn works on a width of at least 2·Lanes columns, in rows of reals at a
// stride. Result k ≥ 1 of column c has the twiddle w[(k-1)·row + c].
type RealTurn[F Real] func(turned []Complex[F], reals []F, w []Complex[F], row, width int)

// FourierPass transforms the columns of groups of rows.
type FourierPass[F Real] func(dst, src []Complex[F], t *Twiddles[F], l *Layout, groups int)

// Layout places column c of row j of group g at dst[g·DstGroup + j·DstRow + c],
// and likewise in src.
type Layout struct {
	DstRow, SrcRow, Width          int
	DstGroup, SrcGroup, TableGroup int
}

const (
	// MaxRadix bounds the straight-line passes.
	MaxRadix = 32
	// MaxPrime bounds the pass that loops.
	MaxPrime = 127
	// MaxDense bounds the lines that are products with a matrix.
	MaxDense = 127
	maxShort = 9
	// TwistColumns is a multiple of every number of lanes.
	TwistColumns = 8
)

// ShortRadix returns the power of two that is √n, or next below it.
func ShortRadix(n int) int { return 1 << (bits.TrailingZeros(uint(n)) / 2) }
