package main

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"time"

	"github.com/klauspost/cpuid/v2"

	"github.com/butterfly/butterfly/benchmarks"
	"github.com/butterfly/butterfly/dispatch"
)

const introduction = `# Performance

Each row sets us beside the strongest peer that was timed on that work. Our speed is the peer's time over ours,
so **a figure below 1x is a loss**, and is bold.

![Our speed over the strongest peer's](charts/peers.svg)

## Method

The contenders of a row take turns in one process for at least %v, warm and on one core, and each keeps its best
time. Trust the ratios more than the times, which drift on a shared machine.

- **Hardware:** %s (%s family %d), %d KiB of L1 and %d KiB of L2 data cache. The back end is %s unless a row names
  another. NEON has not been timed; [back ends](backends.md) has modelled figures for it and for other x86 CPUs.
- **Tuned peers:** %s
- **Other peers:** FFTW and GMP are Debian's generic builds, and the versions of the Go peers are in benchmarks/go.mod.
  Go is %s on %s/%s.

With libfftw3-dev and libgmp-dev installed, this writes the page. It takes the tuned peers' rows from
benchmarks/report/tuned.json, and times the others. Pinning keeps the two Lattigo programs on the same core.

    taskset -c 1 go run -C benchmarks -tags native ./report -docs ../docs

`

// writePage writes the performance page, and the charts beside it.
func writePage(directory string, comparisons []comparison, budget time.Duration) error {
	if err := os.MkdirAll(filepath.Join(directory, "charts"), 0o755); err != nil {
		return err
	}
	var page strings.Builder
	cpu := dispatch.CPU()
	fmt.Fprintf(&page, introduction, budget, cpu.Brand, cpuid.CPU.VendorID, cpuid.CPU.Family, cpu.L1>>10, cpu.L2>>10, dispatch.Name(),
		tuned.Method, runtime.Version(), runtime.GOOS, runtime.GOARCH)
	for _, c := range comparisons {
		page.WriteString(c.markdown())
	}
	if err := peersChart(comparisons).save(directory); err != nil {
		return err
	}

	page.WriteString("## Time against length\n\n")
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
	return os.WriteFile(filepath.Join(directory, "performance.md"), []byte(strings.TrimSuffix(page.String(), "\n")), 0o644)
}
