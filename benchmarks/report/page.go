package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/butterfly/butterfly/benchmarks"
)

const introduction = `# Performance

Each row sets us beside the strongest peer that was timed on that work and CPU. Our speed is the peer's time over ours,
so **a figure below 1x is a loss**, and is bold. An empty cell was not timed. Whole programs come first.

![Our speed over the strongest peer's](charts/peers.svg)

`

const method = `## Method

The contenders of a row take turns in one process for at least %v, warm and on one core, and each keeps its best
time. Trust the ratios more than the times, which drift on a shared machine. NEON has not been timed;
[back ends](backends.md) has modelled figures for it and for other x86 CPUs.

%s- **Tuned peers:** FLINT 3.7.0-dev (d4c3e37, with fft_small), KFR 7.0.1 (d030ca3) and HEXL 1.2.5 (2d196fd), built with
  -O3 -march=native. They were called through cgo, with short calls looped in C and with malloc keeping its pages, and
  their results were compared with ours.
- **Other peers:** FFTW and GMP are Debian's generic builds, and the versions of the Go peers are in benchmarks/go.mod.

With libfftw3-dev and libgmp-dev installed, this times all but the tuned peers, saves the rows for the CPU at hand in
benchmarks/report/machines, and writes the page. Pinning keeps the two Lattigo programs on the same core.

    taskset -c 1 go run -C benchmarks -tags native ./report -docs ../docs
`

// writePage writes the performance page, and the charts beside it. It times those
// against length on this CPU, which is called here.
func writePage(directory string, machines []machine, here string, budget time.Duration) error {
	if err := os.MkdirAll(filepath.Join(directory, "charts"), 0o755); err != nil {
		return err
	}
	var page, hardware strings.Builder
	page.WriteString(introduction)
	for _, j := range jobs {
		page.WriteString(j.markdown(machines))
	}
	if err := peersChart(machines).save(directory); err != nil {
		return err
	}

	fmt.Fprintf(&page, "## Time against length\n\nThese are for the %s.\n\n", here)
	for _, sweep := range benchmarks.Sweeps() {
		c, err := sweepChart(sweep, budget/4)
		if err != nil {
			return err
		}
		if err := c.save(directory); err != nil {
			return err
		}
		fmt.Fprintf(&page, "![%s](%s)\n\n", c.plot.Title.Text, c.file())
	}
	for _, m := range machines {
		fmt.Fprintf(&hardware, "- **%s:** %s\n  %s\n", m.Name, m.Hardware, m.Note)
	}
	fmt.Fprintf(&page, method, budget, hardware.String())
	return os.WriteFile(filepath.Join(directory, "performance.md"), []byte(page.String()), 0o644)
}
