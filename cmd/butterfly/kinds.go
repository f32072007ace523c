package main

import (
	"fmt"
	"math/big"
	"math/bits"

	"github.com/butterfly/butterfly/cmd/butterfly/internal/lift"
	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/conv/bitwise"
	"github.com/butterfly/butterfly/conv/multiplicative"
	"github.com/butterfly/butterfly/montgomery"
)

// A number is a type that the command works in.
type number interface {
	uint32 | uint64 | int64 | *big.Int | float64
}

type (
	modular[T montgomery.Word] = func(dst, a, b []T, m T, opts ...conv.Option) ([]T, error)
	plain[T number]            = func(dst, a, b []T, opts ...conv.Option) ([]T, error)
)

// A kind is one way to combine the indices of two lists.
type kind struct {
	name string
	// pairs says which products a[i]·b[j] make up c[k].
	pairs   string
	lengths lengthRule
	// firstIndex is the index of the first number in a file and in the output.
	firstIndex int
	opts       []conv.Option

	mod32 modular[uint32]
	mod64 modular[uint64]
	// Where these are nil, the result is lifted from mod64.
	wrapped  plain[uint64] // modulo 2^64
	integers plain[int64]
	bigInts  plain[*big.Int]
	floats   plain[float64]
}

func (k *kind) String() string { return k.name }

var kinds = []*kind{
	{name: "linear", pairs: "i + j = k", lengths: anyLengths,
		mod32: conv.Mod[uint32], mod64: conv.Mod[uint64], wrapped: conv.Wrap, integers: conv.Int64, bigInts: conv.BigInt, floats: conv.Float64},
	{name: "correlate", pairs: "i - j = k - (length of B - 1)", lengths: anyLengths, opts: []conv.Option{conv.Correlate()},
		mod32: conv.Mod[uint32], mod64: conv.Mod[uint64], wrapped: conv.Wrap, integers: conv.Int64, bigInts: conv.BigInt, floats: conv.Float64},
	{name: "cyclic", pairs: "i + j = k modulo n", lengths: equalLengths,
		mod32: conv.Cyclic[uint32], mod64: conv.Cyclic[uint64], floats: conv.CyclicFloat64},
	{name: "negacyclic", pairs: "as cyclic, but subtracted where i + j = k + n", lengths: equalLengths,
		mod32: conv.Negacyclic[uint32], mod64: conv.Negacyclic[uint64]},
	{name: "modn", pairs: "i * j = k modulo n", lengths: equalLengths,
		mod32: multiplicative.ModN[uint32], mod64: multiplicative.ModN[uint64]},
	{name: "xor", pairs: "i XOR j = k", lengths: powerOfTwo, mod32: xor[uint32], mod64: xor[uint64]},
	{name: "and", pairs: "i AND j = k", lengths: powerOfTwo, mod32: bitwise.And[uint32], mod64: bitwise.And[uint64]},
	{name: "or", pairs: "i OR j = k", lengths: powerOfTwo, mod32: bitwise.Or[uint32], mod64: bitwise.Or[uint64]},
	{name: "subset", pairs: "i OR j = k and i AND j = 0", lengths: powerOfTwo,
		mod32: bitwise.Subset[uint32], mod64: bitwise.Subset[uint64]},
	{name: "dirichlet", pairs: "i * j = k", lengths: equalLengths, firstIndex: 1,
		mod32: multiplicative.Dirichlet[uint32], mod64: multiplicative.Dirichlet[uint64]},
	{name: "gcd", pairs: "gcd(i, j) = k", lengths: equalLengths, firstIndex: 1,
		mod32: multiplicative.GCD[uint32], mod64: multiplicative.GCD[uint64]},
	{name: "lcm", pairs: "lcm(i, j) = k", lengths: equalLengths, firstIndex: 1,
		mod32: multiplicative.LCM[uint32], mod64: multiplicative.LCM[uint64]},
}

// xor is [bitwise.Xor] for even moduli too.
func xor[T montgomery.Word](dst, a, b []T, m T, opts ...conv.Option) ([]T, error) {
	if m%2 == 0 {
		return lift.Mod(bitwise.Xor[uint64], a, b, m)
	}
	return bitwise.Xor(dst, a, b, m, opts...)
}

// A lengthRule is what a kind asks of the lengths of its inputs, in the words of the help.
type lengthRule string

const (
	anyLengths   lengthRule = "any lengths"
	equalLengths lengthRule = "one length n"
	powerOfTwo   lengthRule = "one length n, a power of two"
)

// check returns an error that says how to meet the rule, unless the lengths do.
func (r lengthRule) check(lenA, lenB int) error {
	n := max(lenA, lenB)
	var advice string
	switch {
	case r == powerOfTwo && n&(n-1) != 0:
		advice = fmt.Sprintf("pass --pad %d to append zeros", 1<<bits.Len(uint(n)))
	case r != anyLengths && lenA != lenB:
		advice = fmt.Sprintf("pass --pad %d to append zeros", n)
	default:
		return nil
	}
	return fmt.Errorf("needs %s, but got %d and %d numbers; %s", r, lenA, lenB, advice)
}
