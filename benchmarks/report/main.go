// Command report runs the comparisons with the peers.
//
// From the benchmarks directory, this saves the times of this CPU in report/machines,
// and rewrites the performance page and its charts from all that is saved there:
//
//	go run -tags native ./report -docs ../docs
//
// Without -docs it only prints the tables. -run selects some rows. With -targets
// the tables have every rival, our own code and textbook code included, and say
// which targets are missed.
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
	if *docs != "" && *targets {
		log.Fatal("the page has no targets; leave out -docs or -targets")
	}

	if *targets {
		for _, suite := range benchmarks.Suites() {
			if t := measure(suite, selected, *budget); len(t.rows) > 0 {
				fmt.Print(t.markdown())
			}
		}
		return
	}
	here := thisMachine()
	for _, j := range jobs {
		if duels := j.measure(selected, *budget); len(duels) > 0 {
			here.Rows[j.title] = duels
		}
		fmt.Print(j.markdown([]machine{here}))
	}
	if *docs != "" {
		if err := publish(*docs, here, *budget); err != nil {
			log.Fatal(err)
		}
	}
}

// publish saves what was timed here, and writes the page from all saved machines.
func publish(docs string, here machine, budget time.Duration) error {
	const folder = "report/machines"
	here, err := here.save(folder)
	if err != nil {
		return err
	}
	machines, err := readMachines(folder)
	if err != nil {
		return err
	}
	return writePage(docs, machines, here.Name, budget)
}
