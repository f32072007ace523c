package wide_test

import (
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
)

type element = [4]uint64

func integer(text string) *big.Int {
	x, _ := new(big.Int).SetString(text, 0)
	return x
}

func twoTo(e uint) *big.Int { return new(big.Int).Lsh(big.NewInt(1), e) }

var (
	bn254    = integer("0x30644e72e131a029b85045b68181585d2833e84879b9709143e1f593f0000001")
	bls12381 = integer("0x73eda753299d7d483339d80809a1d80553bda402fffe5bfeffffffff00000001")
)

// primeNear returns the first prime that is 1 modulo 2^20, going down from 2^e
// or, if sign is 1, up.
func primeNear(e uint, sign int64) *big.Int {
	p := new(big.Int).Add(twoTo(e), big.NewInt(1))
	for p.Add(p, big.NewInt(sign<<20)); !p.ProbablyPrime(0); {
		p.Add(p, big.NewInt(sign<<20))
	}
	return p
}

// primes has those either side of 2^240, where the kernels change how they finish.
var primes = []*big.Int{
	bn254, primeNear(256, -1), bls12381, primeNear(192, -1), primeNear(254, -1), primeNear(255, -1),
	primeNear(255, 1), primeNear(240, -1), primeNear(240, 1), primeNear(64, -1), big.NewInt(7340033),
}

func toElement(x *big.Int) (e element) {
	for i, b := range x.FillBytes(make([]byte, 32)) {
		e[3-i/8] = e[3-i/8]<<8 | uint64(b)
	}
	return e
}

func toInteger(e element) *big.Int {
	var bytes [32]byte
	for i := range bytes {
		bytes[i] = byte(e[3-i/8] >> (56 - i%8*8))
	}
	return new(big.Int).SetBytes(bytes[:])
}

func each[A, B any](a []A, f func(A) B) []B {
	b := make([]B, len(a))
	for i, x := range a {
		b[i] = f(x)
	}
	return b
}

// extremes returns values below p. Most are next to 0, p/2 or p, or have limbs
// of 52 or 64 bits that are all ones, all zeros or at the middle of their range.
func extremes(r *rand.Rand, n int, p *big.Int) []element {
	values := make([]element, n)
	for i := range values {
		x := new(big.Int)
		switch kind := r.IntN(6); kind {
		case 0:
			x.SetInt64(r.Int64N(4) - 2)
		case 1:
			x.Add(x.Rsh(p, 1), big.NewInt(r.Int64N(2)))
		case 2:
			x = toInteger(element{r.Uint64(), r.Uint64(), r.Uint64(), r.Uint64()})
		default:
			width := []uint{52, 52, 64}[kind-3]
			for range 5 {
				limb := []uint64{0, 1<<width - 1, 1<<width - 1, 1 << (width - 1), 1<<(width-1) - 1}[r.IntN(5)]
				x.Or(x.Lsh(x, width), new(big.Int).SetUint64(limb))
			}
			x.Mod(x, twoTo(uint(p.BitLen()-r.IntN(2))))
		}
		values[i] = toElement(x.Mod(x, p))
	}
	return values
}

func mulMod(a, b, p *big.Int) *big.Int {
	z := new(big.Int).Mul(a, b)
	return z.Mod(z, p)
}

func powMod(x *big.Int, e int, p *big.Int) *big.Int {
	return new(big.Int).Exp(x, big.NewInt(int64(e)), p)
}

func rev(i, n int) int { return int(bits.Reverse32(uint32(i)) >> (33 - bits.Len(uint(n)))) }

func inReversedOrder(a []element) []element {
	b := make([]element, len(a))
	for i := range a {
		b[rev(i, len(a))] = a[i]
	}
	return b
}

// evaluate returns the polynomial at x, by Horner's rule.
func evaluate(f []*big.Int, x, p *big.Int) *big.Int {
	sum, quotient, product := new(big.Int), new(big.Int), new(big.Int)
	for _, c := range slices.Backward(f) {
		quotient.QuoRem(product.Add(product.Mul(sum, x), c), p, sum)
	}
	return sum
}

// spectrum returns the polynomial at first·step^rev(i) for each i. It takes the
// remainders by x^(n/2) - first^(n/2) and by x^(n/2) + first^(n/2), again and again.
func spectrum(f []element, first, step, p *big.Int) []element {
	var split func(f []*big.Int, first, step *big.Int)
	split = func(f []*big.Int, first, step *big.Int) {
		half := len(f) / 2
		if half == 0 {
			return
		}
		c := powMod(first, half, p)
		for i, x := range f[:half] {
			t := mulMod(f[half+i], c, p)
			f[half+i].Mod(f[half+i].Sub(x, t), p)
			x.Mod(x.Add(x, t), p)
		}
		square := mulMod(step, step, p)
		split(f[:half], first, square)
		split(f[half:], mulMod(first, step, p), square)
	}
	values := each(f, toInteger)
	split(values, first, step)
	return each(values, toElement)
}
