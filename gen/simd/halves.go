package simd

import "github.com/butterfly/butterfly/gen/ir"

// Halves is a unit whose vectors are two halves, as on AVX2. A shuffle within them
// is one instruction, and Zip or Unzip adds a slower one to cross them.
type Halves interface {
	// TradeHalves returns the low halves of a and b, then the high ones.
	TradeHalves(a, b ir.Vec) (lo, hi ir.Vec)
	// ZipHalves and UnzipHalves are Zip and Unzip on each half alone.
	ZipHalves(a, b ir.Vec) (lo, hi ir.Vec)
	UnzipHalves(lo, hi ir.Vec) (a, b ir.Vec)
	// RepeatInHalves is Repeat with the first half of the words in the low half,
	// and the rest in the high one.
	RepeatInHalves(at ir.Address, words int) ir.Vec
}
