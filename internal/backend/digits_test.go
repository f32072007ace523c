package backend_test

import (
	"slices"
	"testing"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/testkit"
)

// The kernels for EncodingDigits split values and twiddles into signed halves.
// Their sums come near overflow only where those are extreme, which random
// values never are.
func TestButterfliesWithExtremeDigits(t *testing.T) {
	eachRig(t, []uint32{1<<16 + 1, 998244353, 1<<30 - 1<<16 + 1}, func(r *rig[uint32]) {
		var edges []uint32
		for _, around := range []uint32{0, r.p / 2, r.p - 1} {
			for _, low := range []uint32{0, 1, 0x7fff, 0x8000, 0x8001, 0xffff} {
				for _, high := range []uint32{around&^0xffff - 1<<16, around &^ 0xffff} {
					edges = append(edges, min(high|low, r.p-1))
				}
			}
		}
		width := 5 * r.k.Lanes
		for _, encoded := range edges {
			for _, shift := range []int{16, 32} {
				w := slices.Repeat([]uint32{r.halved(encoded, shift)}, 2)
				table := &backend.Table[uint32]{Modulus: r.m, W: slices.Clone(w), Q: slices.Clone(w)}
				table.Encode(r.k.Encoding)
				want := make([]uint32, 4*width)
				for i := range want {
					want[i] = edges[r.rand.IntN(len(edges))]
				}
				down, up, merged := r.working(want, true), r.working(want, false), slices.Clone(want)
				r.k.Forward[1](down, width, width, 1, 0, table)
				r.k.Inverse[1](up, width, width, 1, 0, table)
				r.butterflies(want, 2, width, 0, w, true)
				r.butterflies(merged, 2, width, 0, w, false)
				testkit.Equal(r, r.leave(up), merged, "inverse by %d mod %d", w[0], r.p)
				testkit.Equal(r, r.leaveForward(down), want, "forward by %d mod %d", w[0], r.p)
			}
		}
	})
}
