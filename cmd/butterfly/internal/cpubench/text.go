package cpubench

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/timing"
)

const legend = `
Time is the best of several turns. Spread is how far the median lies above it.
Butterflies are counted as in a radix-2 transform. Speed-up is over purego.
Data is the inputs and the output, with the first level that they fit in.
`

// WriteTable writes the report for people.
func (r *Report) WriteTable(w io.Writer) error {
	const row = "  %-5s %-13s %-11s %8s %14s %9s %7s\n"
	var s strings.Builder
	threads := 1
	for _, x := range r.Results {
		threads = max(threads, x.Threads)
	}
	fmt.Fprintf(&s, "%vRun       butterfly %s, %s, %s/%s, %s\n", r.CPU, r.Butterfly, r.Go, r.OS, r.Arch, formatThreads(threads))
	var last Result
	for _, x := range r.Results {
		if x.Workload != last.Workload {
			fmt.Fprintf(&s, "\n%s: %s\n", x.Workload, x.title)
			fmt.Fprintf(&s, row, "n", "data", "back end", "time", "butterflies/s", "speed-up", "spread")
		}
		size, data, speedup := "", "", "-"
		if x.Workload != last.Workload || x.Size != last.Size {
			size, data = formatSize(x.Size), fmt.Sprintf("%7s %s", formatBytes(x.DataBytes), r.CPU.level(x.DataBytes))
		}
		if x.Speedup != 0 {
			speedup = fmt.Sprintf("%.1fx", x.Speedup)
		}
		fmt.Fprintf(&s, row, size, data, x.Backend, timing.Format(x.Best),
			fmt.Sprintf("%.2f G", x.Rate/1e9), speedup, fmt.Sprintf("%.0f%%", 100*x.Spread))
		last = x
	}
	_, err := io.WriteString(w, s.String()+legend+r.sweepText()+r.Score.text())
	return err
}

// WriteGo writes every sample in Go's benchmark format, which benchstat reads.
func (r *Report) WriteGo(w io.Writer) error {
	var s strings.Builder
	fmt.Fprintf(&s, "goos: %s\ngoarch: %s\ncpu: %s\n", r.OS, r.Arch, r.CPU.Brand)
	for _, x := range r.Results {
		name := strings.ToUpper(x.Workload[:1]) + x.Workload[1:]
		for _, t := range x.times.Samples {
			fmt.Fprintf(&s, "Benchmark%s/n=%d/threads=%d/backend=%s\t%d\t%.2f ns/op\t%.0f butterflies/s\n",
				name, x.Size, x.Threads, x.Backend, x.times.Calls, t, x.rateAt(t))
		}
	}
	_, err := io.WriteString(w, s.String())
	return err
}

// String describes the CPU in three lines, each with a label ten columns wide.
func (c CPU) String() string {
	cores := fmt.Sprintf("%d physical, %d logical", c.Cores, c.Threads)
	if c.Available != c.Threads {
		cores += fmt.Sprintf(", %d available to this process", c.Available)
	}
	return fmt.Sprintf("CPU       %s\nCores     %s\nCaches    L1 %s, L2 %s, L3 %s\n",
		c.Brand, cores, formatBytes(c.L1), formatBytes(c.L2), formatBytes(c.L3))
}

// level names the first cache that holds so many bytes with room to spare.
func (c CPU) level(bytes int) string {
	for i, size := range []int{c.L1, c.L2, c.L3} {
		if bytes < size {
			return fmt.Sprint("L", i+1)
		}
	}
	return "RAM"
}

func formatThreads(n int) string {
	if n == 1 {
		return "1 thread"
	}
	return fmt.Sprintf("up to %d threads", n)
}

func formatSize(n int) string { return fmt.Sprint("2^", intmath.Log2(n)) }

func formatBytes(n int) string {
	value, units := float64(n), []string{"B", "KiB", "MiB", "GiB"}
	for value >= 1024 && len(units) > 1 {
		value, units = value/1024, units[1:]
	}
	return strconv.FormatFloat(value, 'g', 4, 64) + " " + units[0]
}
