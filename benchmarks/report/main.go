// Command report runs the comparisons with the peers.
//
// From the benchmarks directory, this rewrites the performance page and its charts:
//
//	go run -tags native ./report -docs ../docs
//
// Without -docs it prints the tables, of which -run selects some. With -targets
// they have every rival, our own code and textbook code included, and say which
// targets are missed.
package main

import (
	"flag"
	"fmt"
	"log"
	"regexp"
	"time"

	"github.com/butterfly/butterfly/benchmarks"
)

func main() {
	run := flag.String("run", "", "time only the cases whose suite/name matches this `regexp`")
	budget := flag.Duration("time", time.Second, "how long to spend on each case")
	docs := flag.String("docs", "", "write performance.md and its charts to this `directory`")
	targets := flag.Bool("targets", false, "print every row and rival, with the targets")
	flag.Parse()
	log.SetFlags(0)
	selected, err := regexp.Compile(*run)
	if err != nil {
		log.Fatal(err)
	}
	if *docs != "" && (*run != "" || *targets) {
		log.Fatal("-docs writes the whole page, which has no targets; leave out -run and -targets")
	}

	if *targets {
		for _, suite := range benchmarks.Suites() {
			if t := measure(suite, selected, *budget); len(t.rows) > 0 {
				fmt.Print(t.markdown())
			}
		}
		return
	}
	var all []comparison
	for _, j := range jobs {
		c := comparison{job: j}
		if *run == "" {
			c.add(tuned.Rows[j.title]...)
		}
		c.measure(selected, *budget)
		if len(c.rows) > 0 {
			fmt.Print(c.markdown())
			all = append(all, c)
		}
	}
	if *docs != "" {
		if err := writePage(*docs, all, *budget); err != nil {
			log.Fatal(err)
		}
	}
}
