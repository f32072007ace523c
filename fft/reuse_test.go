package fft_test

import (
	"math"
	"math/cmplx"
	"runtime"
	"slices"
	"sync"
	"testing"

	"github.com/butterfly/butterfly/fft"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/testkit"
)

func TestAPlanIsBuiltOnce(t *testing.T) {
	for name, build := range map[string]func(){
		"New":         func() { must(fft.New(1000)) },
		"NewReal":     func() { must(fft.NewReal(1024, fft.WithWorkers(2))) },
		"NewND32":     func() { must(fft.NewND32([]int{8, 8})) },
		"NewRealND32": func() { must(fft.NewRealND32([]int{3, 131})) },
	} {
		if n := testing.AllocsPerRun(10, build); n > 1 {
			t.Errorf("%s allocates %v times for a plan that it has made before", name, n)
		}
	}
}

// Plans that differ in one setting must not be taken for each other, whichever
// goroutine makes them first.
func TestCachedPlansKeepTheirSettings(t *testing.T) {
	samples := []sample{newSample(6, 4), newSample(4, 6), newSample(24), newSampleAlong([]int{0}, 6, 4), newSampleAlong([]int{1}, 6, 4)}
	var results [20][]complex128
	var group sync.WaitGroup
	for i := range results {
		s := samples[i%len(samples)]
		results[i] = slices.Clone(s.wantX)
		group.Go(func() {
			must(fft.NewND(s.shape, fft.WithAxes(s.axes...), options.Unscaled()))
			must(fft.NewND(s.shape, fft.WithAxes(s.axes...))).Inverse(results[i])
		})
	}
	group.Wait()
	for i, got := range results {
		checkRMS(t, got, samples[i%len(samples)].x, tolerance, "Inverse", samples[i%len(samples)].shape)
	}
}

func TestCachedPlansAreBounded(t *testing.T) {
	if testing.Short() {
		t.Skip("builds 40 MB of tables")
	}
	live := func() int {
		var stats runtime.MemStats
		for range 3 {
			runtime.GC()
		}
		runtime.ReadMemStats(&stats)
		return int(stats.HeapAlloc)
	}
	before := live()
	for n := 1; n <= 200; n++ {
		must(fft.New(64 * n))
	}
	if grown := live() - before; grown > 5<<20 {
		t.Errorf("plans that nobody holds keep %d bytes", grown)
	}
}

func TestUnscaledInverse(t *testing.T) {
	for _, s := range []sample{newSample(12), newSample(64), newSample(100), newSample(45), newSample(262), newSample(6, 2), newSample(5, 1), newSample(17, 2), newSample(17, 1)} {
		plan, realPlan, _ := newPlans[float64, complex128](s.shape, options.Unscaled())
		a, reals, want := slices.Clone(s.wantX), make([]float64, len(s.x)), slices.Clone(s.x)
		for i := range want {
			want[i] *= complex(float64(len(want)), 0)
		}
		plan.Inverse(a)
		checkRMS(t, a, want, tolerance, "Inverse", s.shape)
		realPlan.Inverse(reals, s.realPart())
		checkRMS(t, reals, narrow[float64](want), tolerance, "real Inverse", s.shape)
	}
}

// NumPy takes the real part of the inverse of any spectrum, and so ignores the
// imaginary parts of the constant term and of the last of an even length.
func TestRealInverseOfAsymmetricSpectra(t *testing.T) {
	for _, n := range []int{1, 2, 4, 7, 12, 17, 32, 34, 64, 100, 131, 225, 256} {
		s := newSample(n)
		got, spectrum := make([]float64, n), s.realPart()
		spectrum[0] = complex(real(spectrum[0]), math.NaN())
		if n%2 == 0 {
			spectrum[n/2] = complex(real(spectrum[n/2]), math.Inf(1))
		}
		must(fft.NewReal(n)).Inverse(got, spectrum)
		checkRMS(t, got, narrow[float64](s.x), tolerance, "Inverse", n)
	}
	for _, s := range []sample{newSample(6, 1), newSample(3, 5, 1), newSample(4, 3, 2), newSample(3, 2, 1), newSample(17, 4, 1), newSample(17, 3, 2)} {
		got := make([]float64, len(s.x))
		must(fft.NewRealND(s.shape)).Inverse(got, s.wantX)
		checkRMS(t, got, narrow[float64](s.x), tolerance, "Inverse", s.shape)
	}
}

func TestNaNStaysInItsOwnArray(t *testing.T) {
	const arrays, spoilt = 19, 5
	for _, shape := range [][]int{{3}, {8}, {15}, {17}, {22}, {36}, {64}, {225}, {131}, {4, 2}, {5, 1}, {17, 2}, {17, 1}} {
		plan, realPlan, _ := newPlans[float32, complex64](shape)
		a, spectra := make([]complex64, arrays*plan.Len()), make([]complex64, arrays*realPlan.SpectrumLen())
		reals := make([]float32, len(a))
		a[spoilt*plan.Len()], reals[spoilt*plan.Len()] = complex64(cmplx.NaN()), float32(math.NaN())
		plan.ForwardBatch(a)
		realPlan.ForwardBatch(spectra, reals)
		for _, results := range [][]complex64{a, spectra} {
			for i, z := range results {
				if isSpoilt := i/(len(results)/arrays) == spoilt; cmplx.IsNaN(testkit.Widen(z)) != isSpoilt {
					t.Fatalf("term %d of a batch of shape %v is %v", i, shape, z)
				}
			}
		}
	}
}
