// Package match finds a pattern in a text of bytes or runes: exactly, with
// wildcards, within k mismatches, or with positional slack.
//
// An offset is an index of the text at which the whole pattern fits. So a text
// of n symbols has n-m+1 offsets for a pattern of m, and none if m > n. The empty
// pattern matches at all n+1. Every result is exact.
//
// A search compares symbols directly for as long as that is faster, and hands
// the blocks of text where it is not to number-theoretic transforms. It needs
// O(m) scratch memory for each goroutine, and has no size limit.
package match

import (
	"sync"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/workers"
)

// Symbol is an element of a text. All values are ordinary symbols: zero, and
// runes that are not valid Unicode, too.
type Symbol interface{ byte | rune }

// Wildcard returns the offsets, ascending, at which the pattern matches the
// text. The wildcard matches any byte, and may stand in both.
//
// It is NewWildcard(pattern, wildcard).Find(nil, text).
func Wildcard(text, pattern []byte, wildcard byte) []int {
	if len(pattern) > len(text) {
		return nil
	}
	return NewWildcard(pattern, wildcard).Find(nil, text)
}

// Pattern is a sequence of symbols to search for. It is safe for concurrent use.
// The zero Pattern is empty.
//
// Its methods reuse dst's capacity if it suffices, and allocate otherwise.
type Pattern[S Symbol] struct {
	symbols  []S
	wildcard S
	wild     bool // whether there is a wildcard
	packed   packed
	// pieces stand in for a pattern that is too long for one transform.
	pieces []*Pattern[S]

	indexOnce sync.Once
	index     *index[S]
}

// New returns the pattern of these symbols, each of which matches only itself.
// It copies them, in O(m) time.
func New[S Symbol](symbols []S) *Pattern[S] { return compile(symbols, 0, false, longestPiece) }

// NewWildcard is [New] with a wildcard: a symbol that matches any other, whether
// it stands in the pattern or in the text.
func NewWildcard[S Symbol](symbols []S, wildcard S) *Pattern[S] {
	return compile(symbols, wildcard, true, longestPiece)
}

func compile[S Symbol](symbols []S, wildcard S, wild bool, longest int) *Pattern[S] {
	p := &Pattern[S]{symbols: make([]S, len(symbols)), wildcard: wildcard, wild: wild}
	workers.Copy(p.symbols, symbols)
	if len(symbols) > longest {
		p.cut(longest)
	} else {
		p.pack()
	}
	return p
}

func (p *Pattern[S]) isWildcard(symbol S) bool { return p.wild && symbol == p.wildcard }

// offsets returns how many offsets the text has.
func (p *Pattern[S]) offsets(text []S) int { return max(len(text)-len(p.symbols)+1, 0) }

// Find returns the offsets i, ascending, at which pattern[j] matches text[i+j]
// for every j. Time is O(n log m). [conv.WithWorkers] and [conv.WithBackend] apply.
func (p *Pattern[S]) Find(dst []int, text []S, opts ...conv.Option) []int {
	return p.Within(dst, text, 0, opts...)
}

// Mismatches returns, for every offset i, the number of j at which pattern[j]
// does not match text[i+j].
//
// Time is O(σ·n log m) for σ distinct symbols in the pattern, and at most
// O(n·√(m log m)) however many there are.
// [conv.WithWorkers] and [conv.WithBackend] apply.
func (p *Pattern[S]) Mismatches(dst []int, text []S, opts ...conv.Option) []int {
	return p.run(overlap.Resize(dst, p.offsets(text)), newQuery(text, countMismatches, 0, opts))
}

// Within returns the offsets, ascending, that have at most k mismatches, and so
// none if k < 0. Time is at most that of [Pattern.Mismatches].
// [conv.WithWorkers] and [conv.WithBackend] apply.
func (p *Pattern[S]) Within(dst []int, text []S, k int, opts ...conv.Option) []int {
	if k < 0 {
		return dst[:0]
	}
	return p.run(dst[:0], newQuery(text, findWithin, k, opts))
}

// Slack returns the offsets i, ascending, at which every pattern[j] matches some
// symbol of the text within k places of i+j. Symbols may share a partner. With
// k = 0 it is [Pattern.Find], and with k < 0 no symbol has a partner.
//
// Time is O(σ·n log m) for σ distinct symbols in the pattern, whatever k is.
// [conv.WithWorkers] and [conv.WithBackend] apply.
func (p *Pattern[S]) Slack(dst []int, text []S, k int, opts ...conv.Option) []int {
	switch {
	case k == 0 || len(p.symbols) == 0:
		return p.Find(dst, text, opts...)
	case k < 0:
		return dst[:0]
	}
	return p.run(dst[:0], newQuery(text, findWithSlack, min(k, len(text)), opts))
}
