package backend

import "math/bits"

// FloatKernels holds the kernels of the floating-point transforms.
//
// Transforms work on cells. A cell is Lanes complex numbers, stored as their
// real parts and then their imaginary parts, so that arithmetic needs no
// shuffles. Slices of cells have type []complex128 all the same, and every
// length, stride and step counts elements of the slice that it refers to.
//
// Unless a kernel says otherwise, the length of its first slice is a multiple of
// Lanes, the other slices are at least as long, and they overlap only if equal.
type FloatKernels struct {
	Lanes int

	// Split[i] multiplies row j of a node by its twiddle and then takes the DFT
	// of Radices[i] terms down each column. Merge undoes it, but for a factor
	// of the radix.
	Split, Merge [len(Radices)]FloatPass
	// Product reads cell i as a polynomial and sets it to scale·a·b modulo
	// x^Lanes - c[i].
	Product func(dst, a, b, c []complex128, scale float64)

	// Gather turns a matrix, with a row for each place, into columns of cells.
	// Row r has width numbers from a[r·stride], and its cell i goes to
	// cells[i·step + places[r]·Lanes].
	Gather func(cells, a []complex128, places []int, stride, step, width int)
	// Scatter undoes Gather, and multiplies by scale.
	Scatter func(a, cells []complex128, places []int, stride, step, width int, scale float64)
	// Twist multiplies cell i of src by cell i of fine and by coarse[i]. It then
	// transposes each square of Lanes cells, and writes square s at dst[s·step].
	// The length of coarse, a multiple of Lanes, counts the cells.
	Twist [Directions]func(dst, src, fine, coarse []complex128, step int)
	// Move copies count vectors, from src[i·srcStep] to dst[i·dstStep].
	Move func(dst, src []float64, dstStep, srcStep, count int)

	// Mul multiplies term by term.
	Mul func(dst, a, b []complex128)
	// Untangle pairs x = lo[i] with y, the conjugate of hi[len(hi)-1-i]. It writes
	// y + t[i]·(x-y) and the conjugate of x - t[i]·(x-y) to the same indices of
	// dstLo and dstHi. The four slices have one length.
	Untangle [Directions]func(dstLo, dstHi, lo, hi, t []complex128)

	// Filter adds Σ taps[j]·signal[k+len(taps)-1-j] to dst[k], and allows no overlap.
	Filter        func(dst, signal, taps []float64)
	ComplexFilter func(dst, signal, taps []complex128)
	// Norm returns the sum of the absolute values.
	Norm func(a []float64) float64
}

// FloatPass works in place on cells. A node is as many rows as the radix, stride
// apart, of which the pass changes the first width elements. There are
// trees·nodes nodes, one after the other. The nodes of each tree take their
// twiddles from w in turn, one for every row but the first.
type FloatPass func(a, w []complex128, stride, width, nodes, trees int)

// Radices lists the numbers of rows that a FloatPass can have.
var Radices = [...]int{2, 3, 4, 5, 7, 8}

// Direction is the sign of a floating-point transform.
type Direction int

// A kernel for the Inverse direction conjugates its twiddles.
const (
	Forward Direction = iota
	Inverse
	Directions // their number
)

// OddRoots holds exp(2πik/r) at [r][k-1], for the odd radices and k up to r/2.
var OddRoots = [...][3]complex128{
	3: {-0.5 + 0.86602540378443864676i},
	5: {0.30901699437494742410 + 0.95105651629515357212i, -0.80901699437494742410 + 0.58778525229247312917i},
	7: {
		0.62348980185873353053 + 0.78183148246802980871i,
		-0.22252093395631440429 + 0.97492791218182360702i,
		-0.90096886790241912624 + 0.43388373911755812048i,
	},
}

// Vectors returns n/Lanes for n ≥ 0, without a division.
func (k *FloatKernels) Vectors(n int) int { return n >> bits.TrailingZeros(uint(k.Lanes)) }
