package fastfft

import "math"

// shortest returns the least length at which a back end's plans beat the stock domain,
// for elements of so many bytes. BenchmarkOverStock checks it on the CPU at hand.
func shortest(backend string, elementBytes uintptr) int {
	const never = math.MaxInt
	wideVectors := backend == "avx512" || backend == "avx512ifma"
	switch {
	case elementBytes == 32 && (wideVectors || backend == "avx2"):
		return 64
	case elementBytes == 32:
		return never // gnark-crypto multiplies in scalar assembly
	case elementBytes == 4 && backend == "purego":
		return never
	case elementBytes == 4 && wideVectors:
		return 256 // gnark-crypto has unrolled vector kernels from 64 points
	}
	return 16
}
