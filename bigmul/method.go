package bigmul

import (
	"math/big"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/workers"
)

// A multiplier multiplies magnitudes, which are words from the lowest up.
type multiplier struct {
	set *backend.Set
	// workers limits the goroutines, as workers.Count takes it.
	workers int
	*limits
}

type method int

const (
	byMathBig method = iota
	byTransform
	byPieces
	byHalves
)

func ordered(x, y []big.Word) (long, short []big.Word) {
	if len(x) < len(y) {
		return y, x
	}
	return x, y
}

func (l *limits) methodFor(long, short []big.Word) method {
	switch n, m := len(long), len(short); {
	case n >= 2*l.piece && n/(2*pieceRatio) >= m:
		return byPieces
	case n+m > l.longest:
		return byHalves
	case l.transformWins(n, m, overlap.Same(long, short)):
		return byTransform
	}
	return byMathBig
}

// multiply sets all len(x)+len(y) words of dst, which overlaps neither, to x·y.
// The operands have at least one word, and may have leading zeros.
func (m multiplier) multiply(dst, x, y []big.Word) {
	switch long, short := ordered(x, y); m.methodFor(long, short) {
	case byMathBig:
		withMathBig(dst, long, short)
	case byTransform:
		m.transform(dst, long, short)
	case byPieces:
		m.inPieces(dst, long, short)
	case byHalves:
		m.inHalves(dst, long, short)
	}
}

func withMathBig(dst, x, y []big.Word) {
	var a, b, c big.Int
	words := c.SetBits(dst[:0:len(dst)]).Mul(a.SetBits(x), b.SetBits(y)).Bits()
	if !overlap.Any(words, dst) { // math/big need not use the storage that it is given
		workers.Copy(dst, words)
	}
	workers.Clear(dst[len(words):])
}
