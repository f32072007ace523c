package ntt

import (
	"slices"
	"testing"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/backend"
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
