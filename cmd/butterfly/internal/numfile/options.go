package numfile

import (
	"errors"
	"flag"
	"fmt"
	"strconv"
	"strings"

	"github.com/butterfly/butterfly/cmd/butterfly/internal/choice"
)

// Options settle what one file leaves open. They are set by the flags of
// [Register]; the zero value settles nothing.
type Options struct {
	comma, point, space role
	column              string // a name, or a position from 1
	flatten             bool
	skip                int
	skipGiven           bool   // even a skip of 0 says that the first numbers are data
	suffix              string // of the flags for this file alone
}

// A role is what a mark means between two digits.
type role string

const (
	roleUnset     role = ""
	roleList      role = "list"
	roleDecimal   role = "decimal"
	roleThousands role = "thousands"
)

func (r role) String() string { return string(r) }

// inNumber reports whether the mark is part of the number around it.
func (r role) inNumber() bool { return r == roleDecimal || r == roleThousands }

const (
	flagColumn  = "column"
	flagFlatten = "flatten"
	flagSkip    = "skip"
	flagComma   = "comma"
	flagPoint   = "point"
	flagSpace   = "space"
)

var flags = []struct {
	name, argument, usage string
	set                   func(o *Options, value string) error
}{
	{flagColumn, "N|NAME", "read one column of a table, counting from 1", (*Options).setColumn},
	{flagFlatten, "", "read a whole table, row by row", (*Options).setFlatten},
	{flagSkip, "N", "skip the first N lines", (*Options).setSkip},
	{flagComma, "ROLE", "1,234 has a decimal, thousands or list comma", func(o *Options, value string) error {
		return o.comma.set(value, roleDecimal, roleThousands, roleList)
	}},
	{flagPoint, "ROLE", "1.234 has a decimal or thousands point", func(o *Options, value string) error {
		return o.point.set(value, roleDecimal, roleThousands)
	}},
	{flagSpace, "ROLE", "1 234 has a thousands or list space", func(o *Options, value string) error {
		return o.space.set(value, roleThousands, roleList)
	}},
}

// Register defines the input flags on fs and returns the options of the files
// A and B, which fs.Parse fills in. Each flag comes three times: --column for both
// files, and --column-a and --column-b for one. The last one given wins.
func Register(fs *flag.FlagSet) (a, b *Options) {
	a, b = &Options{suffix: "-a"}, &Options{suffix: "-b"}
	for _, f := range flags {
		define := fs.Func
		if f.argument == "" {
			define = fs.BoolFunc
		}
		define(f.name, f.usage, func(value string) error {
			if err := f.set(a, value); err != nil {
				return err
			}
			return f.set(b, value)
		})
		for _, o := range []*Options{a, b} {
			define(f.name+o.suffix, "as --"+f.name+", for one file", func(value string) error { return f.set(o, value) })
		}
	}
	return a, b
}

// Usage describes the flags of [Register] for a help text, more briefly than
// [flag.FlagSet.PrintDefaults] would.
func Usage() string {
	var s strings.Builder
	for _, f := range flags {
		fmt.Fprintf(&s, "  --%-16s%s\n", f.name+" "+f.argument, f.usage)
	}
	fmt.Fprintf(&s, "  These apply to both files. Add -a or -b for one, as in --%s-a 2.\n", flagColumn)
	return s.String()
}

// flag spells a flag for a message, in the form that leaves the other file alone.
func (o *Options) flag(name string) string { return "--" + name + o.suffix }

// forBoth ends advice that names some flags with their form for both files.
func (o *Options) forBoth(flags string) string {
	return fmt.Sprintf(" (%s for both files)", strings.ReplaceAll(flags, o.suffix+" ", " "))
}

func (o *Options) setColumn(value string) error {
	value = strings.TrimSpace(value)
	if n, err := strconv.Atoi(value); value == "" || err == nil && n < 1 {
		return errors.New("want a column's name, or its position counting from 1")
	}
	o.column, o.flatten = value, false
	return nil
}

func (o *Options) setFlatten(value string) error {
	flatten, err := strconv.ParseBool(value)
	if err != nil {
		return errors.New("want true or false")
	}
	if o.flatten = flatten; flatten {
		o.column = ""
	}
	return nil
}

func (o *Options) setSkip(value string) error {
	n, err := strconv.Atoi(value)
	if err != nil || n < 0 {
		return errors.New("want a count of lines, 0 or more")
	}
	o.skip, o.skipGiven = n, true
	return nil
}

func (r *role) set(value string, allowed ...role) (err error) {
	*r, err = choice.Of(allowed...)(value)
	return err
}

// columnPosition returns the chosen column counting from 0, unless it is chosen by name.
func (o *Options) columnPosition() (position int, ok bool) {
	n, err := strconv.Atoi(o.column)
	return n - 1, err == nil
}
