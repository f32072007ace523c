// Command report runs the comparisons with the peers.
//
// From the benchmarks directory, this rewrites the performance page and its charts:
//
//	go run -tags native ./report -docs ../docs
//
// Without -docs it prints the tables, of which -run selects some.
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
	flag.Parse()
	log.SetFlags(0)
	selected, err := regexp.Compile(*run)
	if err != nil {
		log.Fatal(err)
	}
	if *docs != "" && *run != "" {
		log.Fatal("-docs writes the whole page; leave out -run")
	}

	var tables []table
	for _, suite := range benchmarks.Suites() {
		if t := measure(suite, selected, *budget); len(t.rows) > 0 {
			fmt.Print(t.markdown())
			tables = append(tables, t)
		}
	}
	if *docs != "" {
		if err := writePage(*docs, tables, *budget); err != nil {
			log.Fatal(err)
		}
	}
}
