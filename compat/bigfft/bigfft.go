// Package bigfft has the API of github.com/remyoudompheng/bigfft, so a program changes
// over by its import path alone. New programs should use package bigmul.
package bigfft

import (
	"math/big"

	"github.com/butterfly/butterfly/bigmul"
)

// Word is a word of a [big.Int].
type Word = big.Word

// Mul returns x·y as a new integer. A large product uses up to GOMAXPROCS goroutines.
func Mul(x, y *big.Int) *big.Int { return bigmul.Mul(new(big.Int), x, y) }

// FromDecimalString returns the natural number that s writes in base 10.
//
// Like its model it reports no error. It takes a sign if there is one, and stops at the
// first byte that is no digit; without digits, the result is 0. To have such text
// refused, use [bigmul.SetString].
func FromDecimalString(s string) *big.Int {
	end := 0
	if s != "" && (s[0] == '+' || s[0] == '-') {
		end++
	}
	for end < len(s) && '0' <= s[end] && s[end] <= '9' {
		end++
	}
	if z, ok := bigmul.SetString(new(big.Int), s[:end], 10); ok {
		return z
	}
	return new(big.Int)
}
