package fft_test

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/fft"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/testkit"
)

// tolerance bounds the relative RMS error of one transform, and tolerance32 that
// in single precision.
const tolerance, tolerance32 = 1e-15, 5e-7

type complexPlan[C floats.Complex] interface {
	Len() int
	Forward(a []C)
	Inverse(a []C)
	ForwardBatch(a []C)
	InverseBatch(a []C)
}

type realPlan[F floats.Real, C floats.Complex] interface {
	Len() int
	SpectrumLen() int
	Forward(dst []C, src []F)
	Inverse(dst []F, src []C)
	ForwardBatch(dst []C, src []F)
	InverseBatch(dst []F, src []C)
}

// newPlans returns the two plans of a precision, and the bound on their errors.
func newPlans[F floats.Real, C floats.Complex](shape []int, opts ...fft.Option) (complexPlan[C], realPlan[F, C], float64) {
	if floats.Single[F]() {
		return any(must(fft.NewND32(shape, opts...))).(complexPlan[C]), any(must(fft.NewRealND32(shape, opts...))).(realPlan[F, C]), tolerance32
	}
	return any(must(fft.NewND(shape, opts...))).(complexPlan[C]), any(must(fft.NewRealND(shape, opts...))).(realPlan[F, C]), tolerance
}

// narrow rounds the terms, or their real parts.
func narrow[E testkit.Float](a []complex128) []E {
	rounded := make([]E, len(a))
	for i, z := range a {
		rounded[i] = testkit.Narrow[E](z)
	}
	return rounded
}

func must[V any](v V, err error) V {
	if err != nil {
		panic(err)
	}
	return v
}

// term is the definition of one term of the transform, in twice the precision.
func term(x []complex128, k int, roots []testkit.Precise) complex128 {
	var sum testkit.Precise
	for j, power := 0, 0; j < len(x); j, power = j+1, (power+k)%len(x) {
		sum = sum.Add(testkit.Exactly(x[j]).Mul(roots[power]))
	}
	return sum.Round()
}

// definition transforms an array along the axes in turn.
func definition(x []complex128, shape, axes []int) []complex128 {
	x, inner := slices.Clone(x), len(x)
	for axis, n := range shape {
		if inner /= n; !slices.Contains(axes, axis) {
			continue
		}
		roots, line := testkit.PreciseRoots(n), make([]complex128, n)
		for i := range len(x) / n {
			start := i/inner*n*inner + i%inner
			for j := range line {
				line[j] = x[start+j*inner]
			}
			for k := range line {
				x[start+k*inner] = term(line, k, roots)
			}
		}
	}
	return x
}

// radix2 is the textbook transform, in twice the precision.
func radix2(dst []testkit.Precise, x []complex128, stride int, roots []testkit.Precise) {
	if len(dst) == 1 {
		dst[0] = testkit.Exactly(x[0])
		return
	}
	even, odd := dst[:len(dst)/2], dst[len(dst)/2:]
	radix2(even, x, 2*stride, roots)
	radix2(odd, x[stride:], 2*stride, roots)
	for k := range even {
		turned := odd[k].Mul(roots[k*stride])
		even[k], odd[k] = even[k].Add(turned), even[k].Sub(turned)
	}
}

func checkRMS[E testkit.Float](t *testing.T, got, want []E, limit float64, what string, size any) {
	t.Helper()
	var errs, total float64
	for i := range want {
		e, w := testkit.Widen(got[i]-want[i]), testkit.Widen(want[i])
		errs, total = errs+real(e*cmplx.Conj(e)), total+real(w*cmplx.Conj(w))
	}
	if rms := math.Sqrt(errs / total); !(rms < limit) || len(got) != len(want) {
		t.Fatalf("%s of %v: relative RMS error %.3g in %d terms", what, size, rms, len(got))
	}
}

// A sample is so many arrays, with their transforms along some axes.
type sample struct {
	shape, axes []int
	x, wantX    []complex128
}

func newSample(shape ...int) sample {
	axes := make([]int, len(shape))
	for i := range axes {
		axes[i] = i
	}
	return newSampleAlong(axes, shape...)
}

