package ntt

import (
	"slices"
	"testing"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/testkit"
)

// Other cores pick other lanes than this one, with the same results.
func TestLanesOfOtherCores(t *testing.T) {
	testkit.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
		portable, _ := dispatch.Lookup("purego")
		for _, intel := range [][2]bool{{true, false}, {true, true}} {
			set := *options.SetOf(b)
			set.NarrowBits = backend.NarrowBits(set.Name, intel[0], intel[1])
			for _, p := range []uint64{2013265921, 1<<32 - 1<<20 + 1} {
				plan, _ := New(p, 256, WithBackend(dispatch.Backend(backend.RefTo(&set))))
				witness, _ := New(p, 256, WithBackend(portable))
				a := testkit.Extremes(testkit.Rand(1), 256, p)
				got, want := slices.Clone(a), slices.Clone(a)
				plan.Forward(got)
				witness.Forward(want)
				testkit.Equal(t, got, want, "transform mod %d", p)
				plan.Inverse(got)
				testkit.Equal(t, got, a, "round trip mod %d", p)
			}
		}
	})
}

// A batch shares its calls, and neither words nor 1/n cost a pass.
func TestCallsToKernels(t *testing.T) {
	if dispatch.Name() == "purego" {
		t.Skip("scalar code has few fused kernels")
	}
	meter := testkit.Counting(dispatch.Default())
	plan, _ := NewNegacyclic[uint32](998244353, 32, WithBackend(meter.Backend))
	batch := slices.Collect(slices.Chunk(make([]uint32, 32*8), 32))
	if calls := meter.Calls(func() { plan.ForwardBatch(batch) }); calls > 8 {
		t.Errorf("a batch of 8 short transforms takes %d calls", calls)
	}
	long, _ := NewNegacyclic[uint64](1125899906826241, 1024, WithBackend(meter.Backend))
	a, dst := make([]uint64, 1024), make([]uint64, 1024)
	plain := meter.Calls(func() { long.ForwardTo(dst, a) })
	for name, f := range map[string]func(dst, src []uint64){"InverseTo": long.InverseTo, "ForwardWords": long.ForwardWords, "InverseWords": long.InverseWords} {
		if calls := meter.Calls(func() { f(dst, a) }); calls != plain {
			t.Errorf("%s takes %d calls, and ForwardTo %d", name, calls, plain)
		}
	}
}

// Neither a coset nor an order costs a pass, except the weights of both together.
func TestWorkOfCosetsAndOrders(t *testing.T) {
	const p, n = 2130706433, 1 << 10
	meter := testkit.Counting(dispatch.Default())
	for _, columns := range []int{1, 4, 32} {
		plain, _ := New[uint32](p, n, WithColumns(columns), WithBackend(meter.Backend))
		shifted, _ := plain.With(WithCoset(3))
		a := make([]uint32, n*columns)
		pass, most := int64(len(a)), meter.Work(func() { plain.Forward(a) })
		if work := meter.Work(func() { shifted.Forward(a) }); work > most {
			t.Errorf("%d columns take %d on a coset, and %d without", columns, work, most)
		}
		most = meter.Work(func() { plain.Inverse(a) })
		if work := meter.Work(func() { plain.ForwardReversed(a) }); work > most+pass {
			t.Errorf("%d reversed columns take %d, against %d", columns, work, most)
		}
		if work := meter.Work(func() { shifted.ForwardReversed(a) }); work > most+2*pass {
			t.Errorf("%d reversed columns take %d on a coset, against %d", columns, work, most)
		}
	}
}

// Extend takes a pass for each two levels of the short transform, and one at each end.
func TestExtendSkipsTheZeros(t *testing.T) {
	const p, n = 2130706433, 1 << 12
	meter := testkit.Counting(dispatch.Default())
	for _, c := range []struct{ rows, columns int }{{32, 1}, {1024, 1}, {32, 4}, {2, 16}, {256, 16}} {
		long, _ := New[uint32](p, n, WithCoset(3), WithColumns(c.columns), WithBackend(meter.Backend))
		dst, values := make([]uint32, n*c.columns), make([]uint32, c.rows*c.columns)
		passes := (intmath.Log2(c.rows)+1)/2 + 2
		if work, most := meter.Work(func() { long.Extend(dst, values) }), int64(passes*(len(dst)+len(values))); work > most {
			t.Errorf("extending %+v takes %d, more than %d", c, work, most)
		}
	}
	plan, _ := New[uint32](p, n, WithCoset(3), WithColumns(7), WithBackend(meter.Backend))
	if work := meter.Work(func() { plan.Extend(make([]uint32, 7*n), make([]uint32, 7)) }); work > 0 {
		t.Errorf("extending constants takes %d, where copies would do", work)
	}
}

// Columns too short for a vector still run in vectors, side by side.
func TestShortColumnsAndBatchesFillVectors(t *testing.T) {
	all := dispatch.Backends()
	if len(all) == 1 {
		t.Skip("purego has no vectors")
	}
	vectors, scalars := testkit.Counting(all[1]), testkit.Counting(all[0])
	options.SetOf(vectors.Backend).Portable = options.SetOf(scalars.Backend)
	for _, p := range []uint32{998244353, 2130706433, 3221225473} {
		for n := 4; n <= 32; n *= 2 {
			single, _ := New(p, n, WithBackend(vectors.Backend))
			matrix, _ := single.With(WithColumns(7))
			a := make([]uint32, 16*n)
			batch := slices.Collect(slices.Chunk(a, n))
			for name, f := range map[string]func(){"a batch": func() { single.ForwardBatch(batch) }, "a matrix": func() { matrix.Forward(a[:7*n]) }} {
				if calls, scalar := vectors.Calls(f), scalars.Calls(f); calls == 0 || calls > 16 || scalar > 0 {
					t.Errorf("%s of length %d mod %d calls %d vector kernels and %d scalar ones", name, n, p, calls, scalar)
				}
			}
		}
	}
}
