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
	got := job{title: "job"}.markdown([]machine{
		{Rows: map[string][]duel{"job": {{"short", 10, "slow", 90}, {"short", 20, "fast", 15}, {"short", 10, "middling", 30}}}},
		{Rows: map[string][]duel{"job": {{"long", 1e6, "slow", 2e6}, {"short", 30, "slow", 90}}}},
	})
	want := "| short | 20.0 ns | **0.750x** fast | 30.0 ns | 3.00x slow |\n| long | | | 1.00 ms | 2.00x slow |\n\n"
	if !strings.HasSuffix(got, want) {
		t.Errorf("got %s", got)
	}
}

func TestSavingKeepsWhatWasNotTimedAgain(t *testing.T) {
	folder := t.TempDir()
	for _, m := range []machine{
		{Name: "by hand", Rows: map[string][]duel{"job": {{"work", 1, "tuned", 2}, {"work", 1, "linked", 3}}}},
		{Name: "detected", Rows: map[string][]duel{"job": {{"work", 4, "linked", 5}}, "other": {{"more", 6, "linked", 7}}}},
	} {
		if _, err := m.save(folder); err != nil {
			t.Fatal(err)
		}
	}
	want := "[{by hand   map[job:[{work 1 tuned 2} {work 4 linked 5}] other:[{more 6 linked 7}]]}] <nil>"
	if got := fmt.Sprint(readMachines(folder)); got != want {
		t.Errorf("got %s", got)
	}
}

func TestEverySavedRowBelongsToAJob(t *testing.T) {
	machines, err := readMachines("machines")
	if err != nil {
		t.Fatal(err)
	}
	for _, m := range machines {
		for title := range m.Rows {
			if !slices.ContainsFunc(jobs, func(j job) bool { return j.title == title }) {
				t.Errorf("%s: no job is called %q", m.Name, title)
			}
		}
	}
}

func Example() {
	fmt.Println(times(1.234), times(456.7))
	// Output: 1.23x 457x
}
