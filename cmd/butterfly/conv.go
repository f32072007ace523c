package main

import (
	"errors"
	"flag"
	"fmt"
	"math/big"
	"strings"

	"github.com/butterfly/butterfly/cmd/butterfly/internal/choice"
	"github.com/butterfly/butterfly/cmd/butterfly/internal/numfile"
)

func convHelp() string {
	var table strings.Builder
	var group string
	for _, k := range kinds {
		if heading := fmt.Sprintf("  For %s, with the first number at index %d:\n", k.lengths, k.firstIndex); heading != group {
			group = heading
			table.WriteString(heading)
		}
		fmt.Fprintf(&table, "    %-16s%s\n", k.name, k.pairs)
	}
	return `Usage: butterfly conv [--mod M] [--kind KIND] [--mode MODE] A B

Convolves the numbers in the files A and B, and prints one value to a line.
Either file may be - for standard input. Integers of any length give exact
results, and a decimal in either file gives floats.

Examples:
  butterfly conv a.txt b.txt
  butterfly conv --mod 998244353 a.txt b.txt
  echo 0.25 0.5 0.25 | butterfly conv signal.csv - --column-a volts --mode same
  butterfly conv --mode same --boundary reflect signal.txt taps.txt
  butterfly conv --kind xor --pad 8 a.txt b.txt

Flags, before or after the files:
  --mod M           work modulo M, prime or not, from 1 to 2^64, such as 1e9+7
  --kind KIND       one of the kinds below (default linear)
  --mode MODE       for linear and correlate, as in SciPy: full (default),
                    same (the middle, as long as A) or valid (whole overlaps)
  --terms FROM,N    in place of --mode: N terms of the full result, from term
                    FROM, where the first is 0
  --boundary EDGE   for linear and correlate, what lies beyond the ends of A:
                    zeros (default)  0 0|a b c|0 0    nearest   a a|a b c|c c
                    reflect          b a|a b c|c b    periodic  b c|a b c|a b
                    mirror           c b|a b c|b a
  --pad N           append zeros to both lists until they have N numbers
  --float           work in floats even on integers
  --direct          sum floats directly: slow, but small terms stay accurate

Kinds, with the pairs i, j whose products a[i]*b[j] add up to c[k]:
` + table.String() + `
Numbers may be split by spaces, line ends, commas or semicolons, in brackets or
quotes, below a header, with # comments. Where that could be read two ways:
` + numfile.Usage()
}

// A request is what the command line of conv asks for.
type request struct {
	inputs        [2]input
	kind          *kind
	window        window
	modulus       *big.Int // nil for none
	pad           int      // 0 for none
	float, direct bool
}

func runConv(args []string) error {
	r, err := parseRequest(args)
	if err != nil {
		return err
	}
	files, err := readInputs(r.inputs)
	if err != nil {
		return err
	}
	if err := r.checkLengths(files); err != nil {
		return err
	}
	return r.convolve(files)
}

func parseRequest(args []string) (*request, error) {
	r := &request{kind: kinds[0]}
	fs := new(flag.FlagSet)
	define(fs, "mod", &r.modulus, readModulus)
	define(fs, "kind", &r.kind, choice.Of(kinds...))
	define(fs, "mode", &r.window.mode, choice.Of(modes...))
	define(fs, "terms", &r.window.terms, readSpan)
	define(fs, "boundary", &r.window.boundary, choice.Of(boundaries...))
	define(fs, "pad", &r.pad, between(1, numfile.MaxNumbers))
	fs.BoolVar(&r.float, "float", false, "")
	fs.BoolVar(&r.direct, "direct", false, "")
	optsA, optsB := numfile.Register(fs)
	paths, err := parse(fs, args)
	switch {
	case err != nil:
		return nil, err
	case len(paths) != 2:
		return nil, usagef("conv needs two files, and got %d", len(paths))
	case paths[0] == standardInput && paths[1] == standardInput:
		return nil, usagef("only one of the two files can be standard input")
	case r.modulus != nil && (r.float || r.direct):
		return nil, usagef("--float and --direct are for floats, and --mod is for integers; drop one")
	case r.window.flag() != "" && r.kind.lengths != anyLengths:
		return nil, usagef("%s is for the kinds linear and correlate, not %s", r.window.flag(), r.kind)
	case r.window.terms != nil && r.window.mode != full:
		return nil, usagef("--terms and --mode %s both choose the terms; drop one", r.window.mode)
	}
	r.inputs = [2]input{{paths[0], *optsA}, {paths[1], *optsB}}
	return r, nil
}

func readModulus(text string) (*big.Int, error) {
	m, ok := evaluate(text)
	if !ok || m.Sign() <= 0 || m.Cmp(new(big.Int).Lsh(big.NewInt(1), 64)) > 0 {
		return nil, errors.New("want a whole number from 1 to 2^64, such as 998244353, 1e9+7 or 2^61-1")
	}
	return m, nil
}
