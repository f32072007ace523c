package main

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/butterfly/butterfly/benchmarks"
)

func TestVerdictsShowMisses(t *testing.T) {
	for _, c := range []struct {
		rival         benchmarks.Contender
		time          float64
		ratio, target string
	}{
		{benchmarks.Contender{Faster: 1.5}, 150, "1.50x as fast", "at least 1.5x"},
		{benchmarks.Contender{Faster: 1.5}, 149, "1.49x as fast", "at least 1.5x, **missed**"},
		{benchmarks.Contender{Within: 2}, 50, "2.00x its time", "at most 2x"},
		{benchmarks.Contender{Within: 2}, 49, "2.04x its time", "at most 2x, **missed**"},
		{benchmarks.Contender{}, 25, "4.00x its time", ""},
		{benchmarks.Contender{Ceiling: true}, 80, "at 80% of it", ""},
	} {
		if ratio, target := verdict(100, benchmarks.Measured{Contender: c.rival, Time: c.time}); ratio != c.ratio || target != c.target {
			t.Errorf("got %q and %q, want %q and %q", ratio, target, c.ratio, c.target)
		}
	}
}

func TestTheManualShowsTheStrongestPeerAndLosses(t *testing.T) {
	var c comparison
	c.add(duel{"short", 10, "slow", 90}, duel{"short", 20, "fast", 15}, duel{"short", 10, "middling", 30}, duel{"long", 1e6, "slow", 2e6})
	want := "| short | 20.0 ns | fast | 15.0 ns | **0.750x** |\n| long | 1.00 ms | slow | 2.00 ms | 2.00x |\n\n"
	if got := c.markdown(); !strings.HasSuffix(got, want) {
		t.Errorf("got %s", got)
	}
}

func TestEveryRecordedRowBelongsToAJob(t *testing.T) {
	for title := range tuned.Rows {
		if !slices.ContainsFunc(jobs, func(j job) bool { return j.title == title }) {
			t.Errorf("no job is called %q", title)
		}
	}
}

func Example() {
	fmt.Println(times(1.234), times(456.7))
	// Output: 1.23x 457x
}
