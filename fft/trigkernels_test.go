package fft

import (
	"slices"
	"testing"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/testkit"
)

// Each kernel follows its definition between guard pages, at every length around
// its lanes. Small integers keep the arithmetic exact.
func TestTrigKernels(t *testing.T) {
	testkit.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
		const room = 400
		k, r := trigKernels(trigDomain.On(options.SetOf(b))), testkit.Rand(1)
		fences := [4]testkit.Fence[float64]{}
		for i := range fences {
			fences[i] = testkit.NewFence[float64](t, room)
		}
		for _, atEnd := range []bool{false, true} {
			integers := func(fence, n int) []float64 {
				a := make([]float64, n)
				for i := range a {
					a[i] = float64(r.IntN(200) - 100)
				}
				return fences[fence].Place(a, atEnd)
			}
			for n := 1; n < 60; n++ {
				checkMatrixKernels(t, k, integers, 1+n%5, 1+n%3, n)
				checkEndKernels(t, k, integers, n)
			}
			checkMatrixKernels(t, k, integers, 19, 4, 17)
		}
	})
}

func checkMatrixKernels(t *testing.T, k trigKernels, integers func(fence, n int) []float64, rows, depth, width int) {
	t.Helper()
	stride := width + 1
	dst, a, b := integers(0, rows*stride-1), integers(1, rows*depth), integers(2, depth*width)
	want := slices.Clone(dst)
	for i := range rows * width {
		row, column, sum := i/width, i%width, 0.0
		for j := range depth {
			sum += a[row*depth+j] * b[j*width+column]
		}
		want[row*stride+column] = sum
	}
	k.multiply(dst, a, b, rows, depth, width, stride, width)
	testkit.Equal(t, dst, want, "%d × %d by %d columns", rows, depth, width)

	columns := integers(1, width*rows)
	want = slices.Clone(columns)
	for i := range want {
		want[i] = dst[i%rows*stride+i/rows]
	}
	k.transpose(columns, dst, rows, width, rows, stride)
	testkit.Equal(t, columns, want, "transposing %d × %d", rows, width)
}

func checkEndKernels(t *testing.T, k trigKernels, integers func(fence, n int) []float64, n int) {
	t.Helper()
	z, ends, x := floats.View[complex128](integers(0, 2*n)), integers(1, 2*n), integers(2, n)
	split, mirrored := make([]float64, 2*n), make([]float64, 2*n)
	joined, exchanged := make([]complex128, n), make([]complex128, n)
	for i := range n {
		split[i], split[2*n-1-i] = 2*real(z[i]), 3*imag(z[i])
		joined[i] = complex(10*real(z[i]), 21*imag(z[i]))
		exchanged[i] = complex(-10*real(z[i]), 42*imag(z[n-1-i]))
		mirrored[i], mirrored[2*n-1-i] = x[i], -x[i]
	}
	k.split(z, nil, ends, ends, 2, 3)
	testkit.Equal(t, ends, split, "splitting %d", n)
	k.join(z, nil, ends, 5, 7)
	testkit.Equal(t, z, joined, "joining %d", n)
	k.exchange(z, -1, 2)
	testkit.Equal(t, z, exchanged, "exchanging %d", n)

	twiddles := floats.View[complex128](integers(3, 2*n))
	for i, w := range twiddles {
		turned := z[i] * w
		split[i], split[2*n-1-i], joined[i] = real(turned), -imag(turned), turned*w
	}
	k.split(z, twiddles, ends, ends, 1, -1)
	testkit.Equal(t, ends, split, "splitting %d with twiddles", n)
	k.join(z, twiddles, ends, 1, -1)
	testkit.Equal(t, z, joined, "joining %d with twiddles", n)

	k.mirror(x, ends, -1)
	testkit.Equal(t, ends, mirrored, "mirroring %d", n)
}
