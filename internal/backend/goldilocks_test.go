package backend_test

import (
	"testing"

	"github.com/butterfly/butterfly/internal/backend"
)

// The Goldilocks kernels split words and twiddles into halves, and their bounds
// are tight only where those are extreme, which random values never are.
func TestGoldilocksWithExtremeHalves(t *testing.T) {
	var words []uint64
	halves := []uint64{0, 1, 2, 1 << 31, 1<<32 - 3, 1<<32 - 2, 1<<32 - 1, 12345}
	for _, hi := range halves {
		for _, lo := range halves {
			words = append(words, hi<<32|lo)
		}
	}
	eachRig(t, []uint64{backend.Goldilocks}, func(r *rig[uint64]) {
		got := make([]uint64, len(words))
		for _, encoded := range words {
			for _, shift := range []int{0, 32, 64} {
				factor := r.halved(encoded, shift)
				r.k.Scale(got, words, r.m.Twiddle(factor), &r.m)
				r.expect("Scale", got, func(i int) uint64 { return r.mul(words[i], factor) })
			}
		}
	})
}
