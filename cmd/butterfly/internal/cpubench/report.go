package cpubench

import (
	"encoding/json"
	"io"
	"runtime"
	"time"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/timing"
)

// formatVersion goes up only if a field of the JSON goes or changes its meaning.
const formatVersion = 1

// Report is the outcome of a run. People store its JSON, which docs/command.md describes.
type Report struct {
	Version   int       `json:"version"`
	Butterfly string    `json:"butterfly"`
	Go        string    `json:"go"`
	OS        string    `json:"os"`
	Arch      string    `json:"arch"`
	Started   time.Time `json:"started"`
	CPU       CPU       `json:"cpu"`
	Results   []Result  `json:"results"`
	Sweep     []Result  `json:"sweep,omitempty"`
	Score     *Score    `json:"score,omitempty"`
}

// CPU is a [dispatch.Processor] as reports hold it.
type CPU struct {
	Brand   string `json:"brand"`
	Cores   int    `json:"cores"`
	Threads int    `json:"threads"`
	// Available counts the threads that the system lets this process use.
	Available int `json:"available_threads"`
	L1        int `json:"l1_bytes"`
	L2        int `json:"l2_bytes"`
	L3        int `json:"l3_bytes"`
}

// Result is the timing of one workload at one size on one back end.
type Result struct {
	Workload string `json:"workload"`
	// Modulus is in decimal, as many readers would round a number.
	Modulus     string  `json:"modulus,omitzero"`
	Size        int     `json:"size"`
	Backend     string  `json:"backend"`
	Threads     int     `json:"threads"`
	DataBytes   int     `json:"data_bytes"`
	Butterflies int64   `json:"butterflies"`
	Samples     int     `json:"samples"`
	Best        float64 `json:"best_ns"`
	Median      float64 `json:"median_ns"`
	Spread      float64 `json:"spread"`
	Rate        float64 `json:"butterflies_per_second"`
	// Speedup is over purego, or 0 if that was not timed.
	Speedup float64 `json:"speedup,omitzero"`

	title string
	times timing.Result
}

// ThisCPU describes the processor that the program runs on.
func ThisCPU() CPU {
	p := dispatch.CPU()
	return CPU{Brand: p.Brand, Cores: p.Cores, Threads: p.Threads, Available: runtime.NumCPU(), L1: p.L1, L2: p.L2, L3: p.L3}
}

func newReport() *Report {
	return &Report{
		Version: formatVersion, Go: runtime.Version(), OS: runtime.GOOS, Arch: runtime.GOARCH,
		Started: time.Now().UTC().Truncate(time.Second), CPU: ThisCPU(),
	}
}

func newResult(w *Workload, n int, backend string, threads int, t timing.Result) Result {
	r := Result{
		Workload: w.name, Modulus: w.modulus, Size: n, Backend: backend, Threads: threads,
		DataBytes: n * w.bytesPerTerm, Butterflies: w.butterflies(n),
		Samples: len(t.Samples), Best: t.Best(), Median: t.Median(), Spread: t.Spread(),
		title: w.Title, times: t,
	}
	r.Rate = r.rateAt(r.Best)
	return r
}

// rateAt returns the butterflies per second of a call that takes that long.
func (r *Result) rateAt(nanoseconds float64) float64 {
	return float64(r.Butterflies) * 1e9 / nanoseconds
}

// WriteJSON writes the report as one JSON object.
func (r *Report) WriteJSON(w io.Writer) error {
	e := json.NewEncoder(w)
	e.SetIndent("", "  ")
	return e.Encode(r)
}
