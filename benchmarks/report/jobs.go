package main

import "regexp"

// A job is one table of the manual. Its rows are the saved ones of the tuned peers,
// and the cases whose suite/name matches.
type job struct {
	title, method string
	cases         *regexp.Regexp
}

var tunedOnly = regexp.MustCompile(`^$`)

var jobs = []job{
	{
		"Lattigo programs", "One program is built before and after `go tool fastlattigo`, and the two take turns. The parameters are " +
			"those of Lattigo's package examples, at the top level. Bootstrapping has the moduli of N16QP1546H192H32 at a lower degree.",
		regexp.MustCompile(`^lattigo/`),
	},
	{
		"In place of gonum", "The same call in `compat/fourier` and in gonum's `dsp/fourier`. The plan is reused, unless the row makes one for each call.",
		regexp.MustCompile(`^fourier/((Cmplx)?FFT.Coefficients, (64|400|2\^10)|DCT)`),
	},
	{
		"In place of gnark-crypto", "The plans that `contrib/gnark` calls, in place and forward to bit-reversed order unless the row says " +
			"otherwise. gnark-crypto has vector code for the small fields only on AVX-512. It takes each column as a slice, and we take one matrix.",
		regexp.MustCompile(`^ntt/(KoalaBear|Goldilocks)|^proofs/|^wide/`),
	},
	{
		"Digits of π", "`bigmul/examples/pi`, and the same series on GMP's integers.",
		regexp.MustCompile(`^bigmul-pi/`),
	},
	{
		"Modular products", "`conv.Mod` beside `_nmod_poly_mul`. Moduli below 2^32 are in `uint32` words.",
		tunedOnly,
	},
	{
		"NTTs and slice arithmetic", "Transforms are in place, to or from bit-reversed order, and fully reduced. The rest is package `kernels`. " +
			"HEXL has vector code only for AVX-512.",
		regexp.MustCompile(`^ntt/negacyclic, \d+ bits, 2\^14$`),
	},
	{
		"Fourier transforms", "Forward, to natural order, in double precision unless the row says `complex64`. Our complex ones " +
			"are in place, and a peer has the faster of in place and out of place. FFTW has `FFTW_MEASURE` plans.",
		regexp.MustCompile(`^fft/(complex, (8|16|64|256|1024|4096|2\^16|2\^20|100|143|1000|8 x 8|64 x 64)|real, (16|64|256|1024|4096|2\^16)|complex64, (64|1024|2\^16))(,|$)`),
	},
	{
		"Cosine transforms", "Ours are in place. FFTW has r2r plans by `FFTW_MEASURE`, and works out of place. No tuned peer was timed.",
		regexp.MustCompile(`^trig/DCT-(2, (32|1024|8 x 8|32 x 32)|[14], 1024)$`),
	},
	{
		"Real convolution", "`conv.Float64` on two inputs of the length shown, beside three real transforms and a product. No tuned peer was timed.",
		regexp.MustCompile(`^float/2\^\d+$`),
	},
	{"Polynomials", "Package `poly`, modulo 998244353 unless shown. `DivMod` divides twice as many terms by those shown.", tunedOnly},
	{"Big integers", "Package `bigmul`, on 64-bit words and decimal text.", tunedOnly},
}
