package simd

import (
	"slices"

	"github.com/butterfly/butterfly/gen/ir"
)

// Reorderer has the shuffles of the floating-point transforms.
type Reorderer interface {
	// Transpose returns the columns of a square of Lanes rows.
	Transpose(rows []ir.Vec) []ir.Vec
	// Reverse returns the lanes in the opposite order.
	Reverse(a ir.Vec) ir.Vec
}

// Pairs reads each two lanes of floats as the parts of a complex number.
type Pairs interface {
	// PairLiteral fills a vector with one pair of words.
	PairLiteral(re, im uint64) ir.Vec
	// LoadParts returns a vector with each real part in both lanes of its pair,
	// and one with each imaginary part. It may read the word after the vector.
	LoadParts(at ir.Address) (re, im ir.Vec)
	// StorePair writes the first pair of a vector of 128 bits.
	StorePair(at ir.Address, v ir.Vec)

	// Swap exchanges the lanes of each pair.
	Swap(a ir.Vec) ir.Vec
	// Trade returns the pairs (a.re, b.re) and the pairs (a.im, b.im).
	Trade(a, b ir.Vec) (re, im ir.Vec)
	// TransposePairs and ReversePairs move whole pairs.
	TransposePairs(rows []ir.Vec) []ir.Vec
	ReversePairs(a ir.Vec) ir.Vec

	// MulPairs multiplies by the numbers whose parts LoadParts gave, or by their
	// conjugates.
	MulPairs(a, re, im ir.Vec, conjugate bool) ir.Vec
}

// Transpose transposes a square, given the exchange between each two rows at a
// distance.
func Transpose(rows []ir.Vec, exchange func(a, b ir.Vec, distance int) (_, _ ir.Vec)) []ir.Vec {
	v := slices.Clone(rows)
	for distance := 1; distance < len(v); distance *= 2 {
		for i := range v {
			if i&distance == 0 {
				v[i], v[i+distance] = exchange(v[i], v[i+distance], distance)
			}
		}
	}
	return v
}
