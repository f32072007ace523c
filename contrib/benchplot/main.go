// Command benchplot draws saved runs of "butterfly bench --json", and prints a
// table of their ratios.
//
//	go install github.com/butterfly/butterfly/contrib/benchplot@latest
//	benchplot -o cpus.svg laptop.json server.json
//
// Each workload gets a panel of throughput against size, with the cache sizes
// marked. One run has a line for each back end, and several have a line each.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
)

const usage = `Usage: benchplot [-o FILE] [-backend NAME] RUN.json...

Draws saved runs of 'butterfly bench --json', and prints a table of their ratios
to the first. A run may be - for standard input.

  -o FILE        the picture, ending in .svg or .png (default none)
  -backend NAME  one back end, all, or best for each run's quickest
                 (default all for one run, and best for several)
`

// A usageError is a mistake in the command line.
type usageError struct{ error }

func main() {
	err := benchplot(os.Args[1:], os.Stdout)
	switch {
	case errors.Is(err, flag.ErrHelp):
		fmt.Print(usage)
	case errors.As(err, new(usageError)):
		fmt.Fprintf(os.Stderr, "benchplot: %v\n\n%s", err, usage)
		os.Exit(2)
	case err != nil:
		fmt.Fprintln(os.Stderr, "benchplot:", err)
		os.Exit(1)
	}
}

func benchplot(args []string, stdout io.Writer) error {
	flags := flag.NewFlagSet("benchplot", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	output, backend := flags.String("o", "", ""), flags.String("backend", "", "")
	var files []string
	for ; len(args) > 0; args = flags.Args()[min(1, flags.NArg()):] { // flags may follow files
		if err := flags.Parse(args); errors.Is(err, flag.ErrHelp) {
			return err
		} else if err != nil {
			return usageError{err}
		}
		files = append(files, flags.Args()[:min(1, flags.NArg())]...)
	}
	encode, known := encoders[strings.ToLower(filepath.Ext(*output))]
	switch {
	case len(files) == 0:
		return usageError{errors.New("name at least one run")}
	case *output != "" && !known:
		return usageError{fmt.Errorf("-o %s: want a name that ends in .svg or .png", *output)}
	}

	var runs []*run
	for _, file := range files {
		found, err := readRuns(file)
		if err != nil {
			return err
		}
		runs = append(runs, found...)
	}
	lines, err := linesOf(runs, *backend)
	if err != nil {
		return err
	}
	if *output != "" {
		picture, err := encode(newFigure(lines))
		if err != nil {
			return err
		}
		if err := os.WriteFile(*output, picture, 0o666); err != nil {
			return err
		}
	}
	return writeTable(stdout, lines)
}
