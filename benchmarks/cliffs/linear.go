package main

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/montgomery"
)

// A cut is the options of a linear convolution.
type cut struct {
	mode              conv.Mode
	boundary          conv.Boundary
	correlate, direct bool
	// lags, unless 0, is the most terms of a range in the middle of the full result.
	// Only one dimension has it.
	lags int
}

func drawCut(r *rand.Rand, rounded bool) cut {
	c := cut{mode: pick(r, conv.Full, conv.Full, conv.Same, conv.Valid), correlate: r.IntN(4) == 0, direct: rounded && r.IntN(5) == 0}
	if r.IntN(4) == 0 {
		c.boundary = pick(r, conv.Reflect, conv.Mirror, conv.Nearest, conv.Periodic)
	}
	if c.mode == conv.Full && r.IntN(2) == 0 {
		c.lags = 1 + r.IntN(2<<r.IntN(14))
	}
	return c
}

func (c cut) options(s setting, shapeA, shapeB []int) []conv.Option {
	opts := s.options(conv.WithMode(c.mode), conv.WithBoundary(c.boundary))
	if c.lags > 0 {
		opts = append(opts, conv.WithTerms(c.terms(shapeA[0], shapeB[0])))
	}
	if c.correlate {
		opts = append(opts, conv.Correlate())
	}
	if c.direct {
		opts = append(opts, conv.Direct())
	}
	return opts
}

// terms returns the range of the full result that is wanted along one axis.
func (c cut) terms(lenA, lenB int) (from, n int) {
	switch c.mode {
	case conv.Same:
		return (lenB - 1) / 2, lenA
	case conv.Valid:
		return min(lenA, lenB) - 1, max(lenA, lenB) - min(lenA, lenB) + 1
	}
	if n = lenA + lenB - 1; c.lags > 0 && c.lags < n {
		return (n - c.lags) / 2, c.lags
	}
	return 0, n
}

// cost takes the shape of a and then that of b. It counts only the inputs that
// the wanted terms depend on.
func (c cut) cost(sizes []int) float64 {
	rank, a, b, terms, products := len(sizes)/2, 1.0, 1.0, 1.0, 1.0
	for i, lenA := range sizes[:rank] {
		lenB := sizes[rank+i]
		from, n := c.terms(lenA, lenB)
		if c.boundary == conv.Zeros {
			lenA, lenB = min(lenA, from+n)-max(from-lenB+1, 0), min(lenB, from+n)-max(from-lenA+1, 0)
		} else {
			lenA = n + lenB - 1
		}
		a, b, terms = a*float64(lenA), b*float64(lenB), terms*float64(n)
		products *= float64(min(lenA, lenB, n)) * float64(lenA+lenB+n-min(lenA, lenB, n)-max(lenA, lenB, n))
	}
	if c.direct {
		return 4*(a+b+terms) + products/2
	}
	// Each of a few terms is one dot product, of inputs that are read and perhaps copied.
	dots := (terms + 1) / 2
	if c.boundary != conv.Zeros || c.correlate || rank > 1 {
		dots += 2
	}
	return (a + b + terms) * min(log2(min(a, b, terms)), dots)
}

// A convolution is an entry point for arrays of some rank, on ordinary values or not.
type convolution func(shapeA, shapeB []int, ordinary bool, opts []conv.Option) func()

func linearFamily(about string, rank int, c cut, convolve convolution) family {
	if rank > 1 {
		c.lags = 0
	}
	with := func(c cut, ordinary bool) family {
		return family{
			about: fmt.Sprintf("%s %+v", about, c), axes: slices.Repeat([]axis{anyLength}, 2*rank), cost: c.cost,
			inputs: func(sizes []int) float64 { return volume(sizes[:rank]) + volume(sizes[rank:]) },
			call: func(sizes []int, s setting) func() {
				shapeA, shapeB := slices.Clone(sizes[:rank]), slices.Clone(sizes[rank:])
				return convolve(shapeA, shapeB, ordinary, c.options(s, shapeA, shapeB))
			},
		}
	}
	if c.mode == conv.Valid && rank > 1 {
		return nested(with(c, false), with(cut{direct: c.direct}, true))
	}
	f, plain := with(c, false), with(cut{direct: c.direct}, true)
	f.plain = &plain
	return f
}