func newSampleAlong(axes []int, shape ...int) sample {
	n := 1
	for _, length := range shape {
		n *= length
	}
	x := testkit.Floats[complex128](testkit.Rand(uint64(n)), n)
	return sample{shape, axes, x, definition(x, shape, axes)}
}

// realPart returns the kept half of the transform of the sample's real part, which
// is the conjugate-symmetric part of the whole.
func (s sample) realPart() (spectrum []complex128) {
	for i := range s.x {
		mirror, stride, kept := 0, 1, true
		for axis, n := range slices.Backward(s.shape) {
			index := i / stride % n
			kept = kept && (axis != s.axes[len(s.axes)-1] || index <= n/2)
			if slices.Contains(s.axes, axis) {
				index = (n - index) % n
			}
			mirror, stride = mirror+index*stride, stride*n
		}
		if kept {
			spectrum = append(spectrum, (s.wantX[i]+cmplx.Conj(s.wantX[mirror]))/2)
		}
	}
	return spectrum
}

func checkSamples(t *testing.T, samples []sample) {
	spectra := make([][]complex128, len(samples))
	for i, s := range samples {
		spectra[i] = s.realPart()
	}
	testkit.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
		checkIn[float64, complex128](t, b, samples, spectra)
		checkIn[float32, complex64](t, b, samples, spectra)
	})
}

// checkIn puts every slice against a guard page.
func checkIn[F floats.Real, C floats.Complex](t *testing.T, b dispatch.Backend, samples []sample, spectra [][]complex128) {
	longest := len(slices.MaxFunc(samples, func(a, b sample) int { return len(a.x) - len(b.x) }).x)
	numbers, reals := testkit.NewFence[C](t, longest), testkit.NewFence[F](t, longest)
	for i, s := range samples {
		plan, realPlan, limit := newPlans[F, C](s.shape, fft.WithBackend(b), fft.WithAxes(s.axes...))
		name, atEnd := fmt.Sprintf("%T %v along %v", plan, s.shape, s.axes), i%2 == 0
		x, want := narrow[C](s.x), narrow[C](s.wantX)
		a := numbers.Place(x, atEnd)
		plan.Forward(a)
		checkRMS(t, a, want, limit, "Forward", name)
		a = numbers.Place(want, !atEnd)
		plan.Inverse(a)
		checkRMS(t, a, x, limit, "Inverse", name)

		parts, want := narrow[F](s.x), narrow[C](spectra[i])
		spectrum := numbers.Place(make([]C, len(want)), atEnd)
		realPlan.Forward(spectrum, reals.Place(parts, atEnd))
		checkRMS(t, spectrum, want, limit, "real Forward", name)
		spectrum, back := numbers.Place(want, !atEnd), reals.Place(make([]F, len(x)), !atEnd)
		realPlan.Inverse(back, spectrum)
		checkRMS(t, back, parts, limit, "real Inverse", name)
		testkit.Equal(t, spectrum, want, "the source of the real Inverse of %s", name)
	}
}

func TestEveryLength(t *testing.T) {
	var samples []sample
	for n := 1; n <= 512; n++ {
		if !testing.Short() || n <= 36 || n%60 == 0 || n == 343 {
			samples = append(samples, newSample(n))
		}
	}
	checkSamples(t, samples)
}

func TestShapes(t *testing.T) {
	var samples []sample
	for _, shape := range [][]int{
		{1, 1}, {1, 7}, {7, 1}, {2, 2}, {3, 5}, {8, 8}, {16, 9}, {11, 13}, {13, 40}, {30, 17}, {6, 150}, {280, 2}, {135, 5}, {9, 100},
		{4, 1, 6}, {3, 100, 1}, {12, 2}, {5, 6, 1}, {4, 9, 2}, {7, 1, 1}, {3, 2, 2}, {17, 19}, {131, 6}, {32, 3}, {25, 7}, {5, 6, 7}, {12, 11, 10}, {2, 3, 2, 3, 2, 3},
		{9, 2, 1}, {70, 1}, {3, 2, 67, 1}, {17, 3, 4, 1}, {3, 33, 2}, {17, 2, 3, 2},
	} {
		samples = append(samples, newSample(shape...))
	}
	checkSamples(t, samples)
}

