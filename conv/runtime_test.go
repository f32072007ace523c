package conv_test

import (
	"io"
	"runtime"
	"runtime/pprof"
	"runtime/trace"
	"testing"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/conv/internal/convtest"
	"github.com/butterfly/butterfly/dispatch"
)

// The profiler and the tracer unwind from signals that land inside kernels, so
// they crash if one takes a register of the runtime's.
func TestKernelsUnderTheProfilerAndTracer(t *testing.T) {
	if dispatch.Name() == "purego" {
		t.Skip("purego has no assembly")
	}
	if err := pprof.StartCPUProfile(io.Discard); err != nil {
		t.Skip(err)
	}
	defer pprof.StopCPUProfile()
	if err := trace.Start(io.Discard); err != nil {
		t.Skip(err)
	}
	defer trace.Stop()

	rounds := 300
	if testing.Short() {
		rounds = 4
	}
	convtest.EachBackend(t, func(t *testing.T, be dispatch.Backend) {
		for round := 0; round < rounds && be.Name() != "purego"; round++ {
			checkRuns[uint32](t, 1<<13, 1<<13, nttPrime-1, nttPrime, conv.WithBackend(be))
			checkRuns[uint64](t, 1<<12, 1<<12, 1<<62-1, 1<<62, conv.WithBackend(be))
			if round%20 == 0 {
				runtime.GC()
			}
		}
	})
}
