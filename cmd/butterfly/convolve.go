package main

import (
	"errors"
	"io"
	"math/big"
	"os"

	"github.com/butterfly/butterfly/cmd/butterfly/internal/lift"
	"github.com/butterfly/butterfly/cmd/butterfly/internal/numfile"
	"github.com/butterfly/butterfly/cmd/butterfly/internal/numprint"
	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/montgomery"
)

// convolve picks the type of number, and prints the result.
func (r *request) convolve(files [2]*numfile.File) error {
	opts := append(r.window.options(), r.kind.opts...)
	if r.direct {
		opts = append(opts, conv.Direct())
	}
	k := r.kind
	switch {
	case r.modulus == nil && (r.float || files[0].HasDecimals() || files[1].HasDecimals()):
		return arithmetic[float64]{r.readFloats, orLifted(k.floats, k, lift.Float64), numprint.Floats}.run(r, files, opts)
	case r.modulus == nil:
		return r.convolveIntegers(files, opts)
	case r.modulus.BitLen() <= 32:
		return residues(k.mod32, uint32(r.modulus.Uint64())).run(r, files, opts)
	case r.modulus.IsUint64():
		return residues(k.mod64, r.modulus.Uint64()).run(r, files, opts)
	}
	words := residues(k.mod64, 0)
	words.convolve = orLifted(k.wrapped, k, func(f lift.Convolution, a, b []uint64) ([]uint64, error) { return lift.Mod(f, a, b, 0) })
	return words.run(r, files, opts)
}

// readFloats prints the notes of the conversion, unless floats were asked for.
func (r *request) readFloats(f *numfile.File) ([]float64, error) {
	known := len(f.Notes())
	values, err := f.Float64()
	if !r.float {
		for _, text := range f.Notes()[known:] {
			note(text)
		}
	}
	return values, err
}

// convolveIntegers works in words if the inputs and the result fit them.
func (r *request) convolveIntegers(files [2]*numfile.File, opts []conv.Option) error {
	k := r.kind
	err := arithmetic[int64]{(*numfile.File).Int64, orLifted(k.integers, k, lift.Int64), numprint.Integers[int64]}.run(r, files, opts)
	if !errors.Is(err, numfile.ErrRange) && !errors.Is(err, conv.ErrOverflow) {
		return err
	}
	if err := r.checkDigits(files); err != nil {
		return err
	}
	return arithmetic[*big.Int]{(*numfile.File).BigInts, orLifted(k.bigInts, k, lift.BigInts), numprint.BigInts}.run(r, files, opts)
}

// An arithmetic takes one type of number from the files to the output.
type arithmetic[T number] struct {
	convert  func(*numfile.File) ([]T, error)
	convolve plain[T]
	write    func(io.Writer, []T) error
}

func residues[T montgomery.Word](f modular[T], m T) arithmetic[T] {
	return arithmetic[T]{
		convert:  func(file *numfile.File) ([]T, error) { return numfile.Mod(file, m) },
		convolve: func(dst, a, b []T, opts ...conv.Option) ([]T, error) { return f(dst, a, b, m, opts...) },
		write:    numprint.Integers[T],
	}
}

// orLifted returns f, or if the kind has no such function, its modular one lifted.
func orLifted[T number](f plain[T], k *kind, lifted func(f lift.Convolution, a, b []T) ([]T, error)) plain[T] {
	if f != nil {
		return f
	}
	return func(_, a, b []T, _ ...conv.Option) ([]T, error) { return lifted(k.mod64, a, b) }
}

func (t arithmetic[T]) run(r *request, files [2]*numfile.File, opts []conv.Option) error {
	first := r.kind.firstIndex
	lists, err := both(func(i int) ([]T, error) {
		values, err := t.convert(files[i])
		if n := first + max(len(values), r.pad); n > len(values) {
			padded := zeros[T](n)
			copy(padded[first:], values)
			return padded, err
		}
		return values, err
	})
	if err != nil {
		return err
	}
	a, b := lists[0], lists[1]
	c, err := t.convolve(zeros[T](len(a)+len(b)), a, b, opts...)
	if err != nil {
		return err
	}
	return t.write(os.Stdout, c[first:])
}

// zeros returns n numbers. For big integers they are nil, which counts as 0.
func zeros[T number](n int) []T {
	if _, hasPointers := any([]T(nil)).([]*big.Int); hasPointers {
		return make([]T, n)
	}
	return scratch.Fresh[T](n)
}
