package cpubench

import (
	"fmt"
	"strconv"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/fft"
	"github.com/butterfly/butterfly/internal/intmath"
)

// Workload is one operation to time, at any size n.
type Workload struct {
	// Title says what one call does.
	Title string

	name    string
	modulus string // empty for floats
	sizes   []int  // the defaults, from the L1 cache up
	serial  bool   // it never uses more than one goroutine
	// bytesPerTerm times n is the size of the inputs and the output.
	bytesPerTerm int
	// butterflies counts those of the radix-2 textbook method, whatever the code does.
	butterflies func(n int) int64
	// setUp makes the data, which the back ends share.
	setUp func(n, threads int) prepareFunc
}

// A prepareFunc checks the result of a back end against arithmetic that shares no
// code with the library, and returns the call to time.
type prepareFunc func(dispatch.Backend) (call func(), err error)

// String returns the name of the workload.
func (w *Workload) String() string { return w.name }

// The usual prime has no transform past 2^23. The others reach [MaxSize].
const (
	usualPrime = 998244353
	prime32    = 7<<26 + 1
	prime50    = 1<<50 - 7<<26 + 1
	prime64    = 1<<64 - 1<<32 + 1
	prime254   = "21888242871839275222246405745257275088548364400416034343698204186575808495617"
)

// Workloads lists them all. A name never changes its meaning, as stored reports hold it.
var Workloads = []*Workload{butterflies, ntt32, ntt50, ntt64, ntt256, product, fft64, fft32}

var (
	butterflies = &Workload{
		name: "butterfly", Title: "n Montgomery butterflies modulo 998244353, on one thread", modulus: decimal(usualPrime),
		sizes: []int{1 << 10, 1 << 14, 1 << 18, 1 << 22}, serial: true, bytesPerTerm: 12,
		butterflies: func(n int) int64 { return int64(n) }, setUp: setUpButterfly,
	}
	ntt32 = &Workload{
		name: "ntt32", Title: "NTT of n 32-bit words modulo 469762049", modulus: decimal(prime32),
		sizes: []int{1 << 10, 1 << 14, 1 << 18, 1 << 23}, bytesPerTerm: 4,
		butterflies: transformButterflies, setUp: setUpNTT[uint32](prime32),
	}
	ntt50 = &Workload{
		name: "ntt50", Title: "NTT of n 64-bit words modulo a 50-bit prime", modulus: decimal(prime50),
		sizes: []int{1 << 10, 1 << 14, 1 << 18}, bytesPerTerm: 8,
		butterflies: transformButterflies, setUp: setUpNTT[uint64](prime50),
	}
	ntt64 = &Workload{
		name: "ntt64", Title: "NTT of n 64-bit words modulo 2^64-2^32+1", modulus: decimal(prime64),
		sizes: []int{1 << 10, 1 << 14, 1 << 18, 1 << 22}, bytesPerTerm: 8,
		butterflies: transformButterflies, setUp: setUpNTT[uint64](prime64),
	}
	product = &Workload{
		name: "product", Title: "convolution of n by n terms modulo 998244353", modulus: decimal(usualPrime),
		sizes: []int{1 << 10, 1 << 14, 1 << 19, 1 << 21}, bytesPerTerm: 16,
		butterflies: func(n int) int64 { return 3 * transformButterflies(2*n) }, setUp: setUpProduct,
	}
	fft64 = &Workload{
		name: "fft", Title: "FFT of n complex128 values",
		sizes: []int{1 << 10, 1 << 14, 1 << 18, 1 << 21}, bytesPerTerm: 16,
		butterflies: transformButterflies, setUp: setUpFFT(fft.NewWith, float64s),
	}
	fft32 = &Workload{
		name: "fft32", Title: "FFT of n complex64 values",
		sizes: []int{1 << 10, 1 << 14, 1 << 18}, bytesPerTerm: 8,
		butterflies: transformButterflies, setUp: setUpFFT(fft.New32, float32s),
	}
	ntt256 = &Workload{
		name: "ntt256", Title: "NTT of n 256-bit elements of BN254's scalar field", modulus: prime254,
		sizes: []int{1 << 8, 1 << 12, 1 << 16}, bytesPerTerm: 32,
		butterflies: transformButterflies, setUp: setUpWideNTT,
	}
)

func decimal(x uint64) string { return strconv.FormatUint(x, 10) }

func transformButterflies(n int) int64 { return int64(n/2) * int64(intmath.Log2(n)) }

func wrongTerm(i int) error { return fmt.Errorf("%w in term %d", ErrWrongResult, i) }
