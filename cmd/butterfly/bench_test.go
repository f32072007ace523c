package main

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"
)

func TestBenchTable(t *testing.T) {
	butterfly(t, "bench --sizes 2,2^10 --duration 1ms", "", "").wantOutput(t,
		"CPU  ", "\nbutterfly: ", "\nntt32: ", "\nntt50: ", "\nntt64: ", "\nproduct: ", "\nfft: ",
		"\nfft32: ", "\nntt256: ", "2^10    4 KiB L1    purego", "1.0x")
}

func TestBenchFlagsReachTheJSON(t *testing.T) {
	got := butterfly(t, "bench --json --workloads fft,butterfly,fft --sizes 2^6,16 --backends purego --threads 3 --duration 1ms", "", "")
	got.wantOutput(t, `"version": 1,`)
	var report struct {
		Butterfly string
		Started   time.Time
		Results   []struct {
			Workload, Backend string
			Size, Threads     int
			Speedup           float64
		}
	}
	if err := json.Unmarshal([]byte(got.stdout), &report); err != nil {
		t.Fatal(err)
	}
	want := "[{fft purego 64 3 1} {fft purego 16 3 1} {butterfly purego 64 1 1} {butterfly purego 16 1 1}]"
	if fmt.Sprint(report.Results) != want || report.Butterfly == "" || report.Started.IsZero() {
		t.Errorf("got %+v, want the results %s", report, want)
	}
}

func TestBenchGoTextHasSixSamples(t *testing.T) {
	got := butterfly(t, "bench --format go --workloads ntt32 --sizes 64 --backends purego --duration 1ns", "", "")
	got.wantOutput(t, "goos: ")
	samples := slices.DeleteFunc(strings.Split(got.stdout, "\n"), func(line string) bool {
		return !strings.HasPrefix(line, "BenchmarkNtt32/n=64/threads=1/backend=purego\t")
	})
	if len(samples) < 6 {
		t.Errorf("got %d samples in %s", len(samples), got.stdout)
	}
}

func TestBenchSizeRanges(t *testing.T) {
	if sizes, err := readSizes("16, 2^2..2^5,256..128"); err != nil || !slices.Equal(sizes, []int{16, 4, 8, 32, 128, 256}) {
		t.Errorf("got %v and %v", sizes, err)
	}
	for _, text := range []string{"4..", "..4", "4..12", "2..4..8", "2..2^26"} {
		if sizes, err := readSizes(text); err == nil {
			t.Errorf("%s gives %v", text, sizes)
		}
	}
}
