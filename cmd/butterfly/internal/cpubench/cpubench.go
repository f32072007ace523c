// Package cpubench measures how fast each back end runs the main workloads on
// this CPU, and prints that as a table, as JSON or as Go's benchmark text.
package cpubench

import (
	"cmp"
	"errors"
	"fmt"
	"math/bits"
	"runtime"
	"slices"
	"time"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/timing"
)

// MaxSize is the largest size: 2^25, or 2^23 where int has 32 bits.
const MaxSize = 1 << (21 + bits.UintSize/16)

// ErrWrongResult means that a back end failed the check that precedes its timing.
var ErrWrongResult = errors.New("wrong result")

// Config says what to measure.
type Config struct {
	Workloads []*Workload
	// Sizes are powers of two from 2 to [MaxSize], or nil for each workload's own.
	Sizes    []int
	Backends []dispatch.Backend
	// Threads is the most goroutines that a call may use, or 0 for GOMAXPROCS.
	Threads int
	// Duration is the aim for the whole run.
	Duration time.Duration
	// MinSamples is the fewest timings of each call. There are never fewer than three.
	MinSamples int
	// Progress, unless it is nil, gets a status for each step, and "" at the end.
	Progress func(status string)
}

// A step is one workload at one size, on all the back ends.
type step struct {
	workload *Workload
	size     int
	results  []Result
}

// Run checks and times every workload at every size on every back end. The
// results come in that order.
func Run(c Config) (*Report, error) {
	report := newReport()
	deadline := time.Now().Add(c.Duration)
	c.Threads = cmp.Or(c.Threads, runtime.GOMAXPROCS(0))
	if c.Progress == nil {
		c.Progress = func(string) {}
	}
	defer c.Progress("")

	// The large steps need what they need, so they go first and the rest share what is left.
	steps := c.steps()
	queue := slices.SortedStableFunc(slices.Values(steps), func(a, b *step) int { return b.size - a.size })
	leastShare := c.Duration / time.Duration(4*max(len(steps), 1))
	for i, s := range queue {
		c.Progress(fmt.Sprintf("Timing %d of %d: %s at %s", i+1, len(queue), s.workload, formatSize(s.size)))
		share := max(time.Until(deadline)/time.Duration(len(queue)-i), leastShare)
		if err := c.measure(s, time.Now().Add(share)); err != nil {
			return nil, err
		}
	}
	for _, s := range steps {
		report.Results = append(report.Results, s.results...)
	}
	return report, nil
}

func (c *Config) steps() (steps []*step) {
	for _, w := range c.Workloads {
		sizes := c.Sizes
		if sizes == nil {
			sizes = w.sizes
		}
		for _, n := range sizes {
			steps = append(steps, &step{workload: w, size: n})
		}
	}
	return steps
}

func (c *Config) measure(s *step, deadline time.Time) error {
	runtime.GC() // so that this step reuses the memory of the last
	threads := c.Threads
	if s.workload.serial {
		threads = 1
	}
	prepare := s.workload.setUp(s.size, threads)
	calls := make([]func(), len(c.Backends))
	for i, b := range c.Backends {
		var err error
		if calls[i], err = prepare(b); err != nil {
			return fmt.Errorf("%s at %s on %s: %w", s.workload, formatSize(s.size), b, err)
		}
	}
	times := timing.AlternateAtLeast(c.MinSamples, max(time.Until(deadline), 0), calls...)
	baseline := slices.IndexFunc(c.Backends, func(b dispatch.Backend) bool { return b.Name() == "purego" })
	for i, b := range c.Backends {
		r := newResult(s.workload, s.size, b.Name(), threads, times[i])
		if baseline >= 0 {
			r.Speedup = times[baseline].Best() / times[i].Best()
		}
		s.results = append(s.results, r)
	}
	return nil
}
