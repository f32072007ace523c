package main

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/butterfly/butterfly/benchmarks"
	"github.com/butterfly/butterfly/internal/timing"
)

// A duel is one workload, timed in turn with one peer. Times are in nanoseconds.
type duel struct {
	Work   string  `json:"work"`
	Ours   float64 `json:"ours_ns"`
	Peer   string  `json:"peer"`
	Theirs float64 `json:"peer_ns"`
}

func (d duel) speedUp() float64 { return d.Theirs / d.Ours }

// measure times the cases of the job beside the peers of this build.
func (j job) measure(selected *regexp.Regexp, budget time.Duration) (duels []duel) {
	for _, suite := range benchmarks.Suites() {
		for _, workload := range suite.Cases {
			if name := suite.Name + "/" + workload.Name; j.cases.MatchString(name) && selected.MatchString(name) {
				work, calls := perCall(workload.Name)
				once := func(run benchmarks.Measured) float64 { return math.Round(run.Time/calls*100) / 100 }
				times := workload.BesidePeers().Measure(budget)
				for _, peer := range times[min(1, len(times)):] {
					duels = append(duels, duel{work, once(times[0]), peer.Name, once(peer)})
				}
			}
		}
	}
	return duels
}

var repeatedCase = regexp.MustCompile(`^(.*), (\d+) times$`)

// perCall splits the name of a case into its work and how often one run does that.
func perCall(name string) (work string, calls float64) {
	if parts := repeatedCase.FindStringSubmatch(name); parts != nil {
		calls, _ = strconv.ParseFloat(parts[2], 64) // digits always parse
		return parts[1], calls
	}
	return name, 1
}

func indexOfWork(duels []duel, work string) int {
	return slices.IndexFunc(duels, func(d duel) bool { return d.Work == work })
}

// hardest keeps, for each workload, the duel that we do worst in.
func hardest(duels []duel) (kept []duel) {
	for _, d := range duels {
		switch i := indexOfWork(kept, d.Work); {
		case i < 0:
			kept = append(kept, d)
		case d.speedUp() < kept[i].speedUp():
			kept[i] = d
		}
	}
	return kept
}

// markdown returns the table of the job, with two columns for each machine, or
// nothing if none has timed it.
func (j job) markdown(machines []machine) string {
	var all []duel
	var text strings.Builder
	fmt.Fprintf(&text, "## %s\n\n%s\n\n| Work |", j.title, j.method)
	for _, m := range machines {
		all = append(all, m.Rows[j.title]...)
		fmt.Fprintf(&text, " %s: ours | Our speed |", m.Name)
	}
	if len(all) == 0 {
		return ""
	}
	text.WriteString("\n|---|" + strings.Repeat("--:|---|", len(machines)))
	for _, row := range hardest(all) {
		fmt.Fprintf(&text, "\n| %s |", row.Work)
		for _, m := range machines {
			text.WriteString(cells(hardest(m.Rows[j.title]), row.Work))
		}
	}
	return text.String() + "\n\n"
}

func cells(duels []duel, work string) string {
	i := indexOfWork(duels, work)
	if i < 0 {
		return " | |"
	}
	d := duels[i]
	speed := times(d.speedUp())
	if d.speedUp() < 1 {
		speed = "**" + speed + "**"
	}
	return fmt.Sprintf(" %s | %s %s |", timing.Format(d.Ours), speed, d.Peer)
}
