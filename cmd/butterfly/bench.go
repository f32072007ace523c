package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"io"
	"math/bits"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/butterfly/butterfly/cmd/butterfly/internal/choice"
	"github.com/butterfly/butterfly/cmd/butterfly/internal/cpubench"
	"github.com/butterfly/butterfly/dispatch"
)

func benchHelp() string {
	var table strings.Builder
	for _, w := range cpubench.Workloads {
		fmt.Fprintf(&table, "  %-18s%s\n", w, w.Title)
	}
	return fmt.Sprintf(`Usage: butterfly bench [flags]

Times each usable back end, at sizes from the L1 cache to main memory. Each
result is checked first. The back ends take turns, so noise hits them alike.
It ends with a sweep over the caches, and scores for one core and for all.
--workloads, --sizes and --format go leave those out.

Examples:
  butterfly bench
  butterfly bench --workloads ntt32,product --sizes 1024,2^19 --duration 2s
  butterfly bench --json > this-cpu.json
  butterfly bench --workloads fft32 --sizes 2^6..2^22
  butterfly bench --format go > bench.txt && benchstat -col /backend bench.txt

Flags:
  --workloads LIST  some of the workloads below (default all)
  --sizes LIST      powers of two n from 2 to 2^%d, or ranges of them such as
                    2^8..2^20 (default a few per workload)
  --backends LIST   some of those that 'butterfly cpu' lists (default all)
  --threads N       the most that one call may use, or 0 for all (default 1)
  --duration TIME   of the whole run; large sizes may need longer (default 10s)
  --format FORMAT   table (default), json, or go for Go's benchmark text
  --json            the same as --format json

Workloads:
%s`, bits.Len(cpubench.MaxSize)-1, &table)
}

// A format is a way to print a report.
type format struct {
	name  string
	write func(*cpubench.Report, io.Writer) error
	// minSamples is how many timings of each call it needs.
	minSamples int
	hasSummary bool
}

func (f format) String() string { return f.name }

var (
	tableFormat = format{name: "table", write: (*cpubench.Report).WriteTable, hasSummary: true}
	jsonFormat  = format{name: "json", write: (*cpubench.Report).WriteJSON, hasSummary: true}
	// With fewer than six samples, benchstat gives no confidence interval.
	goFormat = format{name: "go", write: (*cpubench.Report).WriteGo, minSamples: 6}
)

const maxThreads = 4096

func runBench(args []string) error {
	c := cpubench.Config{Backends: dispatch.Backends(), Threads: 1, Duration: 10 * time.Second}
	var chosen format
	fs := new(flag.FlagSet)
	define(fs, "workloads", &c.Workloads, listOf(choice.Of(cpubench.Workloads...)))
	define(fs, "sizes", &c.Sizes, readSizes)
	define(fs, "backends", &c.Backends, listOf(choice.Of(dispatch.Backends()...)))
	define(fs, "threads", &c.Threads, between(0, maxThreads))
	define(fs, "duration", &c.Duration, readDuration)
	define(fs, "format", &chosen, choice.Of(tableFormat, jsonFormat, goFormat))
	json := fs.Bool("json", false, "")
	switch err := parseOnlyFlags(fs, args); {
	case err != nil:
		return err
	case *json && chosen.name != "" && chosen.name != jsonFormat.name:
		return usagef("--json contradicts --format %s; drop one", chosen)
	case *json:
		chosen = jsonFormat
	case chosen.name == "":
		chosen = tableFormat
	}
	c.MinSamples, c.Summary = chosen.minSamples, chosen.hasSummary && c.Workloads == nil && c.Sizes == nil
	if c.Workloads == nil {
		c.Workloads = cpubench.Workloads
	}
	if isTerminal(os.Stderr) {
		c.Progress = showProgress
	}
	report, err := cpubench.Run(c)
	if err != nil {
		return err
	}
	report.Butterfly = version()
	return chosen.write(report, os.Stdout)
}

// readSizes reads sizes and ranges between commas, and drops repeats.
func readSizes(text string) (sizes []int, err error) {
	ranges, err := listOf(readSizeRange)(text)
	for _, r := range ranges {
		for n := r[0]; n <= r[1]; n *= 2 {
			if !slices.Contains(sizes, n) {
				sizes = append(sizes, n)
			}
		}
	}
	return sizes, err
}

func readSizeRange(text string) ([2]int, error) {
	from, to, isRange := strings.Cut(text, "..")
	if !isRange {
		to = from
	}
	first, firstErr := readSize(from)
	last, lastErr := readSize(to)
	return [2]int{min(first, last), max(first, last)}, cmp.Or(firstErr, lastErr)
}

func readSize(text string) (int, error) {
	n, err := between(2, cpubench.MaxSize)(text)
	if err != nil || n&(n-1) != 0 {
		return 0, fmt.Errorf("want powers of two from 2 to %d, such as 1024,2^16", cpubench.MaxSize)
	}
	return n, nil
}

func readDuration(text string) (time.Duration, error) {
	d, err := time.ParseDuration(text)
	if err != nil || d <= 0 {
		return 0, errors.New("want a positive time with its unit, such as 500ms, 30s or 2m")
	}
	return d, nil
}

// showProgress overwrites the current line of the terminal.
func showProgress(status string) { fmt.Fprintf(os.Stderr, "\r%-50s\r", status) }
