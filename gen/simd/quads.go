package simd

import "github.com/butterfly/butterfly/gen/ir"

// Quads moves numbers of four 64-bit words, one to a lane. Each vector has one
// word of all the numbers, and there is an address for each lane.
type Quads interface {
	LoadQuads(at []ir.Address) [4]ir.Vec
	StoreQuads(at []ir.Address, words [4]ir.Vec)
}
