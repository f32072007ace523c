//go:build native

package benchmarks

// #cgo LDFLAGS: -lgmp
// #include <gmp.h>
// static void products(mp_ptr c, mp_srcptr a, mp_size_t n, mp_srcptr b, mp_size_t m, int times) {
//   while (times--) {
//     if (a == b && n == m) mpn_sqr(c, a, n); else mpn_mul(c, a, n, b, m);
//   }
// }
import "C"

import (
	"math/big"
	"math/bits"
	"slices"
	"strings"
	"unsafe"

	"github.com/butterfly/butterfly/internal/nat"
	"github.com/butterfly/butterfly/internal/pi"
)

func limbs(words []big.Word) *C.mp_limb_t { return (*C.mp_limb_t)(unsafe.Pointer(&words[0])) }

// GMP's limbs are math/big's words, so nothing is converted.
func init() {
	gmpLibrary = &integerLibrary{"GMP", pi.Arithmetic{Mul: gmpMul, QuoRem: gmpQuoRem, Sqrt: gmpSqrt, Text: gmpText}, gmpSetString}
	gmpProduct = func(x, y *big.Int, times int) (run func(), result func() *big.Int) {
		a, b := x.Bits(), y.Bits()
		c := make([]big.Word, len(a)+len(b))
		return func() { gmpMultiply(c, a, b, times) }, func() *big.Int { return new(big.Int).SetBits(c) }
	}
}

func limbCount(words []big.Word) C.mp_size_t { return C.mp_size_t(len(words)) }

func gmpMultiply(c, a, b []big.Word, times int) {
	if len(a) < len(b) {
		a, b = b, a
	}
	C.products(limbs(c), limbs(a), limbCount(a), limbs(b), limbCount(b), C.int(times))
}

func gmpMul(z, x, y *big.Int) *big.Int {
	const worthACall = 1 << 10 // products of words
	a, b := x.Bits(), y.Bits()
	if len(a)*len(b) < worthACall {
		return z.Mul(x, y)
	}
	c := nat.Storage(z, len(a)+len(b), a, b)
	gmpMultiply(c, a, b, 1)
	return nat.SetSigned(z, c, x.Sign() != y.Sign())
}

// The rest take positive numbers, a dividend no shorter than its divisor, and bases to 10.

func gmpQuoRem(z, x, y, r *big.Int) (*big.Int, *big.Int) {
	a, b := x.Bits(), y.Bits()
	q, rest := nat.Storage(z, len(a)-len(b)+1, a, b), nat.Storage(r, len(b), a, b)
	C.mpn_tdiv_qr(limbs(q), limbs(rest), 0, limbs(a), limbCount(a), limbs(b), limbCount(b))
	return z.SetBits(q), r.SetBits(rest)
}

func gmpSqrt(z, x *big.Int) *big.Int {
	a := x.Bits()
	root := nat.Storage(z, (len(a)+1)/2, a, nil)
	C.mpn_sqrtrem(limbs(root), nil, limbs(a), limbCount(a))
	return z.SetBits(root)
}

func gmpText(x *big.Int, base int) string {
	a := append(slices.Clone(x.Bits()), 0)[:len(x.Bits())] // GMP overwrites it
	digits := make([]byte, C.mpn_sizeinbase(limbs(a), limbCount(a), C.int(base))+64)
	digits = digits[:C.mpn_get_str((*C.uchar)(&digits[0]), C.int(base), limbs(a), limbCount(a))]
	for i := range digits {
		digits[i] += '0'
	}
	return strings.TrimLeft(string(digits), "0")
}

func gmpSetString(z *big.Int, s string, base int) (*big.Int, bool) {
	digits := []byte(s)
	for i := range digits {
		digits[i] -= '0'
	}
	words := nat.Storage(z, len(s)/(bits.UintSize/4)+2, nil, nil)
	return z.SetBits(words[:C.mpn_set_str(limbs(words), (*C.uchar)(&digits[0]), C.size_t(len(s)), C.int(base))]), true
}
