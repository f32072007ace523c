package bigmul

import (
	"math/big"
	"math/bits"

	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// pieceRatio is how many times as long as the short operand a piece is at
// least, which keeps the seams a small share of the work.
const pieceRatio = 64

// piecesPerGoroutine is how many of the shortest pieces are worth starting one.
const piecesPerGoroutine = 4

// A lopsided product cuts its long operand into pieces. They stay in the cache,
// and math/big's assembly, which cannot be preempted, never runs for long.
//
// The top len(short) words of each piece but the last are its seam. The product
// of the rest just fills the piece's own words of dst, so pieces are independent.
// The products of the seams are kept aside, and added at the end.
type lopsided struct {
	dst, long, short, seams []big.Word
	length, count           int
}

func (m multiplier) inPieces(dst, long, short []big.Word) {
	p := lopsided{dst: dst, long: long, short: short, length: max(m.piece, pieceRatio*len(short))}
	p.count = len(long) / p.length
	seams := scratch.Get[big.Word]((p.count - 1) * 2 * len(short))
	p.seams = seams.Data
	// Goroutines take two pieces or more each. Any left over share transforms.
	available := workers.Count(m.workers, len(long)/(piecesPerGoroutine*m.piece))
	if goroutines := min(available, p.count/2); goroutines > 1 {
		m.workers = available / goroutines
		p.inParallel(m, goroutines)
	} else {
		for i := range p.count {
			p.multiply(m, i)
		}
	}
	for i := range p.count - 1 {
		add(dst[(i+1)*p.length-len(short):], p.seam(i))
	}
	seams.Release()
}

// inParallel has a copy as its receiver, so that only this path allocates.
func (p lopsided) inParallel(m multiplier, goroutines int) {
	workers.Each(goroutines, p.count, func(i int) { p.multiply(m, i) })
}

func (p *lopsided) seam(i int) []big.Word { return p.seams[i*2*len(p.short):][:2*len(p.short)] }

func (p *lopsided) multiply(m multiplier, i int) {
	lo, hi := i*p.length, (i+1)*p.length
	if i == p.count-1 {
		m.multiply(p.dst[lo:], p.long[lo:], p.short)
		return
	}
	cut := hi - len(p.short)
	m.multiply(p.dst[lo:hi], p.long[lo:cut], p.short)
	m.multiply(p.seam(i), p.long[cut:hi], p.short)
}

// inHalves multiplies operands that are too long for one transform.
func (m multiplier) inHalves(dst, long, short []big.Word) {
	half := len(long) / 2
	m.multiply(dst[:half+len(short)], long[:half], short)
	shared := make([]big.Word, len(short))
	workers.Copy(shared, dst[half:])
	m.multiply(dst[half:], long[half:], short)
	add(dst[half:], shared)
}

// add adds x to sum, which must have room for the result.
func add(sum, x []big.Word) {
	var carry uint
	for i, word := range x {
		var total uint
		total, carry = bits.Add(uint(sum[i]), uint(word), carry)
		sum[i] = big.Word(total)
	}
	for i := len(x); carry != 0; i++ {
		if sum[i]++; sum[i] != 0 {
			return
		}
	}
}
