package backend_test

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/floats/widest"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/testkit"
)

// A fenced hands out slices that touch a guard page.
type fenced[F backend.Real] struct {
	*testing.T
	random *rand.Rand
	fences []testkit.Fence[F]
	atEnd  bool
	used   int
}

func newFenced[F backend.Real](t *testing.T) *fenced[F] {
	r := &fenced[F]{T: t, random: testkit.Rand(1)}
	for range 5 {
		r.fences = append(r.fences, testkit.NewFence[F](t, 1<<14))
	}
	return r
}

// reals returns n random reals behind the next fence.
func (r *fenced[F]) reals(n int) []F {
	r.used++
	return r.fences[r.used%len(r.fences)].Place(testkit.Floats[F](r.random, n), r.atEnd)
}

func (r *fenced[F]) numbers(n int) []backend.Complex[F] { return floats.Numbers[F](r.reals(2 * n)) }

// near allows for the rounding of a few dozen operations on terms below 1.
func (r *fenced[F]) near(got, want []complex128, format string, args ...any) {
	r.Helper()
	tolerance := 1e-13
	if floats.Single[F]() {
		tolerance = 5e-5
	}
	testkit.Near(r, got, want, tolerance, format, args...)
}

func widen[F backend.Real](a []backend.Complex[F]) []complex128 {
	numbers := make([]complex128, len(a))
	for i, z := range a {
		numbers[i] = complex(float64(z.Re), float64(z.Im))
	}
	return numbers
}

func widenReals[F backend.Real](a []F) []complex128 {
	numbers := make([]complex128, len(a))
	for i, x := range a {
		numbers[i] = testkit.Widen(x)
	}
	return numbers
}

type floatRig[F backend.Real] struct {
	*fenced[F]
	*backend.FloatKernels[F]
}

func TestFloatKernels(t *testing.T) {
	testkit.InBothWidths(t, testFloatKernels[float32], testFloatKernels[float64])
}

func testFloatKernels[F backend.Real](t *testing.T, b dispatch.Backend) {
	k := widest.Kernels[F](options.SetOf(b))
	r := floatRig[F]{newFenced[F](t), floats.Pick[F, backend.FloatKernels[F]](k.Single, k.Double)}
	for _, r.atEnd = range []bool{false, true} {
		for cells := 1; cells <= 19; cells++ {
			for _, check := range []func(int){r.passes, r.product, r.zip, r.move, r.mul, r.filters, r.norm} {
				check(cells)
			}
		}
	}
}

// plain returns the numbers that cells hold.
func (r floatRig[F]) plain(cells []backend.Complex[F]) []complex128 {
	numbers, words := make([]complex128, len(cells)), floats.Reals(cells)
	for i := range numbers {
		at := 2*i - i%r.Lanes
		numbers[i] = complex(float64(words[at]), float64(words[at+r.Lanes]))
	}
	return numbers
}

func facing(w complex128, d backend.Direction) complex128 {
	if d == backend.Inverse {
		return cmplx.Conj(w)
	}
	return w
}

func (r floatRig[F]) passes(cells int) {
	for i, radix := range backend.Radices {
		for d, pass := range []backend.FloatPass[F]{r.Split[i], r.Merge[i]} {
			width, nodes := (cells%4+1)*r.Lanes, cells%3+1
			stride := width + cells%2*r.Lanes
			a, w := r.numbers(nodes*radix*stride-(stride-width)), r.numbers(nodes*(radix-1))
			before, want := r.plain(a), r.plain(a)
			for at := range want {
				if at%stride >= width {
					continue
				}
				row, twiddles := at/stride%radix, append([]complex128{1}, widen(w[at/stride/radix*(radix-1):])...)
				want[at] = 0
				for j := range radix {
					factor := cmplx.Rect(1, -2*math.Pi*float64(j*row%radix)/float64(radix)) * twiddles[[]int{j, row}[d]]
					want[at] += before[at+(j-row)*stride] * facing(factor, backend.Direction(d))
				}
			}
			pass(a, w, stride, width, nodes)
			r.near(r.plain(a), want, "radix %d, direction %d", radix, d)
		}
	}
}

func (r floatRig[F]) product(cells int) {
	n := cells * r.Lanes
	a, b, c := r.numbers(n), r.numbers(n), r.numbers(cells)
	if cells%2 == 0 {
		b = a
	}
	x, y, want := r.plain(a), r.plain(b), make([]complex128, n)
	for at := range x {
		i, start := at%r.Lanes, at-at%r.Lanes
		for j := range r.Lanes {
			want[start+(i+j)%r.Lanes] += 3 * x[at] * y[start+j] * []complex128{1, widen(c)[at/r.Lanes]}[(i+j)/r.Lanes]
		}
	}
	r.Product(a, a, b, c, 3)
	r.near(r.plain(a), want, "Product")
}

func (r floatRig[F]) zip(cells int) {
	a, unzipped, back := r.numbers(cells*r.Lanes), r.numbers(cells*r.Lanes), r.numbers(cells*r.Lanes)
	r.Unzip(unzipped, a)
	testkit.Equal(r, r.plain(unzipped), widen(a), "Unzip")
	r.Zip(back, unzipped)
	testkit.Equal(r, back, a, "Zip")
}

func (r floatRig[F]) move(count int) {
	dstStep, srcStep := (1+count%2)*r.Lanes, count%3*r.Lanes
	dst, src := r.reals((count-1)*dstStep+r.Lanes), r.reals((count-1)*srcStep+r.Lanes)
	want := slices.Clone(dst)
	for i := range count {
		copy(want[i*dstStep:], src[i*srcStep:][:r.Lanes])
	}
	r.Move(dst, src, dstStep, srcStep, count)
	testkit.Equal(r, dst, want, "Move")
}

func (r floatRig[F]) mul(cells int) {
	a, b := r.numbers(cells*r.Lanes), r.numbers(cells*r.Lanes)
	want := widen(a)
	for i, z := range widen(b) {
		want[i] *= z
	}
	r.Mul(a, a, b)
	r.near(widen(a), want, "Mul")
}

func (r floatRig[F]) filters(cells int) {
	checkFilter(r, cells*r.Lanes, r.reals, widenReals, r.Filter)
	checkFilter(r, cells*r.Lanes, r.numbers, widen, r.ComplexFilter)
}

func checkFilter[F backend.Real, E any](r floatRig[F], n int, draw func(int) []E, wide func([]E) []complex128, filter func(dst, signal, taps []E)) {
	taps := draw(1 + r.random.IntN(70))
	dst, signal := draw(n), draw(n+len(taps)-1)
	want := testkit.ConvolveFloats(wide(signal), wide(taps))[len(taps)-1:][:n]
	for k, z := range wide(dst) {
		want[k] += z
	}
	filter(dst, signal, taps)
	r.near(wide(dst), want, "filter of %d taps", len(taps))
}

func (r floatRig[F]) norm(vectors int) {
	a, want := r.reals(vectors*r.Lanes), 0.0
	for _, x := range a {
		want += math.Abs(float64(x))
	}
	r.near(widenReals([]F{r.Norm(a)}), []complex128{complex(want, 0)}, "Norm")
	a[r.random.IntN(len(a))] = F(math.NaN())
	if got := r.Norm(a); !math.IsNaN(float64(got)) {
		r.Fatalf("Norm with a NaN is %v", got)
	}
}
