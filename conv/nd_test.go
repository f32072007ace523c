package conv_test

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"
	"testing"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/conv/internal/convtest"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/montgomery"
)

type arrayTerm interface {
	uint32 | uint64 | int64 | testkit.Float
}

type arrayFunc[E arrayTerm] func(dst, a, b conv.Array[E], opts ...conv.Option) (conv.Array[E], error)

// An arrayKind is all that the tests need to know about one kind of term.
type arrayKind[E arrayTerm] struct {
	linear, cyclic arrayFunc[E]
	draw           func(n int) []E
	mulAdd         func(sum, x, y E) E
	turn           func(b []E) []E
	compare        func(t *testing.T, got, want, a, b []E, what string)
}

func floatKind[E testkit.Float](linear, cyclic arrayFunc[E], spoilt int) arrayKind[E] {
	r := testkit.Rand(1)
	return arrayKind[E]{
		linear, cyclic,
		func(n int) []E { return spoil(r, testkit.Floats[E](r, n), r.IntN(spoilt+1)) },
		func(sum, x, y E) E { return sum + x*y },
		conjugateReversed[E],
		func(t *testing.T, got, want, a, b []E, what string) {
			testkit.Near(t, got, want, errorBound(a, b), "%s", what)
		},
	}
}

func modularKind[T montgomery.Word](m T) arrayKind[T] {
	r := testkit.Rand(1)
	modulo := func(f func(dst, a, b conv.Array[T], m T, opts ...conv.Option) (conv.Array[T], error)) arrayFunc[T] {
		return func(dst, a, b conv.Array[T], opts ...conv.Option) (conv.Array[T], error) {
			return f(dst, a, b, m, opts...)
		}
	}
	return arrayKind[T]{
		modulo(conv.ModND[T]), modulo(conv.CyclicND[T]),
		func(n int) []T { return testkit.Extremes[T](r, n, 0) },
		func(sum, x, y T) T { return testkit.AddMod(sum, testkit.MulMod(x, y, m), m) },
		reversed[T],
		func(t *testing.T, got, want, _, _ []T, what string) {
			testkit.Equal(t, got, want, "%s mod %d", what, m)
		},
	}
}

func volume(shape []int) int {
	n := 1
	for _, length := range shape {
		n *= length
	}
	return n
}

func (k arrayKind[E]) array(shape []int) conv.Array[E] {
	return conv.Array[E]{Data: k.draw(volume(shape)), Shape: shape}
}

// tuples yields the number and the indices of every term of a shape, in one slice.
func tuples(shape []int) iter.Seq2[int, []int] {
	return func(yield func(int, []int) bool) {
		index := make([]int, len(shape))
		for i, n := 0, volume(shape); i < n && yield(i, index); i++ {
			for axis := len(shape) - 1; axis >= 0; axis-- {
				if index[axis]++; index[axis] < shape[axis] {
					break
				}
				index[axis] = 0
			}
		}
	}
}

// define adds each product to the term that place gives for its sums of indices.
func (k arrayKind[E]) define(a, b conv.Array[E], shape []int, place func(axis, sum int) int) []E {
	c := make([]E, volume(shape))
	for j, y := range tuples(b.Shape) {
	products:
		for i, x := range tuples(a.Shape) {
			at := 0
			for axis, n := range shape {
				index := place(axis, x[axis]+y[axis])
				if index < 0 || index >= n {
					continue products
				}
				at = at*n + index
			}
			c[at] = k.mulAdd(c[at], a.Data[i], b.Data[j])
		}
	}
	return c
}

// check runs a convolution on every back end, as chosen and directly.
func (k arrayKind[E]) check(t *testing.T, convolve arrayFunc[E], a, b, want conv.Array[E], opts ...conv.Option) {
	for _, be := range convtest.Backends() {
		for i, method := range []conv.Option{{}, conv.Direct()} {
			what := fmt.Sprintf("%v x %v to %v on %s, method %d", a.Shape, b.Shape, want.Shape, be, i)
			dst, first := k.array(want.Shape), a
			dst.Shape = nil
			if i == 0 { // in place, if there is room
				first = conv.Array[E]{Data: slices.Clone(a.Data), Shape: slices.Clone(a.Shape)}
				dst = first
			}
			got := succeed(convolve(dst, first, b, append(opts, conv.WithBackend(be), method)...))
			testkit.Equal(t, got.Shape, want.Shape, "shape of %s", what)
			k.compare(t, got.Data, want.Data, a.Data, b.Data, what)
		}
	}
}

