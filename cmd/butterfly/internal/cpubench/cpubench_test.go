package cpubench

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/cmplx"
	"slices"
	"strings"
	"testing"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/montgomery"
)

func ExampleRun() {
	report, err := Run(Config{Workloads: Workloads, Sizes: []int{1024}, Backends: dispatch.Backends()[:1]})
	if err != nil {
		fmt.Println(err)
		return
	}
	for _, r := range report.Results {
		fmt.Println(r.Workload, r.Backend, r.Butterflies, r.DataBytes)
	}
	// Output:
	// butterfly purego 1024 12288
	// ntt32 purego 5120 4096
	// ntt50 purego 5120 8192
	// ntt64 purego 5120 8192
	// ntt256 purego 5120 32768
	// product purego 33792 16384
	// fft purego 5120 16384
	// fft32 purego 5120 8192
}

func TestEveryBackendPassesTheChecks(t *testing.T) {
	testkit.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
		report, err := Run(Config{Workloads: Workloads, Sizes: []int{2, 4, 64, 4096}, Backends: []dispatch.Backend{b, b}})
		if err != nil {
			t.Fatal(err)
		}
		for _, r := range report.Results {
			if (r.Speedup != 0) != (b.Name() == "purego") {
				t.Errorf("%s has the speed-up %v", r.Backend, r.Speedup)
			}
		}
	})
}

func TestPrimesReachTheLargestSize(t *testing.T) {
	for _, p := range []uint64{prime32, prime50, prime64} {
		if !montgomery.IsPrime(p) || (p-1)%MaxSize != 0 || power(ratio, MaxSize, p) == 1 {
			t.Errorf("%d does not suit", p)
		}
	}
}

// fake returns a workload that logs its calls by the initial of the back end.
func fake(log *strings.Builder, check error) *Workload {
	return &Workload{name: "fake", sizes: []int{2, 8, 4}, butterflies: transformButterflies, setUp: func(int, int) prepareFunc {
		return func(b dispatch.Backend) (func(), error) { return func() { log.WriteString(b.Name()[:1]) }, check }
	}}
}

func TestWrongResultIsNotTimed(t *testing.T) {
	var log strings.Builder
	_, err := Run(Config{Workloads: []*Workload{fake(&log, wrongTerm(5))}, Backends: dispatch.Backends()})
	if !errors.Is(err, ErrWrongResult) || err.Error() != "fake at 2^3 on purego: wrong result in term 5" || log.Len() > 0 {
		t.Errorf("got %v after the calls %q", err, &log)
	}
}

func TestOrderOfStepsAndResults(t *testing.T) {
	var statuses []string
	report, err := Run(Config{
		Workloads: []*Workload{fake(new(strings.Builder), nil)}, Backends: dispatch.Backends()[:1], MinSamples: 7,
		Progress: func(status string) { statuses = append(statuses, status) },
	})
	if err != nil {
		t.Fatal(err)
	}
	testkit.Equal(t, statuses, []string{"Timing 1 of 3: fake at 2^3", "Timing 2 of 3: fake at 2^2", "Timing 3 of 3: fake at 2^1", ""}, "statuses")
	for i, n := range []int{2, 8, 4} {
		if r := report.Results[i]; r.Size != n || r.Samples < 7 || !slices.IsSorted(r.times.Samples) {
			t.Errorf("result %d is %+v", i, r)
		}
	}
}

// wantSensitive checks that check passes the right result, and fails it if any one term is spoilt.
func wantSensitive[E uint32 | uint64 | complex128](t *testing.T, right []E, check func([]E) error, errs ...E) {
	t.Helper()
	if err := check(right); err != nil {
		t.Fatal(err)
	}
	for i := range right {
		for _, e := range errs {
			wrong := slices.Clone(right)
			if wrong[i] += e; !errors.Is(check(wrong), ErrWrongResult) {
				t.Errorf("an error of %v in term %d passes", e, i)
			}
		}
	}
}

func TestChecksCatchAnyWrongTerm(t *testing.T) {
	const p = usualPrime
	t.Run("butterfly", func(t *testing.T) {
		x0, y0, w := []uint32{10, 1}, []uint32{2, 3}, []uint32{3 << 32 % p, 5 << 32 % p}
		wantSensitive(t, []uint32{16, 16, 4, p - 14}, func(xy []uint32) error { return checkButterflies(xy[:2], xy[2:], x0, y0, w) }, 1, p)
	})
	t.Run("ntt", func(t *testing.T) {
		w := power(3, (p-1)/8, p)
		var spectrum []uint64
		for _, k := range []uint64{0, 4, 2, 6, 1, 5, 3, 7} {
			spectrum = append(spectrum, testkit.Evaluate(geometric[uint64](8, p), power(w, k, p), p))
		}
		wantSensitive(t, spectrum, func(s []uint64) error { return checkNTT(s, w, p) }, 1, p)
		if err := checkNTT(slices.Repeat(spectrum[:1], 8), 1, p); !errors.Is(err, ErrWrongResult) {
			t.Error("the root 1 passes")
		}
	})
	t.Run("ntt256", func(t *testing.T) {
		p := big.NewInt(usualPrime)
		w := power(3, (usualPrime-1)/8, usualPrime)
		var spectrum []uint64
		for _, k := range []uint64{0, 4, 2, 6, 1, 5, 3, 7} {
			spectrum = append(spectrum, testkit.Evaluate(geometric[uint64](8, usualPrime), power(w, k, usualPrime), usualPrime), 0, 0, 0)
		}
		wantSensitive(t, spectrum, func(s []uint64) error {
			var terms []limbs
			for term := range slices.Chunk(s, 4) {
				terms = append(terms, limbs(term))
			}
			return checkWideNTT(terms, new(big.Int).SetUint64(w), p)
		}, 1, usualPrime)
	})
	t.Run("product", func(t *testing.T) {
		a, b := randomResidues(8, 1), randomResidues(8, 2)
		wantSensitive(t, testkit.Convolve(a, b, p), func(c []uint32) error { return checkProduct(c, evaluate(a)*evaluate(b)%p) }, 1, p)
	})
	t.Run("fft", func(t *testing.T) {
		x, spectrum := chirp[complex128](8), make([]complex128, 8)
		for k := range spectrum {
			for j := range x {
				spectrum[k] += x[j] * cmplx.Rect(1, -2*math.Pi*float64(j*k%8)/8)
			}
		}
		wantSensitive(t, spectrum, func(s []complex128) error { return float64s.check(s, x) }, 1e-10, 1e-10i, cmplx.NaN())
		if slices.Reverse(spectrum[1:]); !errors.Is(float64s.check(spectrum, x), ErrWrongResult) {
			t.Error("the inverse transform passes")
		}
	})
}
