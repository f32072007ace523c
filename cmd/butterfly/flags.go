package main

import (
	"flag"
	"fmt"
	"slices"
	"strings"
)

// A usageError is a mistake in the command line.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// parse sets the flags in args and returns the rest. Unlike [flag.FlagSet.Parse],
// it takes flags anywhere before "--", and its errors spell them as they were typed.
func parse(fs *flag.FlagSet, args []string) (operands []string, err error) {
	for len(args) > 0 {
		arg := args[0]
		args = args[1:]
		if arg == "--" {
			return append(operands, args...), nil
		}
		if arg == "-" || !strings.HasPrefix(arg, "-") {
			operands = append(operands, arg)
			continue
		}
		typed, value, hasValue := strings.Cut(arg, "=")
		name := strings.TrimPrefix(typed[1:], "-")
		f := fs.Lookup(name)
		switch {
		case name == "help" || name == "h":
			return nil, flag.ErrHelp
		case f == nil:
			return nil, usagef("unknown flag %s", typed)
		case hasValue && isSwitch(f) && value != "true" && value != "false":
			return nil, usagef("%s %q: want true or false, or no value", typed, value)
		case hasValue:
		case isSwitch(f):
			value = "true"
		case len(args) == 0:
			return nil, usagef("%s needs a value", typed)
		default:
			value, args = args[0], args[1:]
		}
		if err := fs.Set(name, value); err != nil {
			return nil, usagef("%s %q: %w", typed, value, err)
		}
	}
	return operands, nil
}

// parseOnlyFlags is [parse] for a command without operands.
func parseOnlyFlags(fs *flag.FlagSet, args []string) error {
	operands, err := parse(fs, args)
	if len(operands) > 0 {
		return usagef("unexpected argument %q", operands[0])
	}
	return err
}

func isSwitch(f *flag.Flag) bool {
	b, ok := f.Value.(interface{ IsBoolFlag() bool })
	return ok && b.IsBoolFlag()
}

// define adds a flag whose value read stores in dst.
func define[T any](fs *flag.FlagSet, name string, dst *T, read func(string) (T, error)) {
	fs.Func(name, "", func(text string) (err error) {
		*dst, err = read(text)
		return err
	})
}

// listOf reads values between commas, and drops repeats.
func listOf[T comparable](read func(string) (T, error)) func(string) ([]T, error) {
	return func(text string) (list []T, err error) {
		for item := range strings.SplitSeq(text, ",") {
			value, err := read(strings.TrimSpace(item))
			if err != nil {
				return nil, err
			}
			if !slices.Contains(list, value) {
				list = append(list, value)
			}
		}
		return list, nil
	}
}
