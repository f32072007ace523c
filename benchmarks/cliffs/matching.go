package main

import (
	"fmt"
	"math/rand/v2"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/match"
)

type search func(p *match.Pattern[byte], dst []int, text []byte, k int, opts ...conv.Option) []int

// Searches stop early where they can, so time depends on the symbols. Each of these
// texts is equally hard at every size: all symbols are random, or they repeat in
// step with the pattern, so that many offsets match to the end.
func randomSymbols(n, from int, alphabet uint64) []byte {
	symbols := make([]byte, n)
	for i, x := range wordPool[from:][:n] {
		symbols[i] = byte(x % alphabet)
	}
	return symbols
}

func repeatingSymbols(n, _ int, alphabet uint64) []byte {
	symbols := make([]byte, n)
	for i := range symbols {
		symbols[i] = byte(uint64(i) % alphabet)
	}
	return symbols
}

// searching has the offsets and the pattern as its sizes. The documented cost is
// that of the worst text, so a repeat predicts it. In a random text a short pattern
// matches more often than a long one, which is work that the sizes do not show.
func searching(s search) func(*rand.Rand) family {
	return func(r *rand.Rand) family {
		alphabet, k, repeats := pick[uint64](r, 1, 2, 4, 26), pick(r, 1, 3, 100), r.IntN(2) == 0
		over := func(symbols func(n, from int, alphabet uint64) []byte, shortest int) family {
			return family{
				about: fmt.Sprintf("%d symbols, repeating: %v, k = %d", alphabet, repeats, k),
				axes:  []axis{anyLength, func(n int) int { return max(n, shortest) }},
				cost: func(sizes []int) float64 {
					return float64(sizes[0]+sizes[1]) * (float64(alphabet) + log2(float64(sizes[1])))
				},
				call: func(sizes []int, at setting) func() {
					pattern := match.NewWildcard(symbols(sizes[1], 0, alphabet), '?')
					text, opts := symbols(sizes[0]+sizes[1]-1, 99, alphabet), at.options()
					return reusing(func(dst []int) ([]int, error) { return s(pattern, dst, text, k, opts...), nil })
				},
			}
		}
		worst := over(repeatingSymbols, 1)
		if repeats {
			return worst
		}
		f := over(randomSymbols, 8*k+24)
		f.plain = &worst
		return f
	}
}

func matchSubjects() []subject {
	type pattern = *match.Pattern[byte]
	return []subject{
		{"match.Find", searching(func(p pattern, dst []int, text []byte, _ int, opts ...conv.Option) []int {
			return p.Find(dst, text, opts...)
		})},
		{"match.Mismatches", searching(func(p pattern, dst []int, text []byte, _ int, opts ...conv.Option) []int {
			return p.Mismatches(dst, text, opts...)
		})},
		{"match.Within", searching(pattern.Within)},
		{"match.Slack", searching(pattern.Slack)},
	}
}
