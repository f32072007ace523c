package main

import (
	"fmt"
	"regexp"
	"strings"
	"time"

	"github.com/butterfly/butterfly/benchmarks"
	"github.com/butterfly/butterfly/internal/timing"
)

// A table is a suite with its times.
type table struct {
	benchmarks.Suite
	rows []row
}

// A row is a case with its times: ours, then those of the rivals.
type row struct {
	name  string
	times []benchmarks.Measured
}

func measure(s benchmarks.Suite, selected *regexp.Regexp, budget time.Duration) table {
	t := table{Suite: s}
	for _, c := range s.Cases {
		if selected.MatchString(s.Name + "/" + c.Name) {
			t.rows = append(t.rows, row{c.Name, c.Measure(budget)})
		}
	}
	return t
}

func (t table) markdown() string {
	var text strings.Builder
	fmt.Fprintf(&text, "## %s\n\n%s\n\n| Work | Ours | Against | Its time | We are | Target |\n|---|--:|---|--:|---|---|\n", t.Title, t.Method)
	for _, r := range t.rows {
		if len(r.times) == 0 {
			fmt.Fprintf(&text, "| %s | | | | | |\n", r.name)
			continue
		}
		ours := r.times[0].Time
		lead := fmt.Sprintf("| %s | %s ", r.name, timing.Format(ours))
		for _, rival := range r.times[1:] {
			ratio, target := verdict(ours, rival)
			fmt.Fprintf(&text, "%s| %s | %s | %s | %s |\n", lead, rival.Name, timing.Format(rival.Time), ratio, target)
			lead = "| | "
		}
	}
	return text.String() + "\n"
}

// verdict words the ratio of two times in the direction of the rival's target.
func verdict(ours float64, rival benchmarks.Measured) (ratio, target string) {
	speedUp := rival.Time / ours
	ratio, met := times(speedUp)+" as fast", true
	switch {
	case rival.Within > 0:
		ratio = times(1/speedUp) + " its time"
		target, met = fmt.Sprintf("at most %gx", rival.Within), 1/speedUp <= rival.Within
	case rival.Ceiling:
		ratio = fmt.Sprintf("at %.0f%% of it", 100*speedUp)
	case rival.Faster == 0 && speedUp < 1:
		ratio = times(1/speedUp) + " its time"
	case rival.Faster > 0:
		target, met = fmt.Sprintf("at least %gx", rival.Faster), speedUp >= rival.Faster
	}
	if !met {
		target += ", **missed**"
	}
	return ratio, target
}

func times(ratio float64) string {
	if ratio >= 100 {
		return fmt.Sprintf("%.0fx", ratio)
	}
	return fmt.Sprintf("%#.3gx", ratio)
}
