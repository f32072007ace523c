package main

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/butterfly/butterfly/benchmarks"
	"github.com/butterfly/butterfly/internal/timing"
)

// A comparison is a job with the strongest peer for each workload.
type comparison struct {
	job
	rows []duel
}

// A duel is one workload, timed in turn with one peer. Times are in nanoseconds.
type duel struct {
	Work   string  `json:"work"`
	Ours   float64 `json:"ours_ns"`
	Peer   string  `json:"peer"`
	Theirs float64 `json:"peer_ns"`
}

func (d duel) speedUp() float64 { return d.Theirs / d.Ours }

// measure times the cases of the job beside the peers of this build.
func (c *comparison) measure(selected *regexp.Regexp, budget time.Duration) {
	for _, suite := range benchmarks.Suites() {
		for _, workload := range suite.Cases {
			if name := suite.Name + "/" + workload.Name; c.cases.MatchString(name) && selected.MatchString(name) {
				work, calls := perCall(workload.Name)
				times := workload.BesidePeers().Measure(budget)
				for _, peer := range times[min(1, len(times)):] {
					c.add(duel{work, times[0].Time / calls, peer.Name, peer.Time / calls})
				}
			}
		}
	}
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

// add keeps, for each workload, the duel that we do worst in.
func (c *comparison) add(duels ...duel) {
	for _, d := range duels {
		switch i := slices.IndexFunc(c.rows, func(row duel) bool { return row.Work == d.Work }); {
		case i < 0:
			c.rows = append(c.rows, d)
		case d.speedUp() < c.rows[i].speedUp():
			c.rows[i] = d
		}
	}
}

func (c comparison) markdown() string {
	var text strings.Builder
	fmt.Fprintf(&text, "## %s\n\n%s\n\n| Work | Ours | Strongest peer | Its time | Our speed |\n|---|--:|---|--:|--:|\n", c.title, c.method)
	for _, d := range c.rows {
		speed := times(d.speedUp())
		if d.speedUp() < 1 {
			speed = "**" + speed + "**"
		}
		fmt.Fprintf(&text, "| %s | %s | %s | %s | %s |\n", d.Work, timing.Format(d.Ours), d.Peer, timing.Format(d.Theirs), speed)
	}
	return text.String() + "\n"
}
