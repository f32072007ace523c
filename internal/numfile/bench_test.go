package numfile

import (
	"bufio"
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime/debug"
	"strconv"
	"testing"
	"time"
)

// BenchmarkReadTwiceAndWrite does the command's input and output for two files of
// 2^19 numbers, in turn with a bare bufio and strconv loop that checks nothing.
// It reports the fastest run of each, and their ratio.
func BenchmarkReadTwiceAndWrite(b *testing.B) {
	const p = 998244353
	rng := rand.New(rand.NewPCG(7, 8))
	residue := func(s []byte) []byte { return strconv.AppendUint(s, rng.Uint64N(p), 10) }
	integers := codec[int64]{
		convert: (*File).Int64, write: WriteIntegers[int64],
		parse:  func(s string) (int64, error) { return strconv.ParseInt(s, 10, 64) },
		format: func(s []byte, x int64) []byte { return strconv.AppendInt(s, x, 10) },
	}
	residues := codec[uint64]{
		convert: func(f *File) ([]uint64, error) { return Mod[uint64](f, p) }, write: WriteIntegers[uint64],
		parse:  func(s string) (uint64, error) { return strconv.ParseUint(s, 10, 64) },
		format: func(s []byte, x uint64) []byte { return strconv.AppendUint(s, x, 10) },
	}
	floats := codec[float64]{
		convert: (*File).Float64, write: WriteFloats,
		parse:  func(s string) (float64, error) { return strconv.ParseFloat(s, 64) },
		format: func(s []byte, x float64) []byte { return strconv.AppendFloat(s, x, 'g', -1, 64) },
	}
	residues.run(b, "mod/lines", "\n", residue)
	residues.run(b, "mod/crlf", "\r\n", residue)
	residues.run(b, "mod/spaces", " ", residue)
	wide := residues
	wide.convert = func(f *File) ([]uint64, error) { return Mod[uint64](f, 1<<64-59) }
	wide.run(b, "mod64/lines", "\n", func(s []byte) []byte { return strconv.AppendUint(s, rng.Uint64(), 10) })
	integers.run(b, "int64/lines", "\n", func(s []byte) []byte { return strconv.AppendInt(s, rng.Int64N(2e6)-1e6, 10) })
	floats.run(b, "float64/numpy", "\n", func(s []byte) []byte { return strconv.AppendFloat(s, rng.NormFloat64(), 'e', 18, 64) })
}

// A codec reads and writes one type, both with this package and with strconv.
type codec[T int64 | uint64 | float64] struct {
	convert func(*File) ([]T, error)
	write   func(io.Writer, []T) error
	parse   func(string) (T, error)
	format  func([]byte, T) []byte
}

func (c codec[T]) run(b *testing.B, name, separator string, appendValue func([]byte) []byte) {
	b.Run(name, func(b *testing.B) {
		var text []byte
		for range 1 << 19 {
			text = append(appendValue(text), separator...)
		}
		path := filepath.Join(b.TempDir(), "numbers.txt")
		if err := os.WriteFile(path, text, 0o600); err != nil {
			b.Fatal(err)
		}
		split := bufio.ScanLines
		if separator == " " {
			split = bufio.ScanWords
		}
		contenders := [2]func(io.Reader) error{
			c.withPackage,
			func(r io.Reader) error { return c.withStrconv(r, split) },
		}
		best := [2]time.Duration{time.Hour, time.Hour}
		for b.Loop() {
			for i, contender := range contenders {
				debug.FreeOSMemory() // the command starts with an empty heap, and page faults count
				start := time.Now()
				for range 2 {
					file, err := os.Open(path)
					if err == nil {
						err = errors.Join(contender(file), file.Close())
					}
					if err != nil {
						b.Fatal(err)
					}
				}
				best[i] = min(best[i], time.Since(start))
			}
		}
		b.ReportMetric(float64(best[0]), "ns/op")
		b.ReportMetric(float64(best[1]), "strconv-ns/op")
		b.ReportMetric(float64(best[0])/float64(best[1]), "ratio")
	})
}

func (c codec[T]) withPackage(r io.Reader) error {
	f, err := Read("text", r, Options{})
	if err != nil {
		return err
	}
	values, err := c.convert(f)
	if err != nil {
		return err
	}
	return c.write(io.Discard, values)
}

func (c codec[T]) withStrconv(r io.Reader, split bufio.SplitFunc) error {
	scanner := bufio.NewScanner(r)
	scanner.Split(split)
	var values []T
	for scanner.Scan() {
		x, err := c.parse(scanner.Text())
		if err != nil {
			return err
		}
		values = append(values, x)
	}
	w := bufio.NewWriter(io.Discard)
	for _, x := range values {
		if _, err := w.Write(append(c.format(w.AvailableBuffer(), x), '\n')); err != nil {
			return err
		}
	}
	return w.Flush()
}
