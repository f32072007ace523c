package cpubench

import (
	"fmt"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/intmath"
)

// Workload is one operation to time, at any size n.
type Workload struct {
	// Title says what one call does.
	Title string

	name    string
	modulus uint64 // 0 for floats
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
)

// Workloads lists them all. A name never changes its meaning, as stored reports hold it.
var Workloads = []*Workload{
	{
		name: "butterfly", Title: "n Montgomery butterflies modulo 998244353, on one thread", modulus: usualPrime,
		sizes: []int{1 << 10, 1 << 14, 1 << 18, 1 << 22}, serial: true, bytesPerTerm: 12,
		butterflies: func(n int) int64 { return int64(n) }, setUp: setUpButterfly,
	},
	{
		name: "ntt32", Title: "NTT of n 32-bit words modulo 469762049", modulus: prime32,
		sizes: []int{1 << 10, 1 << 14, 1 << 18, 1 << 23}, bytesPerTerm: 4,
		butterflies: transformButterflies, setUp: setUpNTT[uint32](prime32),
	},
	{
		name: "ntt50", Title: "NTT of n 64-bit words modulo a 50-bit prime", modulus: prime50,
		sizes: []int{1 << 10, 1 << 14, 1 << 18}, bytesPerTerm: 8,
		butterflies: transformButterflies, setUp: setUpNTT[uint64](prime50),
	},
	{
		name: "ntt64", Title: "NTT of n 64-bit words modulo 2^64-2^32+1", modulus: prime64,
		sizes: []int{1 << 10, 1 << 14, 1 << 18, 1 << 22}, bytesPerTerm: 8,
		butterflies: transformButterflies, setUp: setUpNTT[uint64](prime64),
	},
	{
		name: "product", Title: "convolution of n by n terms modulo 998244353", modulus: usualPrime,
		sizes: []int{1 << 10, 1 << 14, 1 << 19, 1 << 21}, bytesPerTerm: 16,
		butterflies: func(n int) int64 { return 3 * transformButterflies(2*n) }, setUp: setUpProduct,
	},
	{
		name: "fft", Title: "FFT of n complex128 values",
		sizes: []int{1 << 10, 1 << 14, 1 << 18, 1 << 21}, bytesPerTerm: 16,
		butterflies: transformButterflies, setUp: setUpFFT,
	},
}

func transformButterflies(n int) int64 { return int64(n/2) * int64(intmath.Log2(n)) }

func wrongTerm(i int) error { return fmt.Errorf("%w in term %d", ErrWrongResult, i) }
