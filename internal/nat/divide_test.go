package nat

import (
	"math"
	"math/big"
	"testing"

	"github.com/butterfly/butterfly/internal/testkit"
)

// Words at the edges reach the corrections, which random ones all but never do.
func TestDivideShort(t *testing.T) {
	r := testkit.Rand(12)
	words := func(n int) (all []big.Word) {
		for _, w := range testkit.Extremes[uint64](r, n, 0) {
			all = append(all, big.Word(w))
		}
		return all
	}
	for range testkit.Rounds(40_000) {
		d, q := words(2+r.IntN(4)), make([]big.Word, 1+r.IntN(3))
		d[len(d)-1] |= math.MaxUint/2 + 1
		y, wantQ, wantRest := new(big.Int).SetBits(d), new(big.Int).SetBits(words(len(q))), new(big.Int).SetBits(words(r.IntN(len(d))))
		if r.IntN(2) == 0 {
			wantRest.Sub(y, wantRest).Sub(wantRest, big.NewInt(1))
		}
		x, rest := new(big.Int).Mul(y, wantQ), make([]big.Word, len(q)+len(d))
		copy(rest, x.Add(x, wantRest).Bits())
		DivideShort(q, rest, d)
		testkit.Equal(t, Trim(q), wantQ.Bits(), "the quotient of %x by %x", x, y)
		testkit.Equal(t, Trim(rest[:len(d)]), wantRest.Bits(), "the remainder of %x by %x", x, y)
	}
}
