package main

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// A line is one back end in one run.
type line struct {
	*run
	backend name
	label   string
}

// linesOf picks the back ends of each run: "all", "best", one by its name, or by default.
func linesOf(runs []*run, choice string) (lines []line, err error) {
	if choice == "" && len(runs) == 1 {
		choice = "all"
	}
	for _, r := range runs {
		backends := distinct(r.Results, func(x result) name { return x.Backend })
		switch {
		case choice == "all":
		case choice == "" || choice == "best":
			backends = []name{slices.MaxFunc(backends, func(a, b name) int { return cmp.Compare(r.meanLogRate(a), r.meanLogRate(b)) })}
		case slices.Contains(backends, name(choice)):
			backends = []name{name(choice)}
		default:
			return nil, fmt.Errorf("%s has no back end %s, only %v; pick another with -backend, or leave it out", r.file, choice, backends)
		}
		for _, b := range backends {
			lines = append(lines, line{r, b, r.label(b, runs)})
		}
	}
	return lines, nil
}

// distinct returns the keys of the results, in order of first appearance.
func distinct[K comparable](results []result, key func(result) K) (keys []K) {
	for _, x := range results {
		if !slices.Contains(keys, key(x)) {
			keys = append(keys, key(x))
		}
	}
	return keys
}

func (r *run) meanLogRate(backend name) float64 {
	sum, results := 0.0, line{run: r, backend: backend}.own(r.Results)
	for _, x := range results {
		sum += math.Log(x.Rate)
	}
	return sum / float64(len(results))
}

// label names the file only where another run has the same CPU.
func (r *run) label(backend name, runs []*run) string {
	label := fmt.Sprintf("%s, %s", cmp.Or(r.CPU.Brand, "unnamed CPU"), backend)
	if threads := slices.MaxFunc(r.Results, func(a, b result) int { return cmp.Compare(a.Threads, b.Threads) }).Threads; threads > 1 {
		label += fmt.Sprintf(", up to %d threads", threads)
	}
	if slices.ContainsFunc(runs, func(other *run) bool { return other != r && other.CPU.Brand == r.CPU.Brand }) {
		label += " (" + printable(r.file) + ")"
	}
	return label
}

func (l line) own(results []result) []result {
	return slices.DeleteFunc(slices.Clone(results), func(x result) bool { return x.Backend != l.backend })
}

// curve returns one result of the workload for each size, the sweep's included, in order.
func (l line) curve(workload name) []result {
	curve := slices.DeleteFunc(l.own(slices.Concat(l.Results, l.Sweep)), func(x result) bool { return x.Workload != workload })
	slices.SortStableFunc(curve, func(a, b result) int { return cmp.Compare(a.Size, b.Size) })
	return slices.CompactFunc(curve, func(a, b result) bool { return a.Size == b.Size })
}

// resultsOf returns those of all the lines, without their sweeps.
func resultsOf(lines []line) (results []result) {
	for _, l := range lines {
		results = append(results, l.own(l.Results)...)
	}
	return results
}

func workloadsOf(lines []line) []name {
	return distinct(resultsOf(lines), func(x result) name { return x.Workload })
}

func formatSize(n int64) string {
	if n&(n-1) == 0 {
		return fmt.Sprint("2^", math.Log2(float64(n)))
	}
	return fmt.Sprint(n)
}

// formatRate prints three digits and a prefix.
func formatRate(rate float64) string {
	prefixes := []string{"", " k", " M", " G", " T", " P", " E"}
	for rate >= 999.5 && len(prefixes) > 1 {
		rate, prefixes = rate/1000, prefixes[1:]
	}
	return fmt.Sprintf("%.3g%s", rate, prefixes[0])
}
