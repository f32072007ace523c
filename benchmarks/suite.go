// Package benchmarks times butterfly beside its peers, and checks that they
// agree. It is a module of its own, so that importers never download the peers.
//
// Each file registers suites. The command in ./report runs them, and the build
// tag "native" adds the C and C++ libraries, through cgo.
package benchmarks

import (
	"cmp"
	"slices"
	"time"

	"github.com/butterfly/butterfly/internal/timing"
)

// Suite is one table of the report.
type Suite struct {
	// Order places the table, and Name selects it.
	Order int
	Name  string
	// Title heads the table, and Method says in Markdown what is timed.
	Title, Method string
	Cases         []Case
}

// Case is one workload.
type Case struct {
	Name string
	// Prepare builds the inputs. It returns our contender first, then its rivals.
	Prepare func() []Contender
}

// Contender is one way to do a workload, on one goroutine unless its name says
// otherwise.
type Contender struct {
	Name string
	Run  func()
	// Took stands in for Run where a loop cannot repeat the work.
	Took time.Duration
	// Peer marks a rival that is another library doing the same work. Only those
	// appear in the manual.
	Peer bool
	// Ceiling marks a rival whose time is the least that ours could be.
	Ceiling bool
	// A rival may set a target for us: to be at least Faster times as fast as
	// it, or to take at most Within times its time.
	Faster, Within float64
}

var suites []Suite

func register(s Suite) { suites = append(suites, s) }

// Suites returns the suites of this build, in order.
func Suites() []Suite {
	return slices.SortedFunc(slices.Values(suites), func(a, b Suite) int { return cmp.Compare(a.Order, b.Order) })
}

// BesidePeers returns the case without those rivals that are no peers.
func (c Case) BesidePeers() Case {
	return Case{c.Name, func() (kept []Contender) {
		for i, contender := range c.Prepare() {
			if i == 0 || contender.Peer {
				kept = append(kept, contender)
			}
		}
		return kept
	}}
}

// Measured is a contender with its time in nanoseconds.
type Measured struct {
	Contender
	Time float64
}

// Measure alternates the contenders for about the budget.
func (c Case) Measure(budget time.Duration) []Measured {
	contenders := c.Prepare()
	measured := make([]Measured, len(contenders))
	var runs []func()
	var repeated []*Measured
	for i, contender := range contenders {
		if contender.Run == nil {
			measured[i].Time = float64(contender.Took)
		} else {
			runs, repeated = append(runs, contender.Run), append(repeated, &measured[i])
		}
		contender.Run = nil // frees the inputs
		measured[i].Contender = contender
	}
	if len(runs) > 0 {
		for i, result := range timing.Alternate(budget, runs...) {
			repeated[i].Time = result.Best()
		}
	}
	return measured
}

// must stops a benchmark that would time an error path.
func must[V any](v V, err error) V {
	if err != nil {
		panic(err)
	}
	return v
}
