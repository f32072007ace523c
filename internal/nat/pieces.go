package nat

import (
	"math/big"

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

func (m Multiplier) inPieces(dst, long, short []big.Word) {
	p := lopsided{dst: dst, long: long, short: short, length: max(m.piece, pieceRatio*len(short))}
	p.count = len(long) / p.length
	seams := scratch.Get[big.Word]((p.count - 1) * 2 * len(short))
	p.seams = seams.Data
	available := workers.Count(m.Workers, len(long)/(piecesPerGoroutine*m.piece))
	if across, within := workers.Divide(available, p.count); across > 1 {
		p.inParallel(Multiplier{m.Set, within, m.limits}, across)
	} else {
		for i := range p.count {
			p.multiply(m, i)
		}
	}
	for i := range p.count - 1 {
		Add(dst[(i+1)*p.length-len(short):], p.seam(i))
	}
	seams.Release()
}

// inParallel has a copy as its receiver, so that only this path allocates.
func (p lopsided) inParallel(m Multiplier, goroutines int) {
	workers.Each(goroutines, p.count, func(i int) { p.multiply(m, i) })
}

func (p *lopsided) seam(i int) []big.Word { return p.seams[i*2*len(p.short):][:2*len(p.short)] }

func (p *lopsided) multiply(m Multiplier, i int) {
	lo, hi := i*p.length, (i+1)*p.length
	if i == p.count-1 {
		m.Multiply(p.dst[lo:], p.long[lo:], p.short)
		return
	}
	cut := hi - len(p.short)
	m.Multiply(p.dst[lo:hi], p.long[lo:cut], p.short)
	m.Multiply(p.seam(i), p.long[cut:hi], p.short)
}

// inHalves multiplies operands that are too long for one transform.
func (m Multiplier) inHalves(dst, long, short []big.Word) {
	half := len(long) / 2
	m.Multiply(dst[:half+len(short)], long[:half], short)
	shared := make([]big.Word, len(short))
	workers.Copy(shared, dst[half:])
	m.Multiply(dst[half:], long[half:], short)
	Add(dst[half:], shared)
}
