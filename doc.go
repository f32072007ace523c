// Package butterfly is the root of a library of number-theoretic transforms and
// convolutions, on generated AVX2, AVX-512 and NEON code and without cgo.
//
// It exports nothing itself. Start with package conv for one call that
// convolves, or with ntt and fft for transforms.
package butterfly
