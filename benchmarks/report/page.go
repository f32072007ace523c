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

This page is generated. On Debian, install libfftw3-dev, libgmp-dev and libntl-dev, then:

    go run -C benchmarks -tags native ./report -docs ../docs

- **Hardware:** %s (%s family %d), %d logical CPUs, %d KiB of L1 and %d KiB of L2 data cache, back end %s.
- **Software:** %s on %s/%s. The versions of the Go peers are in benchmarks/go.mod; FFTW, GMP and NTL are Debian's.
- **Method:** the contenders of a row take turns in one process for at least %v, warm and on one goroutine unless
  the row says otherwise, and each keeps its best time. Trust the ratios more than the times, which drift on a shared machine.
- NEON has not been timed; [back ends](backends.md) has modelled figures.

`

// writePage writes the performance page, and the charts beside it.
func writePage(directory string, tables []table, budget time.Duration) error {
	if err := os.MkdirAll(filepath.Join(directory, "charts"), 0o755); err != nil {
		return err
	}
	var page strings.Builder
	cpu := dispatch.CPU()
	fmt.Fprintf(&page, introduction, cpu.Brand, cpuid.CPU.VendorID, cpuid.CPU.Family, runtime.NumCPU(), cpu.L1>>10, cpu.L2>>10, dispatch.Name(),
		runtime.Version(), runtime.GOOS, runtime.GOARCH, budget)

	charts := []chart{peersChart(tables)}
	for _, sweep := range benchmarks.Sweeps() {
		c, err := sweepChart(sweep, budget/4)
		if err != nil {
			return err
		}
		charts = append(charts, c)
	}
	for _, c := range charts {
		file := "charts/" + c.name + ".svg"
		if err := c.save(filepath.Join(directory, file)); err != nil {
			return err
		}
		fmt.Fprintf(&page, "![%s](%s)\n\n", c.plot.Title.Text, file)
	}
	for _, t := range tables {
		page.WriteString(t.markdown())
	}
	return os.WriteFile(filepath.Join(directory, "performance.md"), []byte(strings.TrimSuffix(page.String(), "\n")), 0o644)
}
