package cpubench

import (
	"io"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/butterfly/butterfly/internal/timing"
)

func sampleReport() *Report {
	r := &Report{
		Version: formatVersion, Butterfly: "v1.2.3", Go: "go1.26.0", OS: "linux", Arch: "amd64",
		Started: time.Date(2026, 1, 2, 3, 4, 5, 0, time.UTC),
		CPU:     CPU{Brand: "Some CPU", Cores: 4, Threads: 8, Available: 2, L1: 48 << 10, L2: 1280 << 10, L3: 32 << 20},
		Results: []Result{
			newResult(ntt64, 1024, "purego", 2, timing.Result{Samples: []float64{10240, 12800, 20480}, Calls: 256}),
			newResult(ntt64, 1024, "avx2", 2, timing.Result{Samples: []float64{2560, 2560, 5120}, Calls: 1024}),
			newResult(fft64, 1<<22, "avx2", 2, timing.Result{Samples: []float64{2e7, 3e7, 4e7}, Calls: 1}),
		},
	}
	r.Results[0].Speedup, r.Results[1].Speedup = 1, 4
	return r
}

// People store the JSON. A field may be added to version1.json, but none may go or change.
func TestFormats(t *testing.T) {
	for name, write := range map[string]func(*Report, io.Writer) error{
		"version1.json": (*Report).WriteJSON, "go.txt": (*Report).WriteGo, "table.txt": (*Report).WriteTable,
	} {
		want, err := os.ReadFile("testdata/" + name)
		if err != nil {
			t.Fatal(err)
		}
		var got strings.Builder
		if err := write(sampleReport(), &got); err != nil || got.String() != string(want) {
			t.Errorf("%s: got %v and\n%s", name, err, &got)
		}
	}
}
