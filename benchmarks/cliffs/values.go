package main

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/montgomery"
)

// Inputs are cut from pools, as drawing them would take longer than most calls.
const poolLen = 4 * longestAxis

var (
	wordPool  = testkit.Residues[uint64](testkit.Rand(1), poolLen, 0)
	floatPool = testkit.Floats[float64](testkit.Rand(2), poolLen)
	poolPlace int
)

// fill returns n values, each made from an element of a pool.
func fill[P, E any](pool []P, n int, value func(P) E) []E {
	values := make([]E, n)
	for i := range values {
		poolPlace++
		values[i] = value(pool[poolPlace%poolLen])
	}
	return values
}

// residues returns n values below m, or any words if m is 0.
func residues[T montgomery.Word](n int, m T) []T {
	return fill(wordPool, n, func(x uint64) T {
		if m == 0 {
			return T(x)
		}
		below, _ := backend.MulWide(T(x), m)
		return below
	})
}

type number = testkit.Float

// numberFrom returns a real x, or a complex number with that real part.
func numberFrom[E number](x float64) E { return testkit.Narrow[E](complex(x, x/2)) }

func numbers[E number](n int) []E { return fill(floatPool, n, numberFrom[E]) }

func modulo[T montgomery.Word](m T) string { return fmt.Sprintf("mod %T(%[1]d)", m) }

// nttPrime draws a prime of each class of kernel, with roots of order 2^23 or more.
func nttPrime[T montgomery.Word](r *rand.Rand) T {
	primes := []uint64{998244353, 2130706433, 3221225473}
	if backend.Bits[T]() == 64 {
		primes = []uint64{998244353, 1125872257990657, 1945555039024054273, 4179340454199820289, backend.Goldilocks}
	}
	return T(pick(r, primes...))
}

// prime also draws those that lack roots of unity.
func prime[T montgomery.Word](r *rand.Rand) T {
	others := []uint64{1e9 + 7, 1<<32 - 5}
	if backend.Bits[T]() == 64 {
		others = append(others, 1<<40-87, 1<<61-1, 1<<64-59)
	}
	return pick(r, nttPrime[T](r), T(pick(r, others...)))
}

// modulus also draws small and even ones, and primes whose roots run out.
func modulus[T montgomery.Word](r *rand.Rand) T {
	return pick(r, prime[T](r), prime[T](r), pick[T](r, 2, 1000, 12289, 1<<30, ^T(0), ^T(0)-1))
}

// A spoiler makes floats hard for a transform.
type spoiler struct {
	name string
	// scale multiplies every value, and special, unless 0, replaces the middle one.
	scale, special float64
}

func drawSpoiler[E number](r *rand.Rand) spoiler {
	extreme := 1e130
	if floats.Single[E]() {
		extreme = 1e25
	}
	return pick(r, spoiler{"plain values", 1, 0}, pick(r,
		spoiler{"one NaN", 1, math.NaN()}, spoiler{"one infinity", 1, math.Inf(1)},
		spoiler{"tiny values", 1 / extreme, 0}, spoiler{"huge values", extreme, 0}, spoiler{"zeros", 0, 0}))
}

func spoil[E number](values []E, s spoiler) {
	for i := range values {
		values[i] *= numberFrom[E](s.scale)
	}
	if s.special != 0 {
		values[len(values)/2] = numberFrom[E](s.special)
	}
}
