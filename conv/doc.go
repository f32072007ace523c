// Package conv computes convolutions, one call for each kind, and picks the
// algorithm itself.
//
// The convolution of a and b has the terms c[k] = Σ a[i]·b[k-i]: it is the
// product of the polynomials with those coefficients.
//
// [Mod], [Wrap], [Int64] and [BigInt] are exact. [Float64], [Float32] and their
// complex forms round. Most have cyclic forms and forms for arrays, and [WithMode],
// [WithTerms] and [WithBoundary] choose the terms and the edges.
//
// Each function takes dst first, and returns it resliced if its capacity
// suffices, or else a new slice, so nil always works. Inputs are not changed
// unless dst overlaps them, and then the result is still right. On an error,
// dst is untouched and the result is nil. Modular functions read any value
// modulo m, and return values in [0, m).
//
// Warm calls with a large enough dst do not allocate on one goroutine. Large
// calls use several goroutines, unless [WithWorkers] says otherwise.
package conv