// Lines side by side are a batch, and columns go through the passes alone.
func TestEveryShortLengthInBatchesAndColumns(t *testing.T) {
	var samples []sample
	for n := 1; n <= 70; n++ {
		if !testing.Short() || n <= 17 || n%8 == 0 && n != 56 {
			samples = append(samples, newSampleAlong([]int{1}, 19, n), newSampleAlong([]int{1}, 2, n, 2+n*7%18))
		}
	}
	checkSamples(t, samples)
}

func TestChosenAxes(t *testing.T) {
	var samples []sample
	for _, shape := range [][]int{{6, 10, 3}, {4, 1, 2}, {5, 18, 1}, {2, 9, 40}} {
		for _, axes := range [][]int{{0}, {1}, {2}, {0, 1}, {1, 0}, {0, 2}, {2, 1}, {1, 2}, {2, 0, 1}} {
			samples = append(samples, newSampleAlong(axes, shape...))
		}
	}
	checkSamples(t, samples)

	s := newSampleAlong([]int{2, 0}, 3, 4, 5)
	a := slices.Clone(s.x)
	must(fft.NewND(s.shape, fft.WithAxes())).Inverse(a)
	testkit.Equal(t, a, s.x, "no axes")
	must(fft.NewND(s.shape, fft.WithAxes(-1, -3))).Forward(a)
	checkRMS(t, a, s.wantX, tolerance, "axes counted backwards", s.shape)
}

func TestBadAxes(t *testing.T) {
	for want, axes := range map[string][]int{"none is number 2": {0, 2}, "none is number -3": {-3}, "axis 1 twice": {1, -1}, "needs one": {}} {
		if _, err := fft.NewRealND([]int{4, 4}, fft.WithAxes(axes...)); !errors.Is(err, fft.ErrAxes) || !strings.Contains(err.Error(), want) {
			t.Errorf("axes %v: got %v, want ErrAxes with %q", axes, err, want)
		}
	}
}

func TestPowersOfTwo(t *testing.T) {
	longest := 1 << 20
	if testing.Short() {
		longest = 1 << 12
	}
	roots := testkit.PreciseRoots(longest)
	var samples []sample
	for n := 1 << 10; n <= longest; n *= 2 {
		s := sample{[]int{n}, []int{0}, testkit.Floats[complex128](testkit.Rand(1), n), make([]complex128, n)}
		precise, own := make([]testkit.Precise, n), make([]testkit.Precise, n)
		for k := range own {
			own[k] = roots[k*(longest/n)]
		}
		radix2(precise, s.x, 1, own)
		for k, z := range precise {
			s.wantX[k] = z.Round()
		}
		samples = append(samples, s)
	}
	checkSamples(t, samples)
}

func TestLongPrimesAndMixedLengths(t *testing.T) {
	lengths := []int{1009, 2401, 3 * 1024, 4099, 11 * 512, 17 * 19 * 12, 10007, 44100, 3 * 127 * 256, 127 * 1287, 248 * 264, 59049, 65537, 78125, 100003, 360360, 262147}
	if testing.Short() {
		lengths = lengths[:3]
	}
	for _, n := range lengths {
		r, roots := testkit.Rand(2), testkit.PreciseRoots(n)
		x, indices := testkit.Floats[complex128](r, n), append(r.Perm(n)[:10], 0, n-1)
		var want []complex128
		for _, k := range indices {
			want = append(want, term(x, k, roots))
		}
		testkit.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
			checkSomeTerms[float64, complex128](t, b, x, indices, want)
			if n < 1<<17 {
				checkSomeTerms[float32, complex64](t, b, x, indices, want)
			}
		})
	}
}

