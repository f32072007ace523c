package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"

	"github.com/butterfly/butterfly/cmd/butterfly/internal/numfile"
)

const standardInput = "-"

// An input is a file of numbers, yet to be read.
type input struct {
	path string
	opts numfile.Options
}

func (in input) name() string {
	if in.path == standardInput {
		return "standard input"
	}
	return in.path
}

// readInputs reads both inputs and prints their notes. It opens both first, so
// that a wrong name is reported before anyone types numbers.
func readInputs(inputs [2]input) (files [2]*numfile.File, err error) {
	sources := [2]*os.File{os.Stdin, os.Stdin}
	for i, in := range inputs {
		if in.path == standardInput {
			continue
		}
		if sources[i], err = os.Open(in.path); err != nil {
			return files, in.explain(err)
		}
		defer sources[i].Close() //nolint:errcheck // it is only read
	}
	if slices.Contains(sources[:], os.Stdin) && isTerminal(os.Stdin) {
		note("type the numbers, then Ctrl-D on a new line (Ctrl-Z and Enter on Windows)")
	}
	files, err = both(func(i int) (*numfile.File, error) {
		f, err := numfile.Read(inputs[i].name(), sources[i], inputs[i].opts)
		return f, inputs[i].explain(err)
	})
	if err != nil {
		return files, err
	}
	for _, text := range slices.Concat(files[0].Notes(), files[1].Notes()) {
		note(text)
	}
	return files, nil
}

// both runs f for the inputs 0 and 1 at once. If 0 fails, it does not wait for 1.
func both[T any](f func(i int) (T, error)) ([2]T, error) {
	var second T
	done := make(chan error, 1)
	go func() {
		var err error
		second, err = f(1)
		done <- err
	}()
	first, err := f(0)
	if err == nil {
		err = <-done
	}
	if err != nil {
		return [2]T{}, err
	}
	return [2]T{first, second}, nil
}

// explain drops the system call from an error of the file system.
func (in input) explain(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("cannot read %s: %w", in.name(), e.Err)
	}
	return err
}
