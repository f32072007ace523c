package cpubench

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/timing"
)

// People compare stored scores. Another set needs another version.
func TestScoredSetOfVersion1(t *testing.T) {
	var got []string
	for _, s := range scored {
		got = append(got, fmt.Sprint(s.workload, " ", s.size))
	}
	const want = "ntt32 16384, ntt50 16384, ntt64 16384, ntt256 4096, product 262144, fft 4096, fft32 65536"
	if scoreVersion != 1 || strings.Join(got, ", ") != want {
		t.Errorf("version %d scores %v", scoreVersion, got)
	}
}

func TestScoreIsAGeometricMean(t *testing.T) {
	one, all := means([]ScorePart{{OneCore: 2e9, AllCores: 1e9}, {OneCore: 8e9, AllCores: 81e9}})
	if math.Abs(one-4000) > 1e-6 || math.Abs(all-9000) > 1e-6 {
		t.Errorf("got %v and %v", one, all)
	}
}

func TestEachCoreHasCheckedWorkOfItsOwn(t *testing.T) {
	var made atomic.Int32
	var ran [3]int // the race detector sees any that is shared
	w := &Workload{name: "fake", setUp: func(_, threads int) prepareFunc {
		i := made.Add(1) - 1
		return func(dispatch.Backend) (func(), error) {
			if i >= int32(len(ran)) || threads != 1 {
				return nil, wrongTerm(1)
			}
			return func() { ran[i]++ }, nil
		}
	}}
	calls, err := step{workload: w, size: 2}.independentCalls(dispatch.Default(), len(ran))
	if err != nil {
		t.Fatal(err)
	}
	if rate := callsPerSecond(calls, 0); rate <= 0 || math.IsInf(rate, 0) || slices.Contains(ran[:], 0) {
		t.Errorf("got the rate %v from the calls %v", rate, ran)
	}
	if _, err := (step{workload: w, size: 2}).independentCalls(dispatch.Default(), 2); !errors.Is(err, ErrWrongResult) {
		t.Errorf("got %v", err)
	}
}

func TestSweepReachesPastTheLastCache(t *testing.T) {
	for l3, longest := range map[int]int{0: 1 << 18, 24 << 20: 1 << 22, 25 << 20: 1 << 23, 1 << 30: MaxSize} {
		steps := sweepSteps(CPU{L2: 1 << 20, L3: l3}, dispatch.Default())
		if first, last := steps[0].size, steps[len(steps)-1].size; first != 512 || last != longest || first<<(len(steps)-1) != last {
			t.Errorf("an L3 of %d gives %d sizes from %d to %d", l3, len(steps), first, last)
		}
	}
}

func TestSummaryIsOfTheBestBackend(t *testing.T) {
	if testing.Short() {
		t.Skip("it fills the last cache")
	}
	backends := dispatch.Backends()
	slices.Reverse(backends)
	r, err := Run(Config{Backends: backends, Summary: true, Threads: 4})
	if err != nil {
		t.Fatal(err)
	}
	if s := r.Score; s.Backend != dispatch.Name() || s.Threads != runtime.GOMAXPROCS(0) || len(s.Parts) != 7 || !(s.OneCore > 0 && s.AllCores > 0) {
		t.Errorf("got the score %+v", s)
	}
	if last := r.Sweep[len(r.Sweep)-1]; last.Backend != dispatch.Name() || last.Threads != 1 || len(r.Results) > 0 {
		t.Errorf("the sweep ends with %+v", last)
	}
}

func TestSummaryFormats(t *testing.T) {
	r := sampleReport()
	r.Sweep = []Result{
		newResult(butterflies, 1024, "avx2", 1, timing.Result{Samples: []float64{256}}),
		newResult(butterflies, 1<<22, "avx2", 1, timing.Result{Samples: []float64{1 << 22}}),
	}
	r.Score = &Score{Version: 1, Backend: "avx2", Threads: 2, OneCore: 1000.4, AllCores: 1900, Parts: []ScorePart{{"fft", 4096, 1e9, 2e9}}}
	var table, indented, compact bytes.Buffer
	if err := errors.Join(r.WriteTable(&table), r.WriteJSON(&indented), json.Compact(&compact, indented.Bytes())); err != nil {
		t.Fatal(err)
	}
	if !strings.HasSuffix(table.String(), `
Sweep     butterfly on avx2, in butterflies/s
  2^10   12 KiB L1     4.00 G  ########################################
  2^22   48 MiB RAM    1.00 G  ##########

Score     version 1, on avx2: millions of butterflies/s, mean of 1 workloads
  one core      1000
  all cores     1900  (1.9x on 2 threads)
`) {
		t.Errorf("got\n%s", &table)
	}
	for _, want := range []string{
		`"sweep":[{"workload":"butterfly","modulus":"998244353","size":1024,`,
		`"score":{"version":1,"backend":"avx2","threads":2,"one_core":1000.4,"all_cores":1900,"parts":[{"workload":"fft","size":4096,` +
			`"one_core_butterflies_per_second":1000000000,"all_cores_butterflies_per_second":2000000000}]}`,
	} {
		if !strings.Contains(compact.String(), want) {
			t.Errorf("%s lacks %s", &compact, want)
		}
	}
}