func (k arrayKind[E]) test(t *testing.T) {
	pairs := [][2][]int{
		{{}, {}}, {{5}, {3}}, {{1, 1}, {1, 1}}, {{1, 9}, {1, 4}}, {{9, 1}, {4, 1}}, {{7, 1}, {1, 6}}, {{2, 3}, {5, 8}}, {{9, 2}, {2, 9}},
		{{20, 70}, {3, 3}}, {{4, 5, 6}, {2, 1, 4}}, {{2, 2, 2, 2, 2}, {2, 2, 2, 2, 2}}, {{18, 19}, {15, 14}}, {{20, 17}, {14, 16}},
		{{12, 30}, {30, 11}}, {{70, 41}, {9, 12}}, {{41, 6}, {40, 6}}, {{60, 5}, {30, 5}}, {{3, 20, 1}, {1, 1, 40}}, {{3, 9, 12}, {2, 3, 3}},
	}
	shapes := [][]int{{}, {6}, {1, 4, 1}, {2, 2}, {3, 4}, {8, 16}, {11, 13}, {2, 33, 3}, {5, 4, 3, 7}, {2, 2, 2, 2, 2, 2, 2}, {34, 2, 5}, {17, 40}, {47, 3}, {2, 53, 3}, {3, 47}}
	if testing.Short() {
		pairs = append(pairs[:8], [][2][]int{{{9, 30}, {3, 3}}, {{4, 5, 6}, {2, 1, 4}}, {{2, 2, 2, 2}, {2, 2, 2, 2}}, {{12, 13}, {10, 9}}, {{13, 6}, {12, 6}}}...)
		shapes = append(shapes[:5], [][]int{{4, 16}, {5, 13}, {2, 17, 3}, {5, 2, 3, 2}, {2, 2, 2, 2, 2}, {2, 47}}...)
	}
	for _, pair := range pairs {
		a, b := k.array(pair[0]), k.array(pair[1])
		for mode := conv.Full; mode <= conv.Valid; mode++ {
			from, shape, longer, shorter := make([]int, len(a.Shape)), make([]int, len(a.Shape)), false, false
			for axis, n := range a.Shape {
				from[axis], shape[axis] = modeWindow(mode, n, b.Shape[axis])
				longer, shorter = longer || n > b.Shape[axis], shorter || n < b.Shape[axis]
			}
			if mode == conv.Valid && longer && shorter {
				continue
			}
			want := conv.Array[E]{Data: k.define(a, b, shape, func(axis, sum int) int { return sum - from[axis] }), Shape: shape}
			if mode == conv.Same {
				k.check(t, k.linear, a, conv.Array[E]{Data: k.turn(b.Data), Shape: b.Shape}, want, conv.WithMode(mode), conv.Correlate())
			} else {
				k.check(t, k.linear, a, b, want, conv.WithMode(mode))
			}
		}
	}
	for _, shape := range shapes {
		a, b := k.array(shape), k.array(shape)
		want := k.define(a, b, shape, func(axis, sum int) int { return sum % shape[axis] })
		k.check(t, k.cyclic, a, b, conv.Array[E]{Data: want, Shape: shape})
	}
}

func TestArrays(t *testing.T) {
	t.Run("real", floatKind(conv.Float64ND, conv.CyclicFloat64ND, 0).test)
	t.Run("complex", floatKind(conv.Complex128ND, conv.CyclicComplex128ND, 0).test)
	t.Run("single", floatKind(conv.Float32ND, conv.CyclicFloat32ND, 1).test)
	t.Run("single complex", floatKind(conv.Complex64ND, conv.CyclicComplex64ND, 1).test)
	t.Run("real with NaNs", floatKind(conv.Float64ND, conv.CyclicFloat64ND, 2).test)
	t.Run("complex with NaNs", floatKind(conv.Complex128ND, conv.CyclicComplex128ND, 2).test)
	for _, m := range []uint32{1, 2, 25, 421, nttPrime} {
		t.Run(fmt.Sprint("mod ", m), modularKind(m).test)
	}
	t.Run("Goldilocks", modularKind[uint64](1<<64-1<<32+1).test)
	t.Run("mod 2^63", modularKind[uint64](1<<63).test)
}

// testWorkers convolves with one term of value 1, which only shifts.
func (k arrayKind[E]) testWorkers(t *testing.T) {
	all := [][2][]int{{{700, 600}, {3, 5}}, {{500, 520}, {40, 50}}, {{512, 540}}, {{4, 7, 2, 2, 1100}}}
	if _, isReal := any(E(0)).(float64); testing.Short() && isReal {
		all = [][2][]int{{{520, 510}, {1, 3}}}
	} else if testing.Short() {
		all = [][2][]int{{{4, 7, 2, 2, 1800}}}
	}
	for _, shapes := range all {
		a, convolve, cyclic := k.array(shapes[0]), k.linear, shapes[1] == nil
		if cyclic {
			convolve, shapes[1] = k.cyclic, shapes[0]
		}
		one := conv.Array[E]{Data: make([]E, volume(shapes[1])), Shape: shapes[1]}
		one.Data[len(one.Data)-1] = 1
		serial := succeed(convolve(conv.Array[E]{}, a, one, conv.WithWorkers(1)))
		want := k.define(a, conv.Array[E]{Data: []E{1}, Shape: slices.Repeat([]int{1}, len(a.Shape))}, serial.Shape,
			func(axis, sum int) int { return (sum + one.Shape[axis] - 1) % serial.Shape[axis] })
		k.compare(t, serial.Data, want, a.Data, one.Data, fmt.Sprint(shapes))
		for _, workers := range convtest.Size([]int{2, 64}, []int{3}) {
			got := succeed(convolve(conv.Array[E]{}, a, one, conv.WithWorkers(workers)))
			testkit.Equal(t, got.Data, serial.Data, "%v on %d workers", shapes, workers)
		}
	}
}

