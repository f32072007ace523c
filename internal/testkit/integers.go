package testkit

import (
	"math"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"testing"
)

// RandomInt returns a positive number of exactly n words.
func RandomInt(r *rand.Rand, n int) *big.Int {
	words := make([]big.Word, n)
	for i := range words {
		words[i] = big.Word(r.Uint64())
	}
	if n > 0 {
		words[n-1] |= 1
	}
	return new(big.Int).SetBits(words)
}

// StripedInt returns n words in runs of zeros, ones and noise, for long carries.
func StripedInt(r *rand.Rand, n int) *big.Int {
	words := RandomInt(r, n).Bits()
	for lo := 0; lo < n-1; {
		hi, kind := lo+1+r.IntN(n-1-lo), r.IntN(3)
		for ; lo < hi; lo++ {
			words[lo] = []big.Word{0, math.MaxUint, words[lo]}[kind]
		}
	}
	return new(big.Int).SetBits(words)
}

// LargestInt returns the largest number of n words.
func LargestInt(_ *rand.Rand, n int) *big.Int { return NearPowerOfTwo(n*bits.UintSize, -1) }

// IntShapes lists the ways to make a number of n words.
var IntShapes = []func(r *rand.Rand, n int) *big.Int{RandomInt, StripedInt, LargestInt}

// NearPowerOfTwo returns 2^k + c.
func NearPowerOfTwo(k int, c int64) *big.Int {
	p := new(big.Int).SetBit(new(big.Int), k, 1)
	return p.Add(p, big.NewInt(c))
}

// DirtyInt returns a receiver with room for n words, all of them set.
func DirtyInt(n int) *big.Int { return new(big.Int).Neg(LargestInt(nil, n)) }

// EqualInt is Equal for the sign and the words of an integer.
func EqualInt(t testing.TB, got, want *big.Int, format string, args ...any) {
	t.Helper()
	if got.Sign() != want.Sign() {
		t.Fatalf(format+": the sign is %d, want %d", append(args, got.Sign(), want.Sign())...)
	}
	Equal(t, got.Bits(), want.Bits(), format, args...)
}

// Rounds returns n, or an eighth of it under -short.
func Rounds(n int) int {
	if testing.Short() {
		return max(n/8, 1)
	}
	return n
}
