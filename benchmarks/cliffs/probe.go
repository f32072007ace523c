package main

import (
	"cmp"
	"fmt"
	"hash/fnv"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"sort"
	"time"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/timing"
)

// A rule limits the time of one job by that of another.
type rule struct {
	limit  float64
	breach string
}

var (
	followsNeighbours = rule{3, "what a neighbour predicts"}
	followsComplexity = rule{3, "what its complexity predicts"}
	gainsFromWorkers  = rule{1.3, "one worker"}
	growsWithSize     = rule{1.2, "a larger job"}
)

type job struct {
	*family
	sizes   []int
	workers int
}

// A check applies a rule to two jobs of a probe. The time of the yardstick,
// times the scale, predicts that of the suspect.
type check struct {
	rule
	suspect, yardstick int
	scale              float64
}

func (c check) ratio(times []float64) float64 {
	return times[c.suspect] / (c.scale * times[c.yardstick])
}

func (c check) fails(times []float64, slack time.Duration) bool {
	return times[c.suspect] > c.limit*c.scale*times[c.yardstick]+float64(slack)
}

// A probe is a few jobs that are timed together.
type probe struct {
	about   string
	backend dispatch.Backend
	jobs    []job
	checks  []check
}

func newProbe(s subject, seed int, largest float64, cores int) *probe {
	name := fnv.New64()
	name.Write([]byte(s.name))
	r := rand.New(rand.NewPCG(uint64(seed), name.Sum64()))
	f, backend := s.draw(r), pick(r, append(dispatch.Backends(), dispatch.Default())...)
	p := &probe{about: f.about, backend: backend}
	sizes := f.drawSizes(r, largest)

	// The ladder passes every threshold up to twice the size of one axis.
	grown := r.IntN(len(sizes))
	for _, n := range []int{sizes[grown], sizes[grown] + 1, sizes[grown] * 6 / 5, sizes[grown] * 3 / 2, sizes[grown] * 2} {
		if n = f.axes[grown](n); len(p.jobs) == 0 || n > p.jobs[len(p.jobs)-1].sizes[grown] {
			larger := slices.Clone(sizes)
			larger[grown] = n
			p.addRung(job{&f, larger, 1})
		}
	}

	// The default is 0, which stands for all the cores.
	if cores > 1 {
		p.jobs = append(p.jobs, job{&f, sizes, pick(r, 0, 2+r.IntN(cores-1))})
		p.checks = append(p.checks, check{gainsFromWorkers, len(p.jobs) - 1, 0, 1})
	}

	plain := &f
	if f.plain != nil {
		plain = f.plain
	}
	even := plain.evenSizes(f.cost(sizes))
	p.jobs = append(p.jobs, job{plain, even, 1})
	p.checks = append(p.checks, check{followsComplexity, 0, len(p.jobs) - 1, max(f.cost(sizes)/plain.cost(even), 1)})
	return p
}

// addRung compares a job with all the smaller ones before it.
func (p *probe) addRung(j job) {
	for i, smaller := range p.jobs {
		growth := j.cost(j.sizes) / j.cost(smaller.sizes)
		p.checks = append(p.checks, check{followsNeighbours, len(p.jobs), i, max(growth, 1)})
		if growth >= 1 { // a longer kernel can leave fewer terms to compute
			p.checks = append(p.checks, check{growsWithSize, i, len(p.jobs), 1})
		}
	}
	p.jobs = append(p.jobs, j)
}

// longestAxis keeps twice any size within the pools of values.
const longestAxis = 1 << 20

// drawSizes is uniform in the logarithm, so sizes are often very unequal. Many
// lie at a power of two or just beside it, and many near an earlier size.
func (f *family) drawSizes(r *rand.Rand, largest float64) []int {
	largest = max(largest, 2*f.cost(f.evenSizes(0)))
	for {
		sizes := make([]int, len(f.axes))
		for i, axis := range f.axes {
			n := int(math.Pow(longestAxis, r.Float64()))
			switch r.IntN(6) {
			case 0, 1:
				n = powerOfTwo(n) - r.IntN(2)
			case 2:
				n = max(sizes[r.IntN(len(sizes))]-r.IntN(3), n*r.IntN(2))
			}
			sizes[i] = axis(max(n, 1))
		}
		if f.cost(sizes) <= largest && (f.inputs == nil || f.inputs(sizes) <= largest/8) {
			return sizes
		}
	}
}

// evenSizes returns the least sizes, all about equal, that cost at least so much.
func (f *family) evenSizes(cost float64) []int {
	sizesFrom := func(n int) (sizes []int) {
		for _, axis := range f.axes {
			sizes = append(sizes, axis(n+1))
		}
		return sizes
	}
	return sizesFrom(sort.Search(2*longestAxis-1, func(n int) bool { return f.cost(sizesFrom(n)) >= cost }))
}

// confirmedCliffs returns, for each rule, the worst check that fails in each of a few
// longer and longer runs, and on the best times of them all. Noise seldom survives
// that. The later runs time only the jobs still in question, on inputs built anew,
// since luck with addresses can also cost a fifth.
func (p *probe) confirmedCliffs(slack time.Duration) (cliffs []check, times []float64) {
	cliffs, times = slices.Clone(p.checks), slices.Repeat([]float64{math.Inf(1)}, len(p.jobs))
	for run := 0; run < 4 && len(cliffs) > 0; run++ {
		latest := p.time(cliffs, run)
		for i, t := range latest {
			times[i] = min(times[i], t)
		}
		cliffs = slices.DeleteFunc(cliffs, func(c check) bool { return !c.fails(latest, slack) || !c.fails(times, slack) })
	}
	slices.SortFunc(cliffs, func(a, b check) int {
		return cmp.Or(cmp.Compare(a.breach, b.breach), cmp.Compare(b.ratio(times), a.ratio(times)))
	})
	return slices.CompactFunc(cliffs, func(a, b check) bool { return a.rule == b.rule }), times
}

// time alternates the jobs that the checks compare. All others take forever.
func (p *probe) time(checks []check, run int) []float64 {
	var timed []int
	var calls []func()
	for i, j := range p.jobs {
		if slices.ContainsFunc(checks, func(c check) bool { return c.suspect == i || c.yardstick == i }) {
			poolPlace = 0 // a job's values do not depend on what ran before it
			timed, calls = append(timed, i), append(calls, j.call(j.sizes, setting{p.backend, j.workers}))
		}
	}
	if run > 0 {
		runtime.GC()
	}
	times := slices.Repeat([]float64{math.Inf(1)}, len(p.jobs))
	for i, result := range timing.AlternateAtLeast(3+2*run, 2*time.Millisecond<<(3*run/2), calls...) {
		times[timed[i]] = result.Best()
	}
	return times
}

func (p *probe) describe(c check, times []float64) string {
	return fmt.Sprintf("%.2fx %s: %s against %s", c.ratio(times), c.breach, p.timeOf(c.suspect, times), p.timeOf(c.yardstick, times))
}

func (p *probe) timeOf(i int, times []float64) string {
	j, text := p.jobs[i], ""
	if j.family != p.jobs[0].family {
		text = "plain "
	}
	if text += fmt.Sprint(j.sizes); j.workers != 1 {
		text += fmt.Sprintf(" WithWorkers(%d)", j.workers)
	}
	return text + " " + timing.Format(times[i])
}
