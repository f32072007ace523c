package benchmarks

import (
	"testing"

	"github.com/butterfly/butterfly/internal/testkit"
)

func TestDirectScansAgree(t *testing.T) {
	for _, s := range []search{findSearch, withinSearch, slackSearch, mismatchSearch} {
		for _, repeats := range []bool{false, true} {
			for _, m := range []int{10, 1000} {
				text := dna(30_000, repeats)
				pattern := excerpt(text, m)
				testkit.Equal(t, s.ours(nil, text, pattern), s.scan(nil, text, pattern), "%s of %d, repeats %v", s.name, m, repeats)
			}
		}
	}
}
