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
	// Summary adds the sweep over sizes and the score, on the best of the back ends.
	Summary bool
	// Duration is the aim for the whole run.
	Duration time.Duration
	// MinSamples is the fewest timings of each call. There are never fewer than two.
	MinSamples int
	// Progress, unless it is nil, gets a status for each step, and "" at the end.
	Progress func(status string)
}

// A step is one workload at one size, on some back ends.
type step struct {
	workload *Workload
	size     int
	backends []dispatch.Backend
	results  []Result
}

func (s step) failed(b dispatch.Backend, err error) error {
	return fmt.Errorf("%s at %s on %s: %w", s.workload, formatSize(s.size), b, err)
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

	steps, sweep := c.steps(), []*step(nil)
	if c.Summary {
		c.Progress("Scoring")
		var err error
		if report.Score, err = score(c.best(), c.Duration/8); err != nil {
			return nil, err
		}
		sweep = sweepSteps(report.CPU, c.best())
	}

	// The large steps need what they need, so they go first and the rest share what is left.
	queue := slices.SortedStableFunc(slices.Values(slices.Concat(steps, sweep)), func(a, b *step) int { return b.size - a.size })
	leastShare := c.Duration / time.Duration(4*max(len(queue), 1))
	for i, s := range queue {
		c.Progress(fmt.Sprintf("Timing %d of %d: %s at %s", i+1, len(queue), s.workload, formatSize(s.size)))
		share := max(time.Until(deadline)/time.Duration(len(queue)-i), leastShare)
		if err := c.measure(s, time.Now().Add(share)); err != nil {
			return nil, err
		}
	}
	report.Results, report.Sweep = resultsOf(steps), resultsOf(sweep)
	return report, nil
}

func resultsOf(steps []*step) (results []Result) {
	for _, s := range steps {
		results = append(results, s.results...)
	}
	return results
}

// best returns the back end that dispatch would prefer.
func (c *Config) best() dispatch.Backend {
	ranked := dispatch.Backends()
	return slices.MaxFunc(c.Backends, func(a, b dispatch.Backend) int { return slices.Index(ranked, a) - slices.Index(ranked, b) })
}

func (c *Config) steps() (steps []*step) {
	for _, w := range c.Workloads {
		sizes := c.Sizes
		if sizes == nil {
			sizes = w.sizes
		}
		for _, n := range sizes {
			steps = append(steps, &step{workload: w, size: n, backends: c.Backends})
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
	calls := make([]func(), len(s.backends))
	for i, b := range s.backends {
		var err error
		if calls[i], err = prepare(b); err != nil {
			return s.failed(b, err)
		}
	}
	times := timing.AlternateWarm(max(c.MinSamples, 2), max(time.Until(deadline), 0), calls...)
	baseline := slices.IndexFunc(s.backends, func(b dispatch.Backend) bool { return b.Name() == "purego" })
	for i, b := range s.backends {
		r := newResult(s.workload, s.size, b.Name(), threads, times[i])
		if baseline >= 0 {
			r.Speedup = times[baseline].Best() / times[i].Best()
		}
		s.results = append(s.results, r)
	}
	return nil
}
