// Command fastlattigo puts butterfly under the Lattigo of the current module, so
// that CKKS and BGV run faster with no change to their callers.
//
// Usage:
//
//	go get -tool github.com/butterfly/butterfly/contrib/lattigo/cmd/fastlattigo
//	go tool fastlattigo [-undo]
//
// It copies Lattigo v6.2.0 from the module cache to the folder lattigo-butterfly,
// redirects the hot functions there to files of its own, and adds a replace
// directive to go.mod. Running it again brings the copy up to date, and -undo takes
// it all back. If it fails, nothing has changed.
//
// Constant time is not promised.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	// The copy imports these. Importing them here makes "go get -tool" record a
	// version of butterfly that has them, with the sums of all that they need.
	_ "github.com/butterfly/butterfly/kernels"
	_ "github.com/butterfly/butterfly/kernels/rns"
	_ "github.com/butterfly/butterfly/ntt"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	status := run(ctx, ".", os.Args[1:], os.Stdout, os.Stderr)
	stop()
	os.Exit(status)
}

// run works on the module that holds dir, and returns the exit status.
func run(ctx context.Context, dir string, args []string, stdout, stderr io.Writer) int {
	flags := flag.NewFlagSet("fastlattigo", flag.ContinueOnError)
	flags.SetOutput(stderr)
	undoing := flags.Bool("undo", false, "go back to stock Lattigo")
	flags.Usage = func() {
		_, _ = fmt.Fprintln(stderr, "usage: go tool fastlattigo [-undo]\n\nPuts butterfly under the Lattigo of the current module.")
		flags.PrintDefaults()
	}
	switch err := flags.Parse(args); {
	case errors.Is(err, flag.ErrHelp):
		return 0
	case err != nil:
		return 2
	case flags.NArg() > 0:
		flags.Usage()
		return 2
	}
	action := apply
	if *undoing {
		action = undo
	}
	report, err := change(ctx, dir, action)
	if err != nil {
		_, _ = fmt.Fprintln(stderr, "fastlattigo:", err)
		return 1
	}
	for _, line := range report {
		_, _ = fmt.Fprintln(stdout, line)
	}
	return 0
}

// change runs an action whole or not at all, and returns what it did.
func change(ctx context.Context, dir string, action func(*project, *transaction) ([]string, error)) ([]string, error) {
	p, err := findProject(ctx, dir)
	if err != nil {
		return nil, err
	}
	tx, err := begin(p.root, p.filesThatGoWrites()...)
	if err != nil {
		return nil, err
	}
	report, err := action(p, tx)
	if err == nil {
		return report, tx.commit()
	}
	if failure := tx.rollBack(); failure != nil {
		return nil, fmt.Errorf("%w\nputting the files back failed too, and the old ones are in %s: %w", err, tx.dir, failure)
	}
	return nil, fmt.Errorf("%w\nnothing was changed", err)
}