func TestLargeArraysOnAnyNumberOfWorkers(t *testing.T) {
	convtest.LongEnoughToShare(t)
	t.Run("real", floatKind(conv.Float64ND, conv.CyclicFloat64ND, 0).testWorkers)
	t.Run("modular", modularKind[uint32](nttPrime).testWorkers)
	if !testing.Short() {
		t.Run("complex", floatKind(conv.Complex128ND, conv.CyclicComplex128ND, 0).testWorkers)
	}
}

func (k arrayKind[E]) testAllocations(t *testing.T) {
	image, small, large := k.array([]int{convtest.Size(48, 12), convtest.Size(70, 35)}), k.array([]int{3, 3}), k.array([]int{convtest.Size(30, 10), 30})
	dst, serial := k.array([]int{100, 100}), []conv.Option{conv.WithWorkers(1)}
	testkit.NoAllocations(t, "a convolution", func() {
		succeed(k.linear(dst, image, small, serial...))
		succeed(k.linear(dst, image, large, serial...))
		succeed(k.cyclic(dst, image, image, serial...))
		succeed(k.cyclic(dst, small, small, serial...))
	})
}

func TestWarmArrayCallsDoNotAllocate(t *testing.T) {
	t.Run("real", floatKind(conv.Float64ND, conv.CyclicFloat64ND, 0).testAllocations)
	t.Run("complex", floatKind(conv.Complex128ND, conv.CyclicComplex128ND, 0).testAllocations)
	t.Run("single", floatKind(conv.Float32ND, conv.CyclicFloat32ND, 0).testAllocations)
	t.Run("modular", modularKind[uint32](421).testAllocations)
}

func TestEmptyArrays(t *testing.T) {
	empty, other := conv.Array[float64]{Shape: []int{0, 4}}, conv.Array[float64]{Data: make([]float64, 6), Shape: []int{2, 3}}
	got := succeed(conv.Float64ND(other, empty, other))
	testkit.Equal(t, append(got.Shape, len(got.Data)), []int{0, 6, 0}, "linear")
	got = succeed(conv.CyclicFloat64ND(got, empty, empty))
	testkit.Equal(t, append(got.Shape, len(got.Data)), []int{0, 4, 0}, "cyclic")
	wide := conv.Array[float64]{Shape: []int{0, math.MaxInt}}
	if got, err := conv.Float64ND(got, wide, wide); !errors.Is(err, conv.ErrTooLarge) {
		t.Errorf("an axis past the largest int gave the shape %v and %v", got.Shape, err)
	}
}

func TestBadArrays(t *testing.T) {
	type array = conv.Array[uint32]
	memory := unreadable[uint32](t, 1<<22)
	shaped := func(n int, shape ...int) array { return array{Data: memory[:n], Shape: shape} }
	dst, good := array{Data: []uint32{7}, Shape: []int{7, 7}}, shaped(6, 2, 3)
	refused := func(want error) func(array, error) {
		return func(got array, err error) {
			t.Helper()
			if got.Data != nil || !errors.Is(err, want) || fmt.Sprint(dst) != "{[7] [7 7]}" {
				t.Errorf("got %v and dst %v; want %v", err, dst, want)
			}
		}
	}
	const root = math.MaxInt/2 + 1 // whose multiples wrap to 0
	for _, bad := range []array{shaped(5, 2, 3), shaped(6, -2, -3), shaped(0, root, 4), shaped(0, 0, -1), shaped(6, 6), {}} {
		refused(conv.ErrShape)(conv.ModND(dst, good, bad, 5))
		refused(conv.ErrShape)(conv.CyclicND(dst, bad, good, 5))
	}
	refused(conv.ErrShape)(conv.CyclicND(dst, good, shaped(6, 3, 2), 5))
	refused(conv.ErrShape)(conv.ModND(dst, good, shaped(6, 3, 2), 5, conv.WithMode(conv.Valid)))
	refused(conv.ErrMode)(conv.ModND(dst, good, good, 5, conv.WithMode(-1)))
	refused(conv.ErrModulus)(conv.ModND(dst, good, good, 0))
	refused(conv.ErrModulus)(conv.CyclicND(dst, good, good, 0))
	refused(conv.ErrTooLarge)(conv.ModND(dst, shaped(1<<22, 1, 1<<22), shaped(1<<22, 1<<22, 1), 5))
	cube := shaped(1<<22, slices.Repeat([]int{2}, 22)...)
	refused(conv.ErrTooLarge)(conv.CyclicND(dst, cube, cube, 4))
}
