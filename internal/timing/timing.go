// Package timing compares the speed of functions on a noisy machine. It runs
// them in turn, again and again, so that a slow spell hits them all.
package timing

import (
	"fmt"
	"slices"
	"time"
)

// Result holds the time of one call, in nanoseconds, from each round.
type Result struct {
	// Samples is sorted and never empty.
	Samples []float64
	// Calls is how many calls each sample averages.
	Calls int
}

// Best returns the least time, which is the one that noise disturbed least.
func (r Result) Best() float64 { return r.Samples[0] }

// Median returns the typical time.
func (r Result) Median() float64 { return r.Samples[len(r.Samples)/2] }

// Spread returns how far the median lies above the best, as a fraction.
func (r Result) Spread() float64 { return r.Median()/r.Best() - 1 }

const (
	minRounds = 3
	// maxSample is long enough to read any clock, and to warm the caches again
	// after a rival has run.
	maxSample = 5 * time.Millisecond
)

// Alternate warms each function up, then times them in turn for about the
// budget, and for at least three rounds.
func Alternate(budget time.Duration, functions ...func()) []Result {
	return AlternateAtLeast(minRounds, budget, functions...)
}

// AlternateAtLeast is Alternate for at least so many rounds, if that is more.
func AlternateAtLeast(rounds int, budget time.Duration, functions ...func()) []Result {
	start := time.Now()
	for _, f := range functions {
		f()
	}
	return alternate(max(rounds, minRounds), start, budget, functions)
}

// AlternateWarm is AlternateAtLeast for functions that have just run, and for
// any positive count of rounds. One that is slow runs only once for each.
func AlternateWarm(rounds int, budget time.Duration, functions ...func()) []Result {
	return alternate(rounds, time.Now(), budget, functions)
}

func alternate(rounds int, start time.Time, budget time.Duration, functions []func()) []Result {
	sample := min(maxSample, budget/time.Duration(8*max(len(functions), 1)))
	results := make([]Result, len(functions))
	for round := 0; round < rounds || time.Since(start) < budget; round++ {
		for i, f := range functions {
			r := &results[i]
			r.Calls = max(r.Calls, 1)
			took := repeat(f, r.Calls)
			for round == 0 && took <= sample/2 { // the first round finds how many calls fill a sample
				r.Calls *= 2
				took = repeat(f, r.Calls)
			}
			r.Samples = append(r.Samples, float64(took)/float64(r.Calls))
		}
	}
	for _, r := range results {
		slices.Sort(r.Samples)
	}
	return results
}

func repeat(f func(), calls int) time.Duration {
	start := time.Now()
	for range calls {
		f()
	}
	return max(time.Since(start), 1) // a coarse clock may not have moved
}

// Format prints nanoseconds with three digits and a unit.
func Format(nanoseconds float64) string {
	value, units := nanoseconds, []string{"ns", "µs", "ms", "s"}
	for value >= 999.5 && len(units) > 1 {
		value, units = value/1000, units[1:]
	}
	decimals := 0
	for limit := 99.95; value < limit && decimals < 3; limit /= 10 {
		decimals++
	}
	return fmt.Sprintf("%.*f %s", decimals, value, units[0])
}
