package backend_test

import (
	"math/big"
	"slices"
	"testing"

	"github.com/butterfly/butterfly/asm"
	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/purego"
)

func TestColumnKernels(t *testing.T) {
	testkit.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
		k, random := slices.Concat(asm.Columns(options.SetOf(b)), purego.Columns())[0], testkit.Rand(1)
		entered := func(limbs []uint64, atEnd bool) []uint64 {
			padded := make([]uint64, intmath.RoundUp(len(limbs), backend.Columns))
			copy(padded, limbs)
			fence := testkit.NewFence[uint64](t, len(padded)+1)
			if padded = fence.Place(padded, atEnd); k.Enter != nil {
				k.Enter(padded)
			}
			return fence.Place(padded[:len(limbs)], atEnd)
		}
		for round, n := range []int{0, 2, 2, 4, 6, 30, 30, backend.MaxColumnLimbs, backend.MaxColumnLimbs} {
			x := testkit.Extremes[uint64](random, n+backend.Columns-1, 1<<backend.LimbBits)
			y := testkit.Extremes[uint64](random, n, 1<<backend.LimbBits)
			var sums backend.ColumnSums
			k.Sum(&sums, entered(x, round%2 == 0), entered(y, round%2 == 0))
			for i, low := range sums.Low {
				want, got := new(big.Int), big.NewInt(sums.High[i])
				for j, limb := range y {
					term := big.NewInt(int64(limb))
					want.Add(want, term.Mul(term, big.NewInt(int64(x[i+n-1-j]))))
				}
				got.Add(got.Lsh(got, backend.LimbBits), big.NewInt(low))
				if got.Cmp(want) != 0 || max(low, -low, sums.High[i], -sums.High[i]) > int64(n)<<backend.LimbBits {
					t.Fatalf("column %d of %d limbs has the parts %d and %d, want the sum %d", i, n, low, sums.High[i], want)
				}
			}
		}
	})
}