// nested makes one array lie within the other, as Valid requires. The first sizes
// become the margins by which a exceeds b, plus one.
func nested(f, plain family) family {
	shapes := func(sizes []int) []int {
		sizes = slices.Clone(sizes)
		for i, n := range sizes[len(sizes)/2:] {
			sizes[i] += n - 1
		}
		return sizes
	}
	return family{
		about: f.about + ", sized by the result and b", axes: f.axes, plain: &plain,
		cost: func(sizes []int) float64 { return f.cost(shapes(sizes)) },
		call: func(sizes []int, s setting) func() { return f.call(shapes(sizes), s) },
	}
}

// reusing returns the call that gives f its last result as dst.
func reusing[V any](f func(dst V) (V, error)) func() {
	var dst V
	return func() { dst = must(f(dst)) }
}

func array[E uint32 | uint64 | int64 | float64 | complex128](shape []int, values func(n int) []E) conv.Array[E] {
	return conv.Array[E]{Shape: shape, Data: values(int(volume(shape)))}
}

func linearMod[T montgomery.Word](r *rand.Rand) family {
	m := modulus[T](r)
	return linearFamily(modulo(m), 1, drawCut(r, false), func(shapeA, shapeB []int, _ bool, opts []conv.Option) func() {
		a, b := residues(shapeA[0], m), residues(shapeB[0], m)
		return reusing(func(dst []T) ([]T, error) { return conv.Mod(dst, a, b, m, opts...) })
	})
}

func linearPrepared[T montgomery.Word](r *rand.Rand) family {
	m, typical := modulus[T](r), 1<<r.IntN(20)*r.IntN(2)
	about := fmt.Sprintf("%s, prepared for %d (0 is the true length)", modulo(m), typical)
	return linearFamily(about, 1, drawCut(r, false), func(shapeA, shapeB []int, ordinary bool, opts []conv.Option) func() {
		a, b := residues(shapeA[0], m), residues(shapeB[0], m)
		if ordinary {
			return reusing(func(dst []T) ([]T, error) { return conv.Mod(dst, a, b, m, opts...) })
		}
		prepared := must(conv.Prepare(b, m, cmp.Or(typical, len(a)), opts...))
		return reusing(func(dst []T) ([]T, error) { return prepared.Mod(dst, a) })
	})
}

func linearModND[T montgomery.Word](r *rand.Rand) family {
	m := modulus[T](r)
	values := func(n int) []T { return residues(n, m) }
	return linearFamily(modulo(m), 2+r.IntN(2), drawCut(r, false), func(shapeA, shapeB []int, _ bool, opts []conv.Option) func() {
		a, b := array(shapeA, values), array(shapeB, values)
		return reusing(func(dst conv.Array[T]) (conv.Array[T], error) { return conv.ModND(dst, a, b, m, opts...) })
	})
}

func linearIntegers[E int64 | uint64](convolve func(dst, a, b []E, opts ...conv.Option) ([]E, error), bits ...int) func(*rand.Rand) family {
	return func(r *rand.Rand) family {
		width := pick(r, bits...)
		value := func(x uint64) E { return E(x) >> (64 - width) }
		return linearFamily(fmt.Sprint(width, " bits"), 1, drawCut(r, false), func(shapeA, shapeB []int, _ bool, opts []conv.Option) func() {
			a, b := fill(wordPool, shapeA[0], value), fill(wordPool, shapeB[0], value)
			return reusing(func(dst []E) ([]E, error) { return convolve(dst, a, b, opts...) })
		})
	}
}

