// Package nat multiplies natural numbers, held as math/big holds them: in words
// from the lowest up. B stands for the base of a word. Unless a function says
// otherwise, its operands may have leading zeros, and dst overlaps none of them.
package nat

import (
	"math/big"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/overlap"
)

// A Multiplier is a back end with its choice of methods.
type Multiplier struct {
	Set *backend.Set
	// Workers limits the goroutines, as workers.Count takes it.
	Workers int
	*limits
}

// New returns the multiplier of a back end.
func New(set *backend.Set, workers int) Multiplier {
	return Multiplier{set, workers, limitsByBackend.For(set)}
}

// Eager returns a multiplier that transforms everything, so that tests reach with
// short operands the paths of long ones.
func Eager(set *backend.Set, workers int) Multiplier {
	return Multiplier{set, workers, newLimits(never, Crossover{})}
}

type method int

const (
	byMathBig method = iota
	bySchoolbook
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
	switch n, m, square := len(long), len(short), overlap.Same(long, short); {
	case m == 0:
		return byMathBig
	case n >= 2*l.piece && n/(2*pieceRatio) >= m:
		return byPieces
	case n+m > l.longest:
		return byHalves
	case l.transform.passedBy(n, m, square):
		return byTransform
	case l.schoolbook.passedBy(n, m, square):
		return bySchoolbook
	}
	return byMathBig
}

// Mul is z.Mul(x, y). It reuses z's storage if that suffices and holds neither operand.
func (m Multiplier) Mul(z, x, y *big.Int) *big.Int {
	long, short := ordered(x.Bits(), y.Bits())
	method := m.methodFor(long, short)
	if method == byMathBig {
		return z.Mul(x, y)
	}
	words := Storage(z, len(long)+len(short), long, short)
	m.multiplyBy(method, words, long, short)
	return SetSigned(z, words, x.Sign() != y.Sign())
}

// Multiply sets all len(x)+len(y) words of dst to x·y.
func (m Multiplier) Multiply(dst, x, y []big.Word) {
	long, short := ordered(x, y)
	m.multiplyBy(m.methodFor(long, short), dst, long, short)
}

func (m Multiplier) multiplyBy(method method, dst, long, short []big.Word) {
	switch method {
	case byMathBig:
		withMathBig(dst, long, short)
	case bySchoolbook:
		m.bySchoolbook(dst, long, short)
	case byTransform:
		m.byTransform(dst, long, short)
	case byPieces:
		m.inPieces(dst, long, short)
	case byHalves:
		m.inHalves(dst, long, short)
	}
}

func withMathBig(dst, x, y []big.Word) {
	var a, b, c big.Int
	other := b.SetBits(y)
	if overlap.Same(x, y) {
		other = &a // that is how math/big knows a square
	}
	Fill(dst, c.SetBits(dst[:0:len(dst)]).Mul(a.SetBits(x), other).Bits())
}
