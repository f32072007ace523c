// Command cliffs looks for calls whose cost does not follow their work.
//
// Each probe draws an entry point, a back end, a modulus, values, options and
// sizes from its seed. It times that job beside larger ones, beside itself on
// several goroutines, and beside a plain job of the same documented cost. From
// the benchmarks directory:
//
//	go run ./cliffs -time 10m
//	go run ./cliffs -run '^conv.Mod$' -seed 1234 -cost 2e7 -probes 1 -v
//
// It prints each cliff under the flags that repeat it, and then exits with 1. On
// one core it leaves out the comparison of workers.
package main

import (
	"flag"
	"fmt"
	"log"
	"math"
	"os"
	"regexp"
	"runtime"
	"slices"
	"time"

	"github.com/butterfly/butterfly/dispatch"
)

func main() {
	run := flag.String("run", "", "probe only the entry points that match this `regexp`")
	seed := flag.Int("seed", 1, "the seed of the first probe of each entry point")
	probes := flag.Int("probes", math.MaxInt, "the most probes of each entry point")
	budget := flag.Duration("time", time.Minute, "how long to go on")
	largest := flag.Float64("cost", 2e7, "the most steps of a job, by its documented complexity")
	slack := flag.Duration("slack", 250*time.Nanosecond, "a difference in time that is never a cliff")
	only := flag.String("backend", "", "run every probe on the back end of this `name`")
	verbose := flag.Bool("v", false, "print every time")
	flag.Parse()
	log.SetFlags(0)
	selected, err := regexp.Compile(*run)
	if err != nil {
		log.Fatal(err)
	}
	var chosen []subject
	for _, s := range subjects() {
		if selected.MatchString(s.name) {
			chosen = append(chosen, s)
		}
	}
	if len(chosen) == 0 {
		log.Fatalf("no entry point matches %q", *run)
	}
	forced := slices.IndexFunc(dispatch.Backends(), func(b dispatch.Backend) bool { return b.Name() == *only })
	if forced < 0 && *only != "" {
		log.Fatalf("this CPU has no back end %q", *only)
	}

	done, found := 0, 0
	for deadline := time.Now().Add(*budget); done/len(chosen) < *probes && time.Now().Before(deadline); done++ {
		s, seed := chosen[done%len(chosen)], *seed+done/len(chosen)
		p := newProbe(s, seed, *largest, runtime.GOMAXPROCS(0))
		if forced >= 0 {
			p.backend = dispatch.Backends()[forced]
		}
		heading := fmt.Sprintf("-run '^%s$' -seed %d -cost %g -backend %s -probes 1: %s", s.name, seed, *largest, p.backend.Name(), p.about)
		if *verbose { // before the calls, in case one panics or never ends
			fmt.Println(heading)
		}
		cliffs, times := p.confirmedCliffs(*slack)
		if !*verbose && len(cliffs) > 0 {
			fmt.Println(heading)
		}
		for _, c := range cliffs {
			fmt.Println("  " + p.describe(c, times))
		}
		if *verbose {
			for i := range p.jobs {
				fmt.Println("    " + p.timeOf(i, times))
			}
		}
		found += min(len(cliffs), 1)
	}
	fmt.Printf("%d of %d probes found a cliff; the first fresh seed is %d\n", found, done, *seed+(done+len(chosen)-1)/len(chosen))
	if found > 0 {
		os.Exit(1)
	}
}
