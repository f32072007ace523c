package benchmarks

import (
	"bytes"
	"fmt"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/match"
)

// unknownBase is the wildcard.
const unknownBase = 'N'

// dna returns n bases, about one in a thousand unknown. They are random, or "CA"
// again and again.
func dna(n int, repeats bool) []byte {
	r, text := testkit.Rand(1), make([]byte, n)
	for i := range text {
		switch x := r.Uint32(); {
		case x>>2%1000 == 0:
			text[i] = unknownBase
		case repeats:
			text[i] = "CA"[i%2]
		default:
			text[i] = "ACGT"[x%4]
		}
	}
	return text
}

// excerpt returns m bases from the middle of a text, with every tenth unknown.
func excerpt(text []byte, m int) []byte {
	pattern := bytes.Clone(text[len(text)/2:][:m])
	for j := 5; j < m; j += 10 {
		pattern[j] = unknownBase
	}
	return pattern
}

func basesDiffer(a, b byte) bool { return a != b && a != unknownBase && b != unknownBase }

// scanWithin is the direct scan, which leaves an offset at mismatch k+1.
func scanWithin(dst []int, text, pattern []byte, k int) []int {
	dst = dst[:0]
next:
	for i := range len(text) - len(pattern) + 1 {
		left := k
		for j, base := range text[i:][:len(pattern)] {
			if basesDiffer(base, pattern[j]) {
				if left--; left < 0 {
					continue next
				}
			}
		}
		dst = append(dst, i)
	}
	return dst
}

func scanMismatches(dst []int, text, pattern []byte) []int {
	dst = dst[:0]
	for i := range len(text) - len(pattern) + 1 {
		count := 0
		for j, base := range text[i:][:len(pattern)] {
			if basesDiffer(base, pattern[j]) {
				count++
			}
		}
		dst = append(dst, count)
	}
	return dst
}

func scanSlack(dst []int, text, pattern []byte, k int) []int {
	dst = dst[:0]
next:
	for i := range len(text) - len(pattern) + 1 {
		for j, base := range pattern {
			at, end := max(i+j-k, 0), min(i+j+k+1, len(text))
			for at < end && basesDiffer(text[at], base) {
				at++
			}
			if at == end {
				continue next
			}
		}
		dst = append(dst, i)
	}
	return dst
}

// A search is one of ours, with the direct scan that gives the same.
type search struct {
	name       string
	ours, scan func(dst []int, text, pattern []byte) []int
}

func compiled(pattern []byte) *match.Pattern[byte] { return match.NewWildcard(pattern, unknownBase) }

var (
	findSearch = search{
		"Find",
		func(dst []int, text, p []byte) []int { return compiled(p).Find(dst, text, conv.WithWorkers(1)) },
		func(dst []int, text, p []byte) []int { return scanWithin(dst, text, p, 0) },
	}
	withinSearch = search{
		"Within 3",
		func(dst []int, text, p []byte) []int { return compiled(p).Within(dst, text, 3, conv.WithWorkers(1)) },
		func(dst []int, text, p []byte) []int { return scanWithin(dst, text, p, 3) },
	}
	slackSearch = search{
		"Slack 3",
		func(dst []int, text, p []byte) []int { return compiled(p).Slack(dst, text, 3, conv.WithWorkers(1)) },
		func(dst []int, text, p []byte) []int { return scanSlack(dst, text, p, 3) },
	}
	mismatchSearch = search{
		"Mismatches",
		func(dst []int, text, p []byte) []int { return compiled(p).Mismatches(dst, text, conv.WithWorkers(1)) },
		scanMismatches,
	}
)

func (s search) on(n, m int, repeats bool) Case {
	kind := ""
	if repeats {
		kind = " of repeats"
	}
	return Case{fmt.Sprintf("%s, %d in %g MB%s", s.name, m, float64(n)/1e6, kind), func() []Contender {
		text := dna(n, repeats)
		pattern := excerpt(text, m)
		var dst []int
		return []Contender{
			{Name: "match", Run: func() { dst = s.ours(dst, text, pattern) }},
			{Name: "direct scan", Run: func() { dst = s.scan(dst, text, pattern) }},
		}
	}}
}

func init() {
	register(Suite{
		Order: 70, Name: "match", Title: "Matching with wildcards",
		Cases: []Case{
			findSearch.on(1e8, 10, false), findSearch.on(1e8, 1e3, false), findSearch.on(1e8, 1e5, false),
			findSearch.on(1e6, 10, true), findSearch.on(1e6, 100, true),
			findSearch.on(1e6, 1e3, true), findSearch.on(2e4, 1e4, true),
		},
		Method: "Random bases, or `CA` repeated, with one wildcard in a thousand. The pattern is an excerpt with one in ten, " +
			"and its preparation is timed. The direct scan leaves an offset at its first mismatch, which comes early in " +
			"random text and never in half the offsets of a repeat.",
	})
	register(Suite{
		Order: 71, Name: "match-inexact", Title: "Mismatches and slack",
		Cases: []Case{
			mismatchSearch.on(1e6, 10, false), mismatchSearch.on(1e6, 100, false), mismatchSearch.on(1e5, 1e3, false),
			withinSearch.on(1e6, 1e3, false), withinSearch.on(1e6, 1e3, true),
			slackSearch.on(1e6, 1e3, false), slackSearch.on(1e5, 1e3, true),
		},
		Method: "The same texts and patterns, shorter so that the direct scans finish.",
	})
}
