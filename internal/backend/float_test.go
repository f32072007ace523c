package backend_test

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"
	"unsafe"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/testkit"
)

// A floatRig runs kernels on slices that touch a guard page.
type floatRig struct {
	*testing.T
	*backend.FloatKernels
	random *rand.Rand
	fences []testkit.Fence[complex128]
	atEnd  bool
	used   int
}

func TestFloatKernels(t *testing.T) {
	testkit.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
		r := &floatRig{T: t, FloatKernels: floats.Widest(options.SetOf(b)), random: testkit.Rand(1)}
		for range 5 {
			r.fences = append(r.fences, testkit.NewFence[complex128](t, 1<<12))
		}
		checks := []func(int){r.passes, r.product, r.gather, r.twist, r.move, r.mul, r.untangle, r.filters, r.norm}
		for _, r.atEnd = range []bool{false, true} {
			for cells := 1; cells <= 19; cells++ {
				for _, check := range checks {
					check(cells)
				}
			}
		}
	})
}

// numbers returns n random numbers behind the next fence.
func (r *floatRig) numbers(n int) []complex128 {
	r.used++
	return r.fences[r.used%len(r.fences)].Place(testkit.Floats[complex128](r.random, n), r.atEnd)
}

func (r *floatRig) reals(n int) []float64 {
	all := parts(r.numbers(n))
	if r.atEnd {
		return all[n:]
	}
	return all[:n]
}

func parts(a []complex128) []float64 {
	return unsafe.Slice((*float64)(unsafe.Pointer(&a[0])), 2*len(a))
}

// plain returns the numbers that cells hold.
func (r *floatRig) plain(cells []complex128) []complex128 {
	numbers, words := make([]complex128, len(cells)), parts(cells)
	for i := range numbers {
		at := 2*i - i%r.Lanes
		numbers[i] = complex(words[at], words[at+r.Lanes])
	}
	return numbers
}

func facing(w complex128, d backend.Direction) complex128 {
	if d == backend.Inverse {
		return cmplx.Conj(w)
	}
	return w
}

const kernelTolerance = 1e-13

func (r *floatRig) passes(cells int) {
	for i, radix := range backend.Radices {
		for d, pass := range []backend.FloatPass{r.Split[i], r.Merge[i]} {
			width, nodes, trees := (cells%4+1)*r.Lanes, cells%3+1, cells/10+1
			stride := width + cells%2*r.Lanes
			a, w := r.numbers(trees*nodes*radix*stride-(stride-width)), r.numbers(nodes*(radix-1))
			before, want := r.plain(a), r.plain(a)
			for at := range want {
				if at%stride >= width {
					continue
				}
				row, twiddles := at/stride%radix, append([]complex128{1}, w[at/stride/radix%nodes*(radix-1):]...)
				want[at] = 0
				for j := range radix {
					factor := cmplx.Rect(1, -2*math.Pi*float64(j*row%radix)/float64(radix)) * twiddles[[]int{j, row}[d]]
					want[at] += before[at+(j-row)*stride] * facing(factor, backend.Direction(d))
				}
			}
			pass(a, w, stride, width, nodes, trees)
			testkit.Near(r, r.plain(a), want, kernelTolerance, "radix %d, direction %d", radix, d)
		}
	}
}

func (r *floatRig) product(cells int) {
	n := cells * r.Lanes
	a, b, c := r.numbers(n), r.numbers(n), r.numbers(cells)
	if cells%2 == 0 {
		b = a
	}
	x, y, want := r.plain(a), r.plain(b), make([]complex128, n)
	for at := range x {
		i, start := at%r.Lanes, at-at%r.Lanes
		for j := range r.Lanes {
			want[start+(i+j)%r.Lanes] += 3 * x[at] * y[start+j] * []complex128{1, c[at/r.Lanes]}[(i+j)/r.Lanes]
		}
	}
	r.Product(a, a, b, c, 3)
	testkit.Near(r, r.plain(a), want, kernelTolerance, "Product")
}

