package main

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"

	"github.com/butterfly/butterfly/cmd/butterfly/internal/lift"
	"github.com/butterfly/butterfly/cmd/butterfly/internal/numfile"
	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/montgomery"
)

// convolve picks the type of number, and prints the result.
func (r *request) convolve(files [2]*numfile.File) error {
	opts := append([]conv.Option{conv.WithMode(conv.Mode(r.mode))}, r.kind.opts...)
	if r.direct {
		opts = append(opts, conv.Direct())
	}
	switch {
	case r.modulus > math.MaxUint32:
		return residues(r.kind.mod64, r.modulus, opts).run(r, files)
	case r.modulus > 0:
		return residues(r.kind.mod32, uint32(r.modulus), opts).run(r, files)
	case r.float || files[0].HasDecimals() || files[1].HasDecimals():
		return floats(r.kind, opts).run(r, files)
	}
	err := integers(r.kind, opts).run(r, files)
	if errors.Is(err, conv.ErrOverflow) {
		return fmt.Errorf("%w (--mod M or --float)", err)
	}
	return err
}

// An arithmetic takes one type of number from the files to the output.
type arithmetic[T uint32 | uint64 | int64 | float64] struct {
	convert  func(*numfile.File) ([]T, error)
	convolve func(dst, a, b []T) ([]T, error)
	write    func(io.Writer, []T) error
}

func residues[T montgomery.Word](f modular[T], m T, opts []conv.Option) arithmetic[T] {
	return arithmetic[T]{
		convert:  func(file *numfile.File) ([]T, error) { return numfile.Mod(file, m) },
		convolve: func(dst, a, b []T) ([]T, error) { return f(dst, a, b, m, opts...) },
		write:    numfile.WriteIntegers[T],
	}
}

func integers(k *kind, opts []conv.Option) arithmetic[int64] {
	return arithmetic[int64]{
		convert: (*numfile.File).Int64,
		convolve: func(dst, a, b []int64) ([]int64, error) {
			if k.integers == nil {
				return lift.Int64(k.mod64, a, b)
			}
			return k.integers(dst, a, b, opts...)
		},
		write: numfile.WriteIntegers[int64],
	}
}

func floats(k *kind, opts []conv.Option) arithmetic[float64] {
	return arithmetic[float64]{
		convert: (*numfile.File).Float64,
		convolve: func(dst, a, b []float64) ([]float64, error) {
			if k.floats == nil {
				return lift.Float64(k.mod64, a, b)
			}
			return k.floats(dst, a, b, opts...)
		},
		write: numfile.WriteFloats,
	}
}

func (t arithmetic[T]) run(r *request, files [2]*numfile.File) error {
	first := r.kind.firstIndex
	lists, err := both(func(i int) ([]T, error) {
		values, err := t.convert(files[i])
		if n := first + max(len(values), r.pad); n > len(values) {
			padded := scratch.Fresh[T](n)
			copy(padded[first:], values)
			return padded, err
		}
		return values, err
	})
	if err != nil {
		return err
	}
	a, b := lists[0], lists[1]
	c, err := t.convolve(scratch.Fresh[T](len(a)+len(b)), a, b)
	if err != nil {
		return err
	}
	return t.write(os.Stdout, c[first:])
}
