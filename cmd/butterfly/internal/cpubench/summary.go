package cpubench

import (
	"fmt"
	"math"
	"strings"

	"github.com/butterfly/butterfly/dispatch"
)

// sweepSteps returns the streaming workload at every size from well within the first
// cache to twice the last, or to the largest size.
func sweepSteps(cpu CPU, b dispatch.Backend) (steps []*step) {
	for n := 1 << 9; n <= MaxSize; n *= 2 {
		steps = append(steps, &step{workload: butterflies, size: n, backends: []dispatch.Backend{b}})
		if n*butterflies.bytesPerTerm/2 >= max(cpu.L2, cpu.L3) {
			break
		}
	}
	return steps
}

// sweepText draws the sweep as bars.
func (r *Report) sweepText() string {
	const longestBar = 40
	if len(r.Sweep) == 0 {
		return ""
	}
	var s strings.Builder
	fastest := 0.0
	for _, x := range r.Sweep {
		fastest = max(fastest, x.Rate)
	}
	fmt.Fprintf(&s, "\nSweep     %s on %s, in butterflies/s\n", r.Sweep[0].Workload, r.Sweep[0].Backend)
	for _, x := range r.Sweep {
		fmt.Fprintf(&s, "  %-5s %7s %-3s %7.2f G  %s\n", formatSize(x.Size), formatBytes(x.DataBytes), r.CPU.level(x.DataBytes),
			x.Rate/1e9, strings.Repeat("#", int(math.Ceil(longestBar*x.Rate/fastest))))
	}
	return s.String()
}

func (s *Score) text() string {
	if s == nil {
		return ""
	}
	return fmt.Sprintf("\nScore     version %d, on %s: millions of butterflies/s, mean of %d workloads\n"+
		"  one core  %8.0f\n  all cores %8.0f  (%.1fx on %s)\n",
		s.Version, s.Backend, len(s.Parts), s.OneCore, s.AllCores, s.AllCores/s.OneCore, strings.TrimPrefix(formatThreads(s.Threads), "up to "))
}
