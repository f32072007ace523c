// Package product is the one layer for modular and exact products, spectra and
// prepared products. What builds on it needs neither kernels nor their scheduler.
//
// A [Ring], from [For], works modulo any word. It transforms modulo the modulus
// itself if that is a prime with enough roots of unity, and otherwise modulo a few
// fixed primes whose product exceeds every term. It also has the pointwise
// arithmetic of its modulus.
//
//	One product     Linear, Terms (any window), Wrapped (modulo x^n ∓ 1)
//	One method      Schoolbook, Term, and Tiny, which needs no ring
//	One side kept   Prepare, and Prepared.Terms
//	Spectra         Domain, with Spectrum and Sum; Points, for sums of many products
//	Integers        Exact and ExactCyclic, with Residues; Wrap (modulo 2^64); Signed
//	Small moduli    Narrow and NarrowCall, to work on 64-bit words in 32 bits
//	Thresholds      the methods that end in Cost, and Goroutines
//
// Nothing here checks lengths, and no output may overlap an input. A limit is one
// on goroutines, as workers.Count takes it.
package product
