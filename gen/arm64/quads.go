package arm64

import "github.com/butterfly/butterfly/gen/ir"

// LoadQuads implements simd.Quads.
func (u *unit) LoadQuads(at []ir.Address) (words [4]ir.Vec) {
	for half := range 2 {
		offset := half * vectorBytes
		words[2*half], words[2*half+1] = u.exchange(u.Load(at[0].Plus(offset)), u.Load(at[1].Plus(offset)), 64)
	}
	return words
}

// StoreQuads implements simd.Quads.
func (u *unit) StoreQuads(at []ir.Address, words [4]ir.Vec) {
	for half := range 2 {
		first, second := u.exchange(words[2*half], words[2*half+1], 64)
		u.Store(at[0].Plus(half*vectorBytes), first)
		u.Store(at[1].Plus(half*vectorBytes), second)
	}
}
