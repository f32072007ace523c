//go:build native

package benchmarks

// #cgo LDFLAGS: -lgmp
// #include <gmp.h>
import "C"

import (
	"math/big"
	"unsafe"
)

func limbs(words []big.Word) *C.mp_limb_t { return (*C.mp_limb_t)(unsafe.Pointer(&words[0])) }

// GMP's limbs are math/big's words, so nothing is converted. mpn_mul wants the
// longer operand first.
func init() {
	gmpProduct = func(x, y *big.Int) (run func(), result func() *big.Int) {
		a, b := x.Bits(), y.Bits()
		c := make([]big.Word, len(a)+len(b))
		run = func() { C.mpn_mul(limbs(c), limbs(a), C.mp_size_t(len(a)), limbs(b), C.mp_size_t(len(b))) }
		if x == y {
			run = func() { C.mpn_sqr(limbs(c), limbs(a), C.mp_size_t(len(a))) }
		}
		return run, func() *big.Int { return new(big.Int).SetBits(c) }
	}
}
