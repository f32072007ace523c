package main

import (
	"bufio"
	"errors"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/internal/timing"
)

// BenchmarkConv runs the whole command on two files of 2^19 numbers, in turn with
// a process that only reads and writes them with bufio and strconv. It reports
// the fastest run of each, and their ratio, which should be at most 2.
func BenchmarkConv(b *testing.B) {
	r := testkit.Rand(1)
	residue := func() string { return strconv.FormatUint(r.Uint64N(998244353), 10) }
	integer := func() string { return strconv.Itoa(r.IntN(2e6) - 1e6) }
	for _, c := range []struct {
		name, flags, numberType string
		number                  func() string
	}{
		{"mod998244353", "--mod 998244353", "uint", residue},
		{"crlf", "--mod 998244353", "uint", func() string { return residue() + "\r" }},
		{"mod1000000007", "--mod 1000000007", "uint", residue},
		{"mod64", "--mod 18446744073709551557", "uint", func() string { return strconv.FormatUint(r.Uint64(), 10) }},
		{"integers", "", "int", integer},
		{"floats", "", "float", func() string { return strconv.FormatFloat(r.NormFloat64(), 'e', 18, 64) }},
		{"xor", "--kind xor", "int", integer},
	} {
		b.Run(c.name, func(b *testing.B) {
			paths := []string{filepath.Join(b.TempDir(), "a"), filepath.Join(b.TempDir(), "b")}
			for _, path := range paths {
				var text strings.Builder
				for range 1 << 19 {
					text.WriteString(c.number() + "\n")
				}
				writeFile(b, path, text.String())
			}
			contender := func(role, line string) func() {
				return func() {
					cmd := process(b, role, append(strings.Fields(line), paths...)...)
					cmd.Stderr = os.Stderr // the output goes to the null device
					if err := cmd.Run(); err != nil {
						b.Fatal(err)
					}
				}
			}
			var ours, theirs []float64
			for b.Loop() {
				times := timing.Alternate(0, contender("command", "conv "+c.flags), contender("strconv", c.numberType))
				ours, theirs = append(ours, times[0].Best()), append(theirs, times[1].Best())
			}
			b.ReportMetric(slices.Min(ours), "ns/op")
			b.ReportMetric(slices.Min(theirs), "strconv-ns/op")
			b.ReportMetric(slices.Min(ours)/slices.Min(theirs), "ratio")
		})
	}
}

// copyNumbers parses and prints each line of the files, and keeps nothing.
func copyNumbers(numberType string, paths []string) {
	w := bufio.NewWriterSize(os.Stdout, 64<<10)
	for _, path := range paths {
		f, err := os.Open(path)
		for lines := bufio.NewScanner(f); err == nil && lines.Scan(); {
			var text []byte
			if text, err = reprint(w.AvailableBuffer(), numberType, lines.Bytes()); err == nil {
				_, err = w.Write(append(text, '\n'))
			}
		}
		if err := errors.Join(err, f.Close(), w.Flush()); err != nil {
			log.Fatal(err)
		}
	}
}

func reprint(dst []byte, numberType string, text []byte) ([]byte, error) {
	switch numberType {
	case "uint":
		x, err := strconv.ParseUint(string(text), 10, 64)
		return strconv.AppendUint(dst, x, 10), err
	case "int":
		x, err := strconv.ParseInt(string(text), 10, 64)
		return strconv.AppendInt(dst, x, 10), err
	}
	x, err := strconv.ParseFloat(string(text), 64)
	return strconv.AppendFloat(dst, x, 'g', -1, 64), err
}
