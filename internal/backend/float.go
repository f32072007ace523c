package backend

import "math/bits"

// FloatKernels holds the kernels of the floating-point convolutions.
//
// Their transforms work on cells. A cell is Lanes complex numbers, stored as their
// real parts and then their imaginary parts, so that arithmetic needs no
// shuffles. Slices of cells have type []Complex all the same, and every
// length, stride and step counts elements of the slice that it refers to.
//
// Unless a kernel says otherwise, the length of its first slice is a multiple of
// Lanes, the other slices are at least as long, and they overlap only if equal.
type FloatKernels[F Real] struct {
	Lanes int

	// Split[i] multiplies row j of a node by its twiddle and then takes the DFT
	// of Radices[i] terms down each column. Merge undoes it, but for a factor
	// of the radix.
	Split, Merge [len(Radices)]FloatPass[F]
	// Product reads cell i as a polynomial and sets it to scale·a·b modulo
	// x^Lanes - c[i].
	Product func(dst, a, b, c []Complex[F], scale F)

	// Unzip turns numbers into cells, and Zip turns them back.
	Unzip, Zip func(dst, src []Complex[F])
	// Move copies count vectors, from src[i·srcStep] to dst[i·dstStep].
	Move func(dst, src []F, dstStep, srcStep, count int)

	// Mul multiplies numbers term by term.
	Mul func(dst, a, b []Complex[F])

	// Filter adds Σ taps[j]·signal[k+len(taps)-1-j] to dst[k], and allows no overlap.
	Filter        func(dst, signal, taps []F)
	ComplexFilter func(dst, signal, taps []Complex[F])
	// Norm returns the sum of the absolute values.
	Norm func(a []F) F
}

// FloatPass works in place on cells. A node is as many rows as the radix, stride
// apart, of which the pass changes the first width elements. The nodes follow
// each other, and take their twiddles from w in turn, one for every row but the first.
type FloatPass[F Real] func(a, w []Complex[F], stride, width, nodes int)

// Radices lists the numbers of rows that a FloatPass can have.
var Radices = [...]int{2, 3, 4, 5, 7, 8}

// Vectors returns n/Lanes for n ≥ 0, without a division.
func (k *FloatKernels[F]) Vectors(n int) int { return n >> bits.TrailingZeros(uint(k.Lanes)) }
