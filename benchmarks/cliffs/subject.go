package main

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/montgomery"
)

// A subject is a public entry point, or a few that one call uses together.
type subject struct {
	name string
	draw func(r *rand.Rand) family
}

func subjects() []subject {
	return slices.Concat(linearSubjects(), otherConvolutions(), transformSubjects(), proofSubjects(), wideSubjects(), trigSubjects(), polynomialSubjects(), integerSubjects(), matchSubjects(), kernelSubjects())
}

// A family is the jobs of a subject that differ only in size and setting.
type family struct {
	// about gives the modulus, values and options that were drawn.
	about string
	axes  []axis
	// cost is the documented complexity, in steps.
	cost func(sizes []int) float64
	// inputs, unless nil, counts their elements, where the cost leaves some out.
	inputs func(sizes []int) float64
	// call builds the inputs of a job.
	call func(sizes []int, s setting) func()
	// plain, unless nil, has ordinary values and no options. Its jobs predict ours.
	plain *family
}

// A setting is where a job runs.
type setting struct {
	backend dispatch.Backend
	workers int
}

func (s setting) options(more ...conv.Option) []conv.Option {
	return append([]conv.Option{conv.WithBackend(s.backend), conv.WithWorkers(s.workers)}, more...)
}

// An axis returns its least size from n. Where the manual says that one kind of
// length costs less than another, an axis keeps to one kind.
type axis func(n int) int

func anyLength(n int) int { return n }

func powerOfTwo(n int) int { return intmath.CeilPow2(n) }

func noPowerOfTwo(n int) int { return least(n, func(n int) bool { return n&(n-1) != 0 }) }

func primeLength(n int) int {
	return least(n, func(n int) bool { return montgomery.IsPrime(uint64(n)) })
}

func smoothLength(n int) int {
	return least(n, func(n int) bool {
		for _, p := range []int{2, 3, 5, 7, 11, 13} {
			for n%p == 0 {
				n /= p
			}
		}
		return n == 1
	})
}

func least(n int, suits func(int) bool) int {
	for !suits(n) {
		n++
	}
	return n
}

// polylog returns the cost n·logᵏ n, where n is the product of the sizes.
func polylog(k float64) func(sizes []int) float64 {
	return func(sizes []int) float64 { return volume(sizes) * math.Pow(log2(volume(sizes)), k) }
}

// lopsided is the cost n·log m of two sizes n ≥ m.
func lopsided(sizes []int) float64 {
	return float64(sizes[0]+sizes[1]) * log2(float64(min(sizes[0], sizes[1])))
}

// log2 counts reading and writing as a few levels more.
func log2(n float64) float64 { return math.Log2(n) + 4 }

func volume(sizes []int) float64 {
	v := 1.0
	for _, n := range sizes {
		v *= float64(n)
	}
	return v
}

func pick[E any](r *rand.Rand, choices ...E) E { return choices[r.IntN(len(choices))] }

func pickKey[V any](r *rand.Rand, choices map[string]V) string {
	return pick(r, slices.Sorted(maps.Keys(choices))...)
}

// either draws a family from one of several, such as one for each word size.
func either(draws ...func(*rand.Rand) family) func(*rand.Rand) family {
	return func(r *rand.Rand) family { return pick(r, draws...)(r) }
}

// must stops a probe that would time an error path.
func must[V any](v V, err error) V {
	if err != nil {
		panic(err)
	}
	return v
}
