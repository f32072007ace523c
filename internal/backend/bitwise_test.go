package backend_test

import (
	"math/bits"
	"slices"
	"testing"

	"github.com/butterfly/butterfly/asm"
	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/purego"
)

func TestBitwiseKernels(t *testing.T) {
	testkit.InBothWidths(t, testBitwise[uint32], testBitwise[uint64])
}

// bitwiseMatrix returns the entry of a transform's matrix: 1, -1 or 0.
func bitwiseMatrix(op backend.BitwiseOp, row, column int) int {
	sign := func(set int) int { return 1 - 2*(bits.OnesCount(uint(set))%2) }
	subset := op == backend.SubsetZeta || op == backend.SubsetMobius
	switch {
	case op == backend.Walsh:
		return sign(row & column)
	case subset && column&^row != 0, !subset && row&^column != 0:
		return 0
	case op == backend.SubsetMobius, op == backend.SupersetMobius:
		return sign(row ^ column)
	}
	return 1
}

func testBitwise[T backend.Word](t *testing.T, b dispatch.Backend) {
	fence, random := testkit.NewFence[T](t, fencedWords), testkit.Rand(1)
	for _, p := range testkit.Moduli[T]() {
		k, m := selectBitwise(options.SetOf(b), p), backend.NewModulus(p)
		check := func(op backend.BitwiseOp, rows, stride, width, count int, run func(a []T)) {
			a := testkit.Extremes(random, count*rows*stride, p)
			want := slices.Clone(a)
			for i := range a {
				if i%stride >= width {
					continue
				}
				row := i / stride % rows
				want[i] = 0
				for column := range rows {
					switch x := a[i+(column-row)*stride]; bitwiseMatrix(op, row, column) {
					case 1:
						want[i] = testkit.AddMod(want[i], x, p)
					case -1:
						want[i] = testkit.SubMod(want[i], x, p)
					}
				}
			}
			for _, atEnd := range []bool{false, true} {
				got := fence.Place(a, atEnd)
				run(got)
				testkit.Equal(t, got, want, "op %d on %d rows mod %d", op, rows, p)
			}
		}
		for op := range backend.BitwiseOps {
			width, count := []int{1, 2, 5}[random.IntN(3)]*k.Lanes, 1+random.IntN(2)
			stride := width + random.IntN(2)*k.Lanes
			check(op, 2, stride, width, count, func(a []T) { k.Pairs[op](a, stride, width, count, &m) })
			check(op, 8, stride, width, count, func(a []T) { k.Octets[op](a, stride, width, count, &m) })
			check(op, k.Lanes, 1, 1, 2*random.IntN(7), func(a []T) { k.InLanes[op](a, &m) })
		}
	}
}

func selectBitwise[T backend.Word](s *backend.Set, p T) *backend.BitwiseKernels[T] {
	narrow, wide := asm.Bitwise32(s), asm.Bitwise64(s)
	all := append(backend.ForWord[T, []*backend.BitwiseKernels[T]](&narrow, &wide), purego.Bitwise[T]()...)
	return all[slices.IndexFunc(all, func(k *backend.BitwiseKernels[T]) bool { return bits.Len64(uint64(p)) <= k.ModulusBits })]
}
