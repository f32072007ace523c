package match

import (
	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/internal/workers"
)

// longestPiece keeps blocks within conv.MaxLen, and m·σ² below the product of
// the primes.
const longestPiece = conv.MaxLen / 8

// cut splits the pattern into pieces of a length, and a last one of the rest.
func (p *Pattern[S]) cut(length int) {
	for rest := p.symbols; len(rest) > 0; rest = rest[min(length, len(rest)):] {
		piece := &Pattern[S]{symbols: rest[:min(length, len(rest))], wildcard: p.wildcard, wild: p.wild}
		piece.pack()
		p.pieces = append(p.pieces, piece)
	}
}

// inPieces answers a query for n offsets, a block at a time. Mismatches add up
// over the pieces, and a match must be one for each piece.
func (p *Pattern[S]) inPieces(dst []int, q query[S], n int) []int {
	length := len(p.pieces[0].symbols)
	step := min(n, q.blockSize(length, n)-length+1)
	failures, part := make([]int, step), make([]int, step)
	each, allowed := q, 0
	if q.goal == findWithin && q.k > 0 {
		each.goal, allowed = countMismatches, q.k
	}
	for lo := 0; lo < n; lo += len(failures) {
		failures = failures[:min(step, n-lo)]
		workers.Clear(failures)
		unmet := 0
		for i, piece := range p.pieces {
			from := lo + i*length
			if each.goal == countMismatches {
				for j, count := range piece.runRange(part[:len(failures)], each, from, from+len(failures)) {
					failures[j] += count
				}
				continue
			}
			unmet++ // every offset fails this piece, but for those found
			for _, offset := range piece.runRange(part[:0], each, from, from+len(failures)) {
				failures[offset-from]--
			}
		}
		if q.goal == countMismatches {
			workers.Copy(dst[lo:], failures)
			continue
		}
		for j, count := range failures {
			if count+unmet <= allowed {
				dst = push(dst, lo+j)
			}
		}
	}
	return dst
}
