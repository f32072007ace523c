package main

import (
	"fmt"
	"math/rand/v2"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/match"
)

type search func(p *match.Pattern[byte], dst []int, text []byte, k int, opts ...conv.Option) []int

// searching draws random symbols, or a repeat in which every offset nearly matches.
// The sizes are the offsets and the pattern.
func searching(s search) func(*rand.Rand) family {
	return func(r *rand.Rand) family {
		alphabet, rare, k := pick[uint64](r, 2, 4, 26), r.IntN(2) == 0, pick(r, 1, 3, 100)
		symbols := func(n int) []byte {
			values := make([]byte, n)
			for i, x := range wordPool[:n] { // the same in every job, since time depends on them
				if !rare || x>>56 == 0 {
					values[i] = byte(x % alphabet)
				}
			}
			return values
		}
		return family{
			about: fmt.Sprintf("%d symbols, mostly one: %v, k = %d", alphabet, rare, k), axes: []axis{anyLength, anyLength},
			cost: func(sizes []int) float64 {
				return float64(alphabet) * float64(sizes[0]+sizes[1]) * log2(float64(sizes[1]))
			},
			call: func(sizes []int, at setting) func() {
				pattern, text, opts := match.NewWildcard(symbols(sizes[1] + 99)[99:], '?'), symbols(sizes[0]+sizes[1]-1), at.options()
				return reusing(func(dst []int) ([]int, error) { return s(pattern, dst, text, k, opts...), nil })
			},
		}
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