func (r *floatRig) gather(rows int) {
	width, step, places := (rows%3+1)*r.Lanes, rows*r.Lanes, r.random.Perm(rows)
	stride := width + rows%4
	a, cells := r.numbers((rows-1)*stride+width), r.numbers(rows*width)
	want, doubled := make([]complex128, len(cells)), slices.Clone(a)
	for row, place := range places {
		for i := range width {
			want[i/r.Lanes*step+place*r.Lanes+i%r.Lanes] = a[row*stride+i]
			doubled[row*stride+i] *= 2
		}
	}
	places = testkit.NewFence[int](r, rows).Place(places, r.atEnd)
	r.Gather(cells, a, places, stride, step, width)
	testkit.Equal(r, r.plain(cells), want, "Gather")
	r.Scatter(a, cells, places, stride, step, width, 2)
	testkit.Equal(r, a, doubled, "Scatter")
}

func (r *floatRig) twist(squares int) {
	lanes := r.Lanes
	n, step := squares*lanes*lanes, (lanes+squares%2)*lanes
	for d := range backend.Directions {
		dst, src, fine, coarse := r.numbers((squares-1)*step+lanes*lanes), r.numbers(n), r.numbers(n), r.numbers(n/lanes)
		want, factors := r.plain(dst), r.plain(fine)
		for at, x := range r.plain(src) {
			cell := at / lanes
			want[cell/lanes*step+at%lanes*lanes+cell%lanes] = x * facing(factors[at]*coarse[cell], d)
		}
		r.Twist[d](dst, src, fine, coarse, step)
		testkit.Near(r, r.plain(dst), want, kernelTolerance, "Twist %d", d)
	}
}

func (r *floatRig) move(count int) {
	dstStep, srcStep := (1+count%2)*r.Lanes, count%3*r.Lanes
	dst, src := r.reals((count-1)*dstStep+r.Lanes), r.reals((count-1)*srcStep+r.Lanes)
	want := slices.Clone(dst)
	for i := range count {
		copy(want[i*dstStep:], src[i*srcStep:][:r.Lanes])
	}
	r.Move(dst, src, dstStep, srcStep, count)
	testkit.Equal(r, dst, want, "Move")
}

func (r *floatRig) mul(cells int) {
	a, b := r.numbers(cells*r.Lanes), r.numbers(cells*r.Lanes)
	want := slices.Clone(a)
	for i := range want {
		want[i] *= b[i]
	}
	r.Mul(a, a, b)
	testkit.Near(r, a, want, kernelTolerance, "Mul")
}

func (r *floatRig) untangle(cells int) {
	n := cells * r.Lanes
	for d := range backend.Directions {
		dstLo, dstHi, lo, hi, t := r.numbers(n), r.numbers(n), r.numbers(n), r.numbers(n), r.numbers(n)
		want := make([]complex128, 2*n)
		for i, x := range lo {
			y := cmplx.Conj(hi[n-1-i])
			want[i], want[2*n-1-i] = y+facing(t[i], d)*(x-y), cmplx.Conj(x-facing(t[i], d)*(x-y))
		}
		r.Untangle[d](dstLo, dstHi, lo, hi, t)
		testkit.Near(r, slices.Concat(dstLo, dstHi), want, kernelTolerance, "Untangle %d", d)
	}
}

func (r *floatRig) filters(cells int) {
	checkFilter(r, cells*r.Lanes, r.reals, r.Filter)
	checkFilter(r, cells*r.Lanes, r.numbers, r.ComplexFilter)
}

func checkFilter[E float64 | complex128](r *floatRig, n int, draw func(int) []E, filter func(dst, signal, taps []E)) {
	taps := draw(1 + r.random.IntN(40))
	dst, signal := draw(n), draw(n+len(taps)-1)
	want := testkit.ConvolveFloats(signal, taps)[len(taps)-1:][:n]
	for k := range want {
		want[k] += dst[k]
	}
	filter(dst, signal, taps)
	testkit.Near(r, dst, want, kernelTolerance, "filter of %d taps", len(taps))
}

func (r *floatRig) norm(vectors int) {
	a, want := r.reals(vectors*r.Lanes), 0.0
	for _, x := range a {
		want += math.Abs(x)
	}
	testkit.Near(r, []float64{r.Norm(a)}, []float64{want}, kernelTolerance, "Norm")
	a[r.random.IntN(len(a))] = math.NaN()
	if got := r.Norm(a); !math.IsNaN(got) {
		r.Fatalf("Norm with a NaN is %v", got)
	}
}
