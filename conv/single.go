package conv

// Float32 is [Float64] in single precision, which takes half the memory and about
// half the time. A transform leaves each term within 2^-20·log₂(n)·‖a‖·‖b‖ of the
// truth. NaNs and infinities follow the same rules.
// [WithMode], [WithTerms], [WithBoundary], [Correlate], [Direct], [WithBackend]
// and [WithWorkers] apply.
//
//go:noinline
func Float32(dst, a, b []float32, opts ...Option) ([]float32, error) {
	return linearFloats(dst, a, b, opts)
}

// Complex64 is [Float32] for complex terms.
// [WithMode], [WithTerms], [WithBoundary], [Correlate], [Direct], [WithBackend]
// and [WithWorkers] apply.
//
//go:noinline
func Complex64(dst, a, b []complex64, opts ...Option) ([]complex64, error) {
	return linearFloats(dst, a, b, opts)
}

// CyclicFloat32 is [CyclicFloat64] with the accuracy of [Float32].
// [Direct], [WithBackend] and [WithWorkers] apply; [Correlate] does not.
//
//go:noinline
func CyclicFloat32(dst, a, b []float32, opts ...Option) ([]float32, error) {
	return cyclicFloats(dst, a, b, opts)
}

// CyclicComplex64 is [CyclicFloat32] for complex terms.
// [Direct], [WithBackend] and [WithWorkers] apply; [Correlate] does not.
//
//go:noinline
func CyclicComplex64(dst, a, b []complex64, opts ...Option) ([]complex64, error) {
	return cyclicFloats(dst, a, b, opts)
}

// Float32ND is [Float64ND] with the accuracy of [Float32].
// [WithMode], [WithTerms], [WithBoundary], [Correlate], [Direct], [WithBackend]
// and [WithWorkers] apply.
//
//go:noinline
func Float32ND(dst, a, b Array[float32], opts ...Option) (Array[float32], error) {
	return linearFloatsND(dst, a, b, opts)
}

// Complex64ND is [Float32ND] for complex terms.
// [WithMode], [WithTerms], [WithBoundary], [Correlate], [Direct], [WithBackend]
// and [WithWorkers] apply.
//
//go:noinline
func Complex64ND(dst, a, b Array[complex64], opts ...Option) (Array[complex64], error) {
	return linearFloatsND(dst, a, b, opts)
}

// CyclicFloat32ND is [CyclicFloat64ND] with the accuracy of [Float32].
// [Direct], [WithBackend] and [WithWorkers] apply; [Correlate] does not.
//
//go:noinline
func CyclicFloat32ND(dst, a, b Array[float32], opts ...Option) (Array[float32], error) {
	return cyclicFloatsND(dst, a, b, opts)
}

// CyclicComplex64ND is [CyclicFloat32ND] for complex terms.
// [Direct], [WithBackend] and [WithWorkers] apply; [Correlate] does not.
//
//go:noinline
func CyclicComplex64ND(dst, a, b Array[complex64], opts ...Option) (Array[complex64], error) {
	return cyclicFloatsND(dst, a, b, opts)
}