func linearIntegersND(r *rand.Rand) family {
	width := pick(r, 2, 12, 21)
	values := func(n int) []int64 {
		return fill(wordPool, n, func(x uint64) int64 { return int64(x) >> (64 - width) })
	}
	return linearFamily(fmt.Sprint(width, " bits"), 2+r.IntN(2), drawCut(r, false), func(shapeA, shapeB []int, _ bool, opts []conv.Option) func() {
		a, b := array(shapeA, values), array(shapeB, values)
		return reusing(func(dst conv.Array[int64]) (conv.Array[int64], error) { return conv.Int64ND(dst, a, b, opts...) })
	})
}

// floatPair draws how to spoil either input, and returns the maker of both.
func floatPair[E number](r *rand.Rand) (about string, inputs func(lenA, lenB int, ordinary bool) (a, b []E)) {
	s, side := drawSpoiler[E](r), r.IntN(2)
	return fmt.Sprintf("%s in %c", s.name, "ab"[side]), func(lenA, lenB int, ordinary bool) (a, b []E) {
		pair := [2][]E{numbers[E](lenA), numbers[E](lenB)}
		if !ordinary {
			spoil(pair[side], s)
		}
		return pair[0], pair[1]
	}
}

func linearFloats[E number](convolve func(dst, a, b []E, opts ...conv.Option) ([]E, error)) func(*rand.Rand) family {
	return func(r *rand.Rand) family {
		about, inputs := floatPair[E](r)
		return linearFamily(about, 1, drawCut(r, true), func(shapeA, shapeB []int, ordinary bool, opts []conv.Option) func() {
			a, b := inputs(shapeA[0], shapeB[0], ordinary)
			return reusing(func(dst []E) ([]E, error) { return convolve(dst, a, b, opts...) })
		})
	}
}

func linearFloatsND[E number](convolve func(dst, a, b conv.Array[E], opts ...conv.Option) (conv.Array[E], error)) func(*rand.Rand) family {
	return func(r *rand.Rand) family {
		about, inputs := floatPair[E](r)
		return linearFamily(about, 2+r.IntN(2), drawCut(r, true), func(shapeA, shapeB []int, ordinary bool, opts []conv.Option) func() {
			a, b := conv.Array[E]{Shape: shapeA}, conv.Array[E]{Shape: shapeB}
			a.Data, b.Data = inputs(int(volume(shapeA)), int(volume(shapeB)), ordinary)
			centre(a.Data, shapeA)
			centre(b.Data, shapeB)
			return reusing(func(dst conv.Array[E]) (conv.Array[E], error) { return convolve(dst, a, b, opts...) })
		})
	}
}

// centre moves the middle value, which may be spoilt, to the middle of every axis. There
// it reaches the wanted terms at every size.
func centre[E number](values []E, shape []int) {
	at := 0
	for _, n := range shape {
		at = at*n + n/2
	}
	values[at], values[len(values)/2] = values[len(values)/2], values[at]
}

func linearSubjects() []subject {
	return []subject{
		{"conv.Mod", either(linearMod[uint32], linearMod[uint64])},
		{"conv.Prepare", either(linearPrepared[uint32], linearPrepared[uint64])},
		{"conv.ModND", either(linearModND[uint32], linearModND[uint64])},
		{"conv.Int64", linearIntegers(conv.Int64, 2, 12, 21)},
		{"conv.Int64ND", linearIntegersND},
		{"conv.Wrap", linearIntegers(conv.Wrap, 8, 32, 64)},
		{"conv.Float64", linearFloats(conv.Float64)},
		{"conv.Complex128", linearFloats(conv.Complex128)},
		{"conv.Float32", linearFloats(conv.Float32)},
		{"conv.Complex64", linearFloats(conv.Complex64)},
		{"conv.Float32ND", linearFloatsND(conv.Float32ND)},
		{"conv.Complex64ND", linearFloatsND(conv.Complex64ND)},
		{"conv.Float64ND", linearFloatsND(conv.Float64ND)},
		{"conv.Complex128ND", linearFloatsND(conv.Complex128ND)},
	}
}
