package cpubench

import (
	"math"
	"runtime"
	"sync"
	"time"

	"github.com/butterfly/butterfly/dispatch"
)

// scoreVersion goes up with any change to scored, as scores compare only within a version.
const scoreVersion = 1

var scored = []step{
	{workload: ntt32, size: 1 << 14},
	{workload: ntt50, size: 1 << 14},
	{workload: ntt64, size: 1 << 14},
	{workload: ntt256, size: 1 << 12},
	{workload: product, size: 1 << 18},
	{workload: fft64, size: 1 << 12},
	{workload: fft32, size: 1 << 16},
}

// Score sums a CPU up in two numbers, each the geometric mean of its parts in
// millions of butterflies a second.
type Score struct {
	Version int    `json:"version"`
	Backend string `json:"backend"`
	// Threads is how many goroutines AllCores had, each with work of its own.
	Threads  int         `json:"threads"`
	OneCore  float64     `json:"one_core"`
	AllCores float64     `json:"all_cores"`
	Parts    []ScorePart `json:"parts"`
}

// ScorePart has the butterflies per second of one workload in a score.
type ScorePart struct {
	Workload string  `json:"workload"`
	Size     int     `json:"size"`
	OneCore  float64 `json:"one_core_butterflies_per_second"`
	AllCores float64 `json:"all_cores_butterflies_per_second"`
}

// score takes about so long. Its rounds pass over all the parts, so that a slow
// spell of the machine cannot spoil every sample of one.
func score(b dispatch.Backend, duration time.Duration) (*Score, error) {
	const rounds = 6
	s := &Score{Version: scoreVersion, Backend: b.Name(), Threads: runtime.GOMAXPROCS(0), Parts: make([]ScorePart, len(scored))}
	calls := make([][]func(), len(scored))
	for i, part := range scored {
		var err error
		if calls[i], err = part.independentCalls(b, s.Threads); err != nil {
			return nil, err
		}
		s.Parts[i] = ScorePart{Workload: part.workload.name, Size: part.size}
	}
	runtime.GC() // now, and not beside a sample
	sample := duration / time.Duration(2*rounds*len(scored))
	for range rounds {
		for i, part := range scored {
			p, butterflies := &s.Parts[i], float64(part.workload.butterflies(part.size))
			p.OneCore = max(p.OneCore, butterflies*callsPerSecond(calls[i][:1], sample))
			p.AllCores = max(p.AllCores, butterflies*callsPerSecond(calls[i], sample))
		}
	}
	s.OneCore, s.AllCores = means(s.Parts)
	return s, nil
}

func means(parts []ScorePart) (oneCore, allCores float64) {
	for _, p := range parts {
		oneCore += math.Log(p.OneCore/1e6) / float64(len(parts))
		allCores += math.Log(p.AllCores/1e6) / float64(len(parts))
	}
	return math.Exp(oneCore), math.Exp(allCores)
}

// independentCalls returns n checked calls that share no data.
func (s step) independentCalls(b dispatch.Backend, n int) ([]func(), error) {
	calls, errs := make([]func(), n), make([]error, n)
	var all sync.WaitGroup
	for i := range calls {
		all.Go(func() { calls[i], errs[i] = s.workload.setUp(s.size, 1)(b) })
	}
	all.Wait()
	for _, err := range errs {
		if err != nil {
			return nil, s.failed(b, err)
		}
	}
	return calls, nil
}

// callsPerSecond repeats each call on a goroutine of its own, at least once, and sums
// their rates. All count from one start, so one that waits for a core gains nothing.
func callsPerSecond(calls []func(), duration time.Duration) (sum float64) {
	rates, start := make([]float64, len(calls)), time.Now()
	var all sync.WaitGroup
	for i, call := range calls {
		all.Go(func() {
			count, elapsed := 0, time.Duration(0)
			for ; elapsed <= duration; count++ {
				call()
				elapsed = time.Since(start)
			}
			rates[i] = float64(count) / elapsed.Seconds()
		})
	}
	all.Wait()
	for _, rate := range rates {
		sum += rate
	}
	return sum
}
