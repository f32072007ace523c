// Package poly computes with polynomials and power series over a prime field
// of up to 64 bits.
//
// A polynomial is the slice of its terms, the constant first, and the empty
// slice is 0. A power series is given as a polynomial: the terms past its end
// are 0. Any value is read modulo p, and results lie in [0, p).
//
// Methods take dst first, and return it resliced if its capacity suffices, or
// else a new slice, so nil always works. Inputs are not changed unless dst
// overlaps them, and then the result is still right. On an error, dst is
// untouched and the result is nil.
//
// Warm calls with a large enough dst do not allocate on one goroutine. Large
// calls use several goroutines, unless [conv.WithWorkers] says otherwise.
package poly
