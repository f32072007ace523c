package main

import (
	"math/big"
	"math/rand/v2"

	"github.com/butterfly/butterfly/bigmul"
	"github.com/butterfly/butterfly/conv"
)

func integer(words int) *big.Int {
	return new(big.Int).SetBits(fill(wordPool, words, func(x uint64) big.Word { return big.Word(x) | 1 }))
}

// onIntegers is the subject of a function of integers with the sizes, in words.
func onIntegers(name string, sizes int, cost func([]int) float64, call func(z, x, y *big.Int, opts []conv.Option)) subject {
	return subject{name, func(*rand.Rand) family {
		return family{axes: []axis{anyLength, anyLength}[:sizes], cost: cost, call: func(sizes []int, s setting) func() {
			z, x, y, opts := new(big.Int), integer(sizes[0]), integer(sizes[len(sizes)-1]), s.options()
			return func() { call(z, x, y, opts) }
		}}
	}}
}

func integerSubjects() []subject {
	return []subject{
		onIntegers("bigmul.Mul", 2, times(3, lopsided), func(z, x, y *big.Int, opts []conv.Option) { bigmul.MulWith(z, x, y, opts...) }),
		onIntegers("bigmul.Sqr", 1, times(4, polylog(1)), func(z, x, _ *big.Int, opts []conv.Option) { bigmul.MulWith(z, x, x, opts...) }),
	}
}
