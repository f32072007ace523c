package conv_test

import (
	"slices"
	"testing"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/conv/internal/convtest"
	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/montgomery"
)

func TestPrepared(t *testing.T) { convtest.InBothWidths(t, testPrepared[uint32], testPrepared[uint64]) }

func testPrepared[T montgomery.Word](t *testing.T, be dispatch.Backend) {
	r := testkit.Rand(1)
	for _, m := range []T{nttPrime, ^T(0) - 1} {
		for _, lenB := range convtest.Size([]int{0, 5, 128, 512, 700}, []int{0, 5, 128, 300}) {
			for _, typical := range convtest.Size([]int{0, 512, 5000}, []int{128, 2000}) {
				b := testkit.Residues[T](r, lenB, 0)
				given := slices.Clone(b)
				prepared, err := conv.Prepare(given, m, typical, conv.WithBackend(be))
				if err != nil {
					t.Fatal(err)
				}
				clear(given)
				for _, lenA := range convtest.Size([]int{0, 1, 300, 512, 514, 5000}, []int{0, 1, 130, 1100}) {
					a := testkit.Residues[T](r, lenA, 0)
					got, err := prepared.Mod(nil, a)
					if err != nil {
						t.Fatal(err)
					}
					checkProduct(t, got, a, b, m)
				}
			}
		}
	}
}

func TestPreparedKeepsItsOptions(t *testing.T) {
	prepared, err := conv.Prepare([]uint32{1, 2}, 100, 3, conv.Correlate(), conv.WithMode(conv.Valid))
	if err != nil {
		t.Fatal(err)
	}
	got, err := prepared.Mod(nil, []uint32{3, 4, 5})
	if err != nil {
		t.Fatal(err)
	}
	testkit.Equal(t, got, []uint32{1*3 + 2*4, 1*4 + 2*5}, "valid correlation")
}
