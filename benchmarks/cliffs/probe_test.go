package main

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

// breaches returns the rules that some probe finds broken, if jobs take these times.
func breaches(took func(j job) float64) (found []string) {
	s := subject{"made up", func(*rand.Rand) family { return family{axes: []axis{anyLength, anyLength}, cost: lopsided} }}
	for seed := range 300 {
		p, times := newProbe(s, seed, 1e7, 4), []float64{}
		for _, j := range p.jobs {
			times = append(times, took(j))
		}
		for _, c := range p.checks {
			if c.fails(times, 0) && !slices.Contains(found, c.breach) {
				found = append(found, c.breach)
			}
		}
	}
	return found
}

func TestEachRuleFindsItsCliff(t *testing.T) {
	if found := breaches(func(j job) float64 { return 100 + lopsided(j.sizes) }); found != nil {
		t.Errorf("a smooth cost breaks %q", found)
	}
	for rule, slow := range map[rule]func(j job) bool{
		followsNeighbours: func(j job) bool { return j.sizes[0] > 1000 },
		followsComplexity: func(j job) bool { return j.sizes[0] > 100*j.sizes[1] },
		gainsFromWorkers:  func(j job) bool { return j.workers == 0 },
		growsWithSize:     func(j job) bool { return j.sizes[1] < 1000 },
	} {
		found := breaches(func(j job) float64 {
			if slow(j) {
				return 1.1 * rule.limit * lopsided(j.sizes)
			}
			return lopsided(j.sizes)
		})
		if !slices.Contains(found, rule.breach) {
			t.Errorf("only %q were found, and not %q", found, rule.breach)
		}
	}
}

// A job panics if its call fails.
func TestEverySubjectDrawsJobsThatRun(t *testing.T) {
	for _, s := range subjects() {
		for seed := range 8 {
			p := newProbe(s, seed, 1e5, 4)
			if again := newProbe(s, seed, 1e5, 4); again.about != p.about || !slices.Equal(again.jobs[0].sizes, p.jobs[0].sizes) {
				t.Errorf("%s draws two probes from seed %d", s.name, seed)
			}
			for _, j := range p.jobs {
				j.call(j.sizes, setting{p.backend, j.workers})()
			}
		}
	}
}

func Example() {
	fmt.Println(powerOfTwo(1000), noPowerOfTwo(1024), smoothLength(1002), primeLength(1000))
	// Output: 1024 1025 1008 1009
}
