// Command report runs the comparisons with the peers, and prints their tables.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"regexp"
	"time"

	"github.com/butterfly/butterfly/benchmarks"
)

func main() {
	run := flag.String("run", "", "time only the cases whose suite/name matches this `regexp`")
	budget := flag.Duration("time", time.Second, "how long to spend on each case")
	flag.Parse()
	log.SetFlags(0)
	selected, err := regexp.Compile(*run)
	if err != nil {
		log.Fatal(err)
	}
	for _, suite := range benchmarks.Suites() {
		if t := measure(suite, selected, *budget); len(t.rows) > 0 {
			fmt.Fprint(os.Stdout, t.markdown())
		}
	}
}