// checkSomeTerms holds the complex plan to some terms of the definition, and the
// real plan to the complex one.
func checkSomeTerms[F floats.Real, C floats.Complex](t *testing.T, b dispatch.Backend, x []complex128, indices []int, want []complex128) {
	n := len(x)
	plan, realPlan, limit := newPlans[F, C]([]int{n}, fft.WithBackend(b))
	a, reals, spectrum, symmetric := narrow[C](x), narrow[F](x), make([]C, n/2+1), make([]C, n/2+1)
	plan.Forward(a)
	var got []C
	for _, k := range indices {
		got = append(got, a[k])
	}
	checkRMS(t, got, narrow[C](want), 2*limit, "Forward", n)
	for k := range symmetric {
		symmetric[k] = (a[k] + C(cmplx.Conj(complex128(a[(n-k)%n])))) / 2
	}
	plan.Inverse(a)
	checkRMS(t, a, narrow[C](x), 2*limit, "Forward and Inverse", n)
	realPlan.Forward(spectrum, reals)
	checkRMS(t, spectrum, symmetric, 2*limit, "real Forward", n)
	realPlan.Inverse(reals, spectrum)
	checkRMS(t, reals, narrow[F](x), 2*limit, "real Forward and Inverse", n)
}

// allFour returns the forward and inverse transforms of a batch, complex and real,
// which it hands to the plans so many arrays at a time.
func allFour(x []complex128, shape []int, arrays, workers int) []complex128 {
	plan, realPlan := must(fft.NewND(shape, fft.WithWorkers(workers))), must(fft.NewRealND(shape, fft.WithWorkers(workers)))
	n, kept := arrays*plan.Len(), arrays*realPlan.SpectrumLen()
	forward, inverse, spectra, back := slices.Clone(x), slices.Clone(x), make([]complex128, len(x)), make([]complex128, len(x))
	for i := range len(x) / n {
		plan.ForwardBatch(forward[i*n:][:n])
		plan.InverseBatch(inverse[i*n:][:n])
		realPlan.ForwardBatch(spectra[i*kept:][:kept], floats.View[float64](x)[i*n:][:n])
		realPlan.InverseBatch(floats.View[float64](back)[i*n:][:n], spectra[i*kept:][:kept])
	}
	return slices.Concat(forward, inverse, spectra, back)
}

func TestBatchesOnAnyNumberOfWorkers(t *testing.T) {
	cases := []struct {
		count int
		shape []int
	}{
		{1, []int{3 * 5 * 7 * 1296}}, {1, []int{420, 630}}, {101, []int{48}}, {12001, []int{12}}, {270, []int{1024}}, {2, []int{1 << 18}},
		{1, []int{70001}}, {1, []int{1021 * 256}}, {1, []int{1 << 17, 2}}, {1, []int{1 << 14, 17}}, {2, []int{420, 380}}, {1, []int{61, 67, 71}},
	}
	limits := []int{64, 2}
	if testing.Short() {
		cases, limits = cases[:3], limits[:1]
	}
	for _, c := range cases {
		x := testkit.Floats[complex128](testkit.Rand(3), c.count*must(fft.NewND(c.shape)).Len())
		serial := allFour(x, c.shape, c.count, 1)
		if c.count > 1 {
			testkit.Near(t, serial, allFour(x, c.shape, 1, 1), 1e-13, "%v one by one", c)
		}
		testkit.Near(t, serial[3*len(x):][:len(x)/2], x[:len(x)/2], 1e-14, "real round trip of %v", c)
		for _, workers := range limits {
			testkit.Equal(t, allFour(x, c.shape, c.count, workers), serial, "%v on %d workers", c, workers)
		}
	}
}

func TestEmptyBatches(t *testing.T) {
	plan, realPlan := must(fft.NewND([]int{3, 8})), must(fft.NewRealND([]int{3, 8}))
	if message := testkit.Panic(func() {
		plan.ForwardBatch(nil)
		realPlan.InverseBatch(nil, nil)
	}); message != "" {
		t.Error(message)
	}
}

func TestOnePlanFromEightGoroutines(t *testing.T) {
	s := newSample(6, 37)
	plan := must(fft.NewND(s.shape))
	var results [8][]complex128
	var group sync.WaitGroup
	for i := range results {
		results[i] = slices.Clone(s.x)
		group.Go(func() { plan.Forward(results[i]) })
	}
	group.Wait()
	for _, got := range results {
		checkRMS(t, got, s.wantX, tolerance, "Forward", s.shape)
	}
}

