package nttsched_test

import (
	"testing"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/nttsched"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/internal/vector"
)

const prime, generator = 998244353, 3

// productTree returns the tree for cyclic products of a size, and their factor.
func productTree[T backend.Word](b dispatch.Backend, size int) (*nttsched.Tree[T], backend.Twiddle[T]) {
	ops := vector.New[T](options.SetOf(b), prime)
	vectors := size / ops.Kernels.Lanes
	root := testkit.PowMod[T](generator, uint64((prime-1)/vectors), prime)
	return nttsched.New(ops, root, vectors/2), ops.Modulus.Twiddle(ops.Modulus.Halve(ops.Radix.W, intmath.Log2(vectors)))
}

func TestShortProductsOfEveryLength(t *testing.T) {
	testkit.InBothWidths(t, testShort[uint32], testShort[uint64])
}

func testShort[T backend.Word](t *testing.T, be dispatch.Backend) {
	r := testkit.Rand(1)
	fences := [3]testkit.Fence[T]{testkit.NewFence[T](t, 512), testkit.NewFence[T](t, 512), testkit.NewFence[T](t, 512)}
	for size := nttsched.MinShort; size <= 512; size *= 2 {
		twiddles, factor := productTree[T](be, size)
		for n := 1; n <= size; n += 1 + r.IntN(3) {
			lenA := []int{1 + r.IntN(n), min(n, size/2)}[r.IntN(2)]
			a, b := testkit.Extremes[T](r, lenA, 0), testkit.Extremes[T](r, n+1-lenA, 0)
			got, buffer := fences[0].Place(make([]T, n), true), testkit.Residues[T](r, 2*size, 0)
			twiddles.MultiplyShort(got, fences[1].Place(a, true), fences[2].Place(b, true), buffer[:size], buffer[size:], factor)
			testkit.Equal(t, got, testkit.Convolve(a, b, prime), "%d by %d terms in %d", len(a), len(b), size)
		}
	}
}

// Callers give a job few goroutines unless it is huge, so this gives it many.
func TestJobsOnManyGoroutines(t *testing.T) {
	testkit.InBothWidths(t, testGoroutines[uint32], testGoroutines[uint64])
}

func testGoroutines[T backend.Word](t *testing.T, be dispatch.Backend) {
	const size = 1 << 16
	r := testkit.Rand(2)
	twiddles, factor := productTree[T](be, size)
	a, b := testkit.Residues[T](r, size-20, 0), testkit.Residues[T](r, 9, 0)
	want := testkit.Convolve(a, b, prime)
	for _, goroutines := range []int{1, 3, 64} {
		from := r.IntN(size / 2)
		x, y, got := make([]T, size), make([]T, size), make([]T, r.IntN(len(want)-from))
		job := nttsched.Job[T]{
			Tree: twiddles, Size: size, Down: [2][]T{x, y}, Inputs: [2]nttsched.Input[T]{{Terms: a}, {Terms: b, Factor: factor}},
			Bottom: nttsched.Multiply, X: x, Y: y, Up: x, Output: nttsched.Output[T]{Terms: got, From: from},
		}
		job.Run(goroutines)
		testkit.Equal(t, got, want[from:][:len(got)], "terms from %d on %d goroutines", from, goroutines)
	}
}
