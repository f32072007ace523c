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

func TestCyclicAndNegacyclic(t *testing.T) {
	convtest.InBothWidths(t, testWrapped[uint32], testWrapped[uint64])
}

func testWrapped[T montgomery.Word](t *testing.T, be dispatch.Backend) {
	r := testkit.Rand(1)
	for _, m := range append(testkit.Moduli[T](), nttPrime, 97, 3329) {
		for _, n := range convtest.Size([]int{0, 1, 2, 3, 16, 31, 32, 33, 64, 100, 256}, []int{0, 1, 3, 16, 33}) {
			checkWrapped(t, testkit.Extremes[T](r, n, 0), testkit.Extremes(r, n, m), m, be)
		}
		// The first negacyclic term is as low as it can be, and the last as high.
		lowest := slices.Repeat([]T{m - 1}, 64)
		checkWrapped(t, lowest, lowest, m, be)
		lowest[0] = 0
		checkWrapped(t, lowest, slices.Clone(lowest), m, be)
	}
	for _, n := range convtest.Size([]int{4096}, []int{200, 512}) {
		checkWrapped(t, testkit.Residues[T](r, n, 0), testkit.Residues[T](r, n, 0), 1<<31, be)
	}
}

func checkWrapped[T montgomery.Word](t *testing.T, a, b []T, m T, be dispatch.Backend) {
	t.Helper()
	n, full := len(a), append(testkit.Convolve(a, b, m), 0)
	cyclic, negacyclic := make([]T, n), make([]T, n)
	for k := range n {
		cyclic[k], negacyclic[k] = testkit.AddMod(full[k], full[k+n], m), testkit.SubMod(full[k], full[k+n], m)
	}
	got, err := conv.Negacyclic(nil, a, b, m, conv.WithBackend(be))
	if err != nil {
		t.Fatal(err)
	}
	testkit.Equal(t, got, negacyclic, "negacyclic %d mod %d", n, m)
	inPlace := slices.Clone(a)
	if got, err = conv.Cyclic(inPlace, inPlace, b, m, conv.WithBackend(be)); err != nil {
		t.Fatal(err)
	}
	testkit.Equal(t, got, cyclic, "cyclic %d mod %d", n, m)
}
