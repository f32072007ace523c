package main

import (
	"math"
	"math/big"
	"math/rand/v2"

	"github.com/butterfly/butterfly/bigmul"
	"github.com/butterfly/butterfly/compat/bigfft"
	"github.com/butterfly/butterfly/conv"
)

func integer(words int) *big.Int {
	return new(big.Int).SetBits(fill(wordPool, words, func(x uint64) big.Word { return big.Word(x) | 1 }))
}

func integers(count, words int) []*big.Int {
	all, long := make([]*big.Int, count), integer(count*words).Bits()
	for i := range all {
		all[i] = new(big.Int).SetBits(long[i*words:][:words])
	}
	return all
}

// onSizes is the subject of a call that is prepared from so many sizes.
func onSizes(name string, sizes int, cost func([]int) float64, prepare func(sizes []int, opts []conv.Option) func()) subject {
	return subject{name, func(*rand.Rand) family {
		return family{axes: []axis{anyLength, anyLength}[:sizes], cost: cost, call: func(sizes []int, s setting) func() {
			return prepare(sizes, s.options())
		}}
	}}
}

// onIntegers is the subject of a function of integers with the sizes, in words.
func onIntegers(name string, sizes int, cost func([]int) float64, call func(z, x, y *big.Int, opts []conv.Option)) subject {
	return onSizes(name, sizes, cost, func(sizes []int, opts []conv.Option) func() {
		z, x, y := new(big.Int), integer(sizes[0]), integer(sizes[len(sizes)-1])
		return func() { call(z, x, y, opts) }
	})
}

// treeCost is n·log n·log k, for k factors of n words in all.
func treeCost(n []int) float64 { return polylog(1)([]int{n[0] + 1, n[1]}) * math.Log2(float64(n[0]+1)) }

// packedCost counts the word that a term needs for its sign and carries.
func packedCost(n []int) float64 { return 8 * polylog(1)([]int{n[0], 2*n[1] + 1}) }

// unevenCost is that of the narrow terms, of the two wide ones, and of each of those by each narrow one.
func unevenCost(n []int) float64 {
	return packedCost([]int{n[0], 1}) + packedCost([]int{1, n[1]}) + 12*volume(n)
}

func integerSubjects() []subject {
	return []subject{
		onIntegers("bigmul.Mul", 2, times(3, lopsided), func(z, x, y *big.Int, opts []conv.Option) { bigmul.MulWith(z, x, y, opts...) }),
		onIntegers("bigmul.Sqr", 1, times(4, polylog(1)), func(z, x, _ *big.Int, opts []conv.Option) { bigmul.MulWith(z, x, x, opts...) }),
		onSizes("bigmul.DivMod", 2, times(12, lopsided), func(n []int, opts []conv.Option) func() {
			x, y, q, m := integer(n[0]+n[1]), integer(n[1]), new(big.Int), new(big.Int)
			y.Bits()[n[1]-1] = 12345 // a top bit that happened to be set would save the shifts
			return func() { bigmul.DivMod(q, x, y, m, opts...) }
		}),
		onSizes("bigmul.Sqrt", 1, times(8, polylog(1)), func(n []int, _ []conv.Option) func() {
			z, x := new(big.Int), integer(n[0]+1) // one word takes one instruction
			return func() { bigmul.Sqrt(z, x) }
		}),
		onIntegers("bigmul.Text", 1, times(4, polylog(2)), func(_, x, _ *big.Int, _ []conv.Option) { bigmul.Text(x, 10) }),
		onSizes("bigmul.SetString", 1, times(2, polylog(2)), func(n []int, _ []conv.Option) func() {
			z, s := new(big.Int), bigmul.Text(integer(n[0]), 10)
			return func() { bigmul.SetString(z, s, 10) }
		}),
		onSizes("bigmul.Exp", 1, times(4, polylog(1)), func(n []int, opts []conv.Option) func() {
			z, x, y := new(big.Int), big.NewInt(3), big.NewInt(40*int64(n[0]))
			return func() { bigmul.Exp(z, x, y, nil, opts...) }
		}),
		onSizes("bigmul.Exp, modular", 1, times(300, polylog(1)), func(n []int, opts []conv.Option) func() {
			z, m, y := new(big.Int), integer(n[0]), big.NewInt(1<<16+1)
			x := new(big.Int).Rsh(m, 7)
			x.Xor(x, new(big.Int).Rsh(m, 20))
			return func() { bigmul.Exp(z, x, y, m, opts...) }
		}),
		onSizes("bigmul.MulRange", 1, times(2, polylog(2)), func(n []int, opts []conv.Option) func() {
			z := new(big.Int)
			return func() { bigmul.MulRange(z, 1<<31, 1<<31+2*int64(n[0]), opts...) }
		}),
		onSizes("bigmul.Product", 2, times(3, treeCost), func(n []int, opts []conv.Option) func() {
			z, factors := new(big.Int), integers(n[0]+1, n[1])
			return func() { bigmul.Product(z, factors, opts...) }
		}),
		onIntegers("bigfft.Mul", 2, times(3, lopsided), func(_, x, y *big.Int, _ []conv.Option) { bigfft.Mul(x, y) }),
		onSizes("bigfft.FromDecimalString", 1, times(2, polylog(2)), func(n []int, _ []conv.Option) func() {
			s := bigmul.Text(integer(n[0]), 10)
			return func() { bigfft.FromDecimalString(s) }
		}),
		{"conv.BigInt", evenTerms},
		{"conv.BigInt, uneven", unevenTerms},
	}
}

// The sizes of evenTerms are the terms of each input, and the words of each term.
func evenTerms(*rand.Rand) family {
	return family{axes: []axis{anyLength, anyLength}, cost: packedCost, call: func(n []int, s setting) func() {
		a, b, opts := integers(n[0], n[1]), integers(n[0], n[1]), s.options()
		return func() { must(conv.BigInt(nil, a, b, opts...)) }
	}}
}

// In unevenTerms, one term of each input has the words, and the others one. Even terms
// predict them: at equal sizes they are mostly math/big's work, on any back end.
func unevenTerms(r *rand.Rand) family {
	plain := evenTerms(r)
	return family{axes: plain.axes, cost: unevenCost, plain: &plain, call: func(n []int, s setting) func() {
		a, b, opts := integers(n[0], 1), integers(n[0], 1), s.options()
		a[0], b[n[0]/2] = integer(n[1]), integer(n[1])
		return func() { must(conv.BigInt(nil, a, b, opts...)) }
	}}
}