func TestRealPlanOnSharedMemory(t *testing.T) {
	for _, s := range []sample{newSample(50), newSample(4, 50)} {
		x, want := narrow[float64](s.x), s.realPart()
		plan := must(fft.NewRealND(s.shape))
		spectrum := make([]complex128, plan.SpectrumLen())
		reals := floats.View[float64](spectrum)[1:][:plan.Len()]
		copy(reals, x)
		plan.Forward(spectrum, reals)
		checkRMS(t, spectrum, want, tolerance, "Forward", s.shape)
		plan.Inverse(reals, spectrum)
		checkRMS(t, reals, x, tolerance, "Inverse", s.shape)
	}
}

func TestEmptyShapeHasOneTerm(t *testing.T) {
	a := []complex128{2 + 1i, 0}
	must(fft.NewND(nil)).Forward(a[:1])
	must(fft.NewRealND(nil)).Forward(a[1:], []float64{5})
	testkit.Equal(t, a, []complex128{2 + 1i, 5}, "no axes")
}

func TestWarmPlansDoNotAllocate(t *testing.T) {
	for _, shape := range [][]int{{8}, {1024}, {1009}, {1 << 16}, {45, 64}, {13, 17}, {225}, {262}, {17, 1}, {17, 2}} {
		plan, realPlan := must(fft.NewND(shape)), must(fft.NewRealND(shape))
		a, reals := make([]complex128, 2*plan.Len()), make([]float64, plan.Len())
		testkit.NoAllocations(t, "a transform", func() {
			plan.Forward(a[:plan.Len()])
			plan.InverseBatch(a)
			realPlan.Forward(a[:realPlan.SpectrumLen()], reals)
			realPlan.Inverse(reals, a[:realPlan.SpectrumLen()])
		})
	}
}

func TestBadLengths(t *testing.T) {
	for _, shape := range [][]int{{0}, {-1}, {fft.MaxLen + 1}, {4, 0}, {-2, -2}, {fft.MaxLen, 2}, {math.MaxInt, math.MaxInt}} {
		_, err := fft.NewND(shape)
		_, realErr := fft.NewRealND(shape)
		if !errors.Is(err, fft.ErrLength) || !errors.Is(realErr, fft.ErrLength) {
			t.Errorf("shape %v: got %v and %v", shape, err, realErr)
		}
	}
	plan, realPlan := must(fft.New(16)), must(fft.NewReal(16))
	numbers, reals := make([]complex128, 32), make([]float64, 32)
	for want, call := range map[string]func(){
		"8 terms, but the plan needs 16":                func() { plan.Forward(numbers[:8]) },
		"32 terms, but the plan needs 16":               func() { plan.Inverse(numbers) },
		"17 terms, but the plan needs a multiple of 16": func() { plan.ForwardBatch(numbers[:17]) },
		"16 terms, but the plan needs 9":                func() { realPlan.Forward(numbers[:16], reals[:16]) },
		"15 terms, but the plan needs 16":               func() { realPlan.Inverse(reals[:15], numbers[:9]) },
		"9 terms, but the plan needs 18":                func() { realPlan.InverseBatch(reals, numbers[:9]) },
	} {
		if got := testkit.Panic(call); !strings.Contains(got, want) {
			t.Errorf("got the panic %q, want one with %q", got, want)
		}
	}
}

func TestZeroPlansNameTheirConstructors(t *testing.T) {
	var plan fft.Plan
	var realPlan fft.RealPlan
	for constructor, calls := range map[string][]func(){
		"fft.New":       {func() { plan.Len() }, func() { plan.Forward(nil) }, func() { plan.InverseBatch(nil) }},
		"fft.New32":     {func() { new(fft.Plan32).Inverse(nil) }},
		"fft.NewReal32": {func() { new(fft.RealPlan32).Forward(nil, nil) }},
		"fft.NewReal": {
			func() { realPlan.SpectrumLen() }, func() { realPlan.Inverse(nil, nil) }, func() { realPlan.ForwardBatch(nil, nil) },
		},
	} {
		for i, call := range calls {
			if got := testkit.Panic(call); !strings.HasSuffix(got, constructor) {
				t.Errorf("call %d: got the panic %q, want one that names %s", i, got, constructor)
			}
		}
	}
}
