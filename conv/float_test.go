package conv_test

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/conv/internal/convtest"
	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/testkit"
)

type floatFunc[E testkit.Float] func(dst, a, b []E, opts ...conv.Option) ([]E, error)

func succeed[V any](v V, err error) V {
	if err != nil {
		panic(err)
	}
	return v
}

// onRealAndComplex runs a test for both kinds of term, on every back end.
func onRealAndComplex(t *testing.T, reals func(*testing.T, floatFunc[float64], conv.Option), numbers func(*testing.T, floatFunc[complex128], conv.Option)) {
	convtest.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
		t.Run("real", func(t *testing.T) { reals(t, conv.Float64, conv.WithBackend(b)) })
		t.Run("complex", func(t *testing.T) { numbers(t, conv.Complex128, conv.WithBackend(b)) })
	})
}

// errorBound is the documented one, over the finite parts of the inputs.
func errorBound[E testkit.Float](a, b []E) float64 {
	norm := func(terms []E) float64 {
		largest, squares := 0.0, 0.0 // in units of the largest part, so that none overflows
		for _, x := range terms {
			z := testkit.Widen(x)
			for _, size := range [2]float64{math.Abs(real(z)), math.Abs(imag(z))} {
				if size > largest && size <= math.MaxFloat64 {
					largest, squares = size, 1+squares*(largest/size)*(largest/size)
				} else if size > 0 && size <= largest {
					squares += (size / largest) * (size / largest)
				}
			}
		}
		return largest * math.Sqrt(squares)
	}
	unit := 0x1p-49
	if floats.Single[E]() {
		unit = 0x1p-20
	}
	return norm(a) * norm(b) * unit * math.Log2(float64(max(len(a)+len(b), 2)))
}

// modeWindow is SciPy's definition: the centre of the full result.
func modeWindow(mode conv.Mode, lenA, lenB int) (from, n int) {
	full := lenA + lenB - 1
	n = []int{conv.Full: full, conv.Same: lenA, conv.Valid: max(lenA-lenB, lenB-lenA) + 1}[mode]
	return (full - n) / 2, n
}

func conjugateReversed[E testkit.Float](b []E) (turned []E) {
	for _, x := range slices.Backward(b) {
		turned = append(turned, testkit.Narrow[E](cmplx.Conj(testkit.Widen(x))))
	}
	return turned
}

// junk returns a dst full of NaNs, which no result may depend on.
func junk[E testkit.Float](n int) []E { return slices.Repeat([]E{testkit.Narrow[E](cmplx.NaN())}, n) }

// checkModes compares every mode, chosen and direct, with the definition.
func checkModes[E testkit.Float](t *testing.T, convolve floatFunc[E], a, b []E, on conv.Option) {
	t.Helper()
	full, bound, turned := testkit.ConvolveFloats(a, b), errorBound(a, b), conjugateReversed(b)
	for mode := conv.Full; mode <= conv.Valid; mode++ {
		from, n := modeWindow(mode, len(a), len(b))
		got := succeed(convolve(junk[E](n), a, b, on, conv.WithMode(mode)))
		testkit.Near(t, got, full[from:][:n], bound, "%d x %d in mode %d", len(a), len(b), mode)
		got = succeed(convolve(junk[E](n), a, turned, on, conv.WithMode(mode), conv.Correlate(), conv.Direct()))
		testkit.Near(t, got, full[from:][:n], bound, "direct correlation of %d x %d in mode %d", len(a), len(b), mode)
	}
}

func TestFloatLengths(t *testing.T) {
	onRealAndComplex(t, testFloatLengths[float64], testFloatLengths[complex128])
}

func testFloatLengths[E testkit.Float](t *testing.T, convolve floatFunc[E], on conv.Option) {
	r, step := testkit.Rand(1), 1
	shapes := [][2]int{{1, 3000}, {3000, 1}, {2500, 7}, {5000, 100}, {130, 4000}, {1025, 1025}, {1030, 1100}, {1024, 1025}, {1300, 1290}, {9000, 400}}
	if floats.Single[E]() {
		step = 5
	}
	if testing.Short() {
		shapes, step = [][2]int{{1, 1100}, {1100, 1}, {1100, 7}, {130, 1200}, {257, 257}, {260, 290}}, 101
	}
	for n := 1; n <= 512; n += step {
		shapes = append(shapes, [2]int{n, 1 + r.IntN(n)}, [2]int{1 + r.IntN(20), n})
	}
	left, right := testkit.NewFence[E](t, 9000), testkit.NewFence[E](t, 9000)
	for i, shape := range shapes {
		a, b := testkit.Floats[E](r, shape[0]), testkit.Floats[E](r, shape[1])
		checkModes(t, convolve, left.Place(a, i%4 < 2), right.Place(b, i%4 < 2), on)
	}
}

// checkSomeTerms compares the ends of a convolution, and terms at random, with
// the definition in twice the precision.
func checkSomeTerms[E testkit.Float](t *testing.T, r *rand.Rand, got, a, b []E) {
	t.Helper()
	bound := errorBound(a, b)
	for _, k := range []int{0, len(a) + len(b) - 2, r.IntN(len(got)), len(got) / 2, r.IntN(len(got)), r.IntN(len(got))}[:convtest.Size(6, 3)] {
		var sum testkit.Precise
		for i := max(0, k-len(b)+1); i < min(k+1, len(a)); i++ {
			sum = sum.Add(testkit.Exactly(testkit.Widen(a[i])).Mul(testkit.Exactly(testkit.Widen(b[k-i]))))
		}
		testkit.Near(t, got[k:k+1], []E{testkit.Narrow[E](sum.Round())}, bound/16, "term %d of %d x %d", k, len(a), len(b))
	}
}

func TestLongFloatsOnAnyNumberOfWorkers(t *testing.T) {
	onRealAndComplex(t, testLongFloats[float64], testLongFloats[complex128])
}

func testLongFloats[E testkit.Float](t *testing.T, convolve floatFunc[E], on conv.Option) {
	r := testkit.Rand(2)
	shapes := [][2]int{{1<<17 + 1, 1<<17 + 1}, {270000, 300}, {600000, 9}, {300000, 270000}, {700000, 90000}}
	if floats.Single[E]() {
		shapes = shapes[:2]
	}
	if testing.Short() { // one ring of complex terms, and blocks of real ones
		shapes = [][2]int{[][2]int{{270000, 300}, {1<<16 + 1, 1<<16 + 1}}[floats.Parts[E]()-1]}
	}
	for _, shape := range shapes {
		a, b := testkit.Floats[E](r, shape[0]), testkit.Floats[E](r, shape[1])
		want := succeed(convolve(nil, a, b, on, conv.WithWorkers(1)))
		checkSomeTerms(t, r, want, a, b)
		for _, workers := range convtest.Size([]int{2, 64}, []int{3}) {
			testkit.Equal(t, succeed(convolve(junk[E](len(want)), a, b, on, conv.WithWorkers(workers))), want, "%v on %d workers", shape, workers)
		}
	}
}

func TestRunsOfOnesStayWithinTheBound(t *testing.T) {
	convtest.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
		for _, n := range []int{100, 3000, convtest.Size(50000, 9000)} {
			ones, want := slices.Repeat([]float64{1}, n), make([]float64, 2*n-1)
			for k := range want {
				want[k] = float64(min(k+1, 2*n-1-k))
			}
			testkit.Near(t, succeed(conv.Float64(nil, ones, ones, conv.WithBackend(b))), want, errorBound(ones, ones)/8, "%d ones", n)
		}
	})
}

func TestFloatKnownCases(t *testing.T) {
	testkit.Equal(t, succeed(conv.Float64(nil, []float64{3, 2, 1}, []float64{4, 3})), []float64{12, 17, 10, 3}, "full")
	testkit.Equal(t, succeed(conv.Float64(nil, []float64{1}, []float64{1, -1}, conv.WithMode(conv.Same))), []float64{1}, "same")
	testkit.Equal(t, succeed(conv.Float64(nil, nil, []float64{1})), nil, "empty")
	testkit.Equal(t, succeed(conv.CyclicFloat64(nil, nil, nil)), nil, "empty cyclic")
	got := succeed(conv.Complex128(nil, []complex128{1 + 1i, 2, 3 - 1i}, []complex128{0, 1, 0.5i}, conv.Correlate()))
	testkit.Equal(t, got, []complex128{0.5 - 0.5i, 1, 1.5 - 1.5i, 3 - 1i, 0}, "correlation")

	signal := testkit.Floats[float64](testkit.Rand(3), 1000)
	signal[100] = math.NaN()
	for k, c := range succeed(conv.Float64(nil, signal, testkit.Floats[float64](testkit.Rand(4), 200))) {
		if math.IsNaN(c) != (100 <= k && k < 300) {
			t.Fatalf("with a NaN at 100 and 200 taps, term %d is %v", k, c)
		}
	}
}

// spoil overwrites a few parts of terms with zeros, infinities and NaNs.
func spoil[E testkit.Float](r *rand.Rand, terms []E, count int) []E {
	for range count {
		i, x := r.IntN(len(terms)), []float64{0, 0, math.Inf(1), math.Inf(1), math.Inf(-1), math.NaN()}[r.IntN(6)]
		z := testkit.Widen(terms[i])
		terms[i] = testkit.Narrow[E]([]complex128{complex(x, imag(z)), complex(real(z), x)}[r.IntN(3)/2])
	}
	return terms
}

func TestNaNAndInfinities(t *testing.T) {
	onRealAndComplex(t, testNaNAndInfinities[float64], testNaNAndInfinities[complex128])
}

func testNaNAndInfinities[E testkit.Float](t *testing.T, convolve floatFunc[E], on conv.Option) {
	r := testkit.Rand(5)
	for _, shape := range convtest.Size([][2]int{{5, 4}, {300, 6}, {200, 230}, {260, 262}, {1500, 150}}, [][2]int{{5, 4}, {100, 6}, {130, 150}}) {
		for _, counts := range [][2]int{{5, 0}, {0, 3}, {40, 40}, {1, 0}, {0, 1}, {2, 2}}[:convtest.Size(6, 3)] {
			checkModes(t, convolve, spoil(r, testkit.Floats[E](r, shape[0]), counts[0]), spoil(r, testkit.Floats[E](r, shape[1]), counts[1]), on)
		}
	}
}

// The boundary turns an infinity at an end into a run.
func TestRunsOfInfinities(t *testing.T) {
	for _, shapes := range [][2][]int{{{2}, {700}}, {{900}, {200}}, {{2, 5}, {3, 400}}} {
		testRunsOfInfinities(t, floatKind(conv.Float32ND, nil, 0), shapes[0], shapes[1])
		testRunsOfInfinities(t, floatKind(conv.Complex128ND, nil, 0), shapes[0], shapes[1])
	}
}

func testRunsOfInfinities[E testkit.Float](t *testing.T, k arrayKind[E], shapeA, shapeB []int) {
	a, b := k.array(shapeA), k.array(shapeB)
	for i := range b.Data { // of one sign but for one, so that not all sums are NaN
		b.Data[i] += testkit.Narrow[E](2 + 2i)
	}
	b.Data[len(b.Data)/3] *= -1
	run := func() conv.Array[E] {
		return succeed(k.linear(conv.Array[E]{}, a, b, conv.WithBoundary(conv.Nearest), metered))
	}
	plain, infinity := meter.Work(func() { run() }), testkit.Narrow[E](complex(math.Inf(1), 0))
	a.Data[len(a.Data)-1] = infinity
	for i := 100; i < min(len(a.Data), 190); i++ { // and a run that is shorter than b
		a.Data[i] = -infinity
	}
	atMost(t, fmt.Sprint("runs in ", shapeA), 2, plain, func() { run() })
	got := run()
	bound := errorBound(slices.Repeat(a.Data, 2*len(got.Data)/len(a.Data)), b.Data) // it counts the terms beyond the ends
	for i, index := range tuples(got.Shape) {
		if i%convtest.Size(1, 11) == 0 {
			testkit.Near(t, got.Data[i:i+1], []E{k.termAt(a, b, conv.Nearest, index)}, bound, "term %d for %v", i, shapeA)
		}
	}
}

// The direct sum would take minutes.
func TestManyInfinitiesAreNotQuadratic(t *testing.T) {
	if testing.Short() {
		t.Skip("takes a million terms")
	}
	const n = 1 << 20
	a, b := slices.Repeat([]float64{math.Inf(1)}, n), slices.Repeat([]float64{-2}, n)
	b[n-1] = 3
	want := slices.Concat(slices.Repeat([]float64{math.Inf(-1)}, n-1), junk[float64](n-1), []float64{math.Inf(1)})
	testkit.Near(t, succeed(conv.Float64(nil, a, b)), want, 0, "a run of infinities")
	for i := 1; i < n-1; i += 2 {
		a[i], want[n-1+i] = 0, math.Inf(-1)
	}
	testkit.Near(t, succeed(conv.Float64(nil, a, b)), want, 0, "scattered infinities")
}

func scaledBy[E testkit.Float](terms []E, factor func() float64) []E {
	for i := range terms {
		terms[i] *= testkit.Narrow[E](complex(factor(), 0))
	}
	return terms
}

func TestMagnitudes(t *testing.T) {
	onRealAndComplex(t, testMagnitudes[float64], testMagnitudes[complex128])
}

func testMagnitudes[E testkit.Float](t *testing.T, convolve floatFunc[E], on conv.Option) {
	r := testkit.Rand(6)
	draw := func(n int, size float64) []E {
		return scaledBy(testkit.Floats[E](r, n), func() float64 { return size })
	}
	cases, orders := [][2]float64{{1e-100, 1e100}, {1e306, 1e-306}, {1e-320, 1e300}, {1e152, 1e153}, {1e-150, 1e-152}, {0, 1e306}}, 40.0
	if floats.Single[E]() {
		cases, orders = [][2]float64{{1e-10, 1e10}, {1e38, 1e-36}, {1e-43, 1e30}, {1e18, 1e18}, {1e-17, 1e-17}, {3e-12, 3e-12}, {0, 1e38}}, 8
	}
	lenA, lenB := convtest.Size(400, 170), convtest.Size(300, 140)
	for i, sizes := range cases {
		if testing.Short() && i%2 != floats.Parts[E]()-1 { // real and complex terms take turns
			continue
		}
		checkModes(t, convolve, draw(lenA, sizes[0]), draw(lenB, sizes[1]), on)
	}

	spread := func() float64 { return math.Pow(10, orders*(2*r.Float64()-1)) }
	checkModes(t, convolve, scaledBy(draw(lenA, 1), spread), scaledBy(draw(lenB, 1), spread), on)
}

func TestDirectKeepsSmallTermsAccurate(t *testing.T) {
	convtest.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
		decay := make([]float64, 400) // over 120 orders of magnitude
		for i := range decay {
			decay[i] = math.Ldexp(1, -i)
		}
		want := make([]float64, 2*len(decay)-1)
		for k := range want {
			want[k] = math.Ldexp(float64(min(k+1, len(want)-k)), -k)
		}
		testkit.Equal(t, succeed(conv.Float64(nil, decay, decay, conv.Direct(), conv.WithBackend(b))), want, "powers of two")
	})
}

func TestOverflowStaysInItsTerm(t *testing.T) {
	a := make([]float64, 2000)
	a[7] = 1e300
	for k, c := range succeed(conv.Float64(nil, a, a)) {
		if math.IsNaN(c) || math.IsInf(c, 0) != (k == 14) {
			t.Fatalf("term %d is %v", k, c)
		}
	}
}

func TestCyclicFloats(t *testing.T) {
	convtest.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
		testCyclicFloats(t, conv.CyclicFloat64, conv.WithBackend(b))
		testCyclicFloats(t, conv.CyclicFloat32, conv.WithBackend(b))
		testCyclicFloats(t, conv.CyclicComplex64, conv.WithBackend(b))
		testCyclicFloats(t, conv.CyclicComplex128, conv.WithBackend(b))
	})
}

func testCyclicFloats[E testkit.Float](t *testing.T, convolve floatFunc[E], on conv.Option) {
	r := testkit.Rand(7)
	for _, n := range []int{1, 2, 3, 8, 17, 64, 100, 257, 256, 405, 1000, 1024}[:convtest.Size(12, 8)] {
		for spoilt := range 2 {
			a, b := spoil(r, testkit.Floats[E](r, n), 2*spoilt), spoil(r, testkit.Floats[E](r, n), spoilt)
			want := make([]E, n)
			for k, c := range testkit.ConvolveFloats(a, b) {
				want[k%n] += c
			}
			testkit.Near(t, succeed(convolve(junk[E](n), a, b, on, conv.Direct())), want, errorBound(a, b), "direct %d", n)
			bound := errorBound(a, b)
			testkit.Near(t, succeed(convolve(a, a, b, on)), want, bound, "%d, in place", n)
		}
	}
}

func TestFloatDstMayOverlapTheInputs(t *testing.T) {
	for _, n := range []int{3, 40, 900} {
		for _, starts := range [][3]int{{0, 0, n}, {0, 0, 0}, {1, 0, n}, {n, 2, n + 1}} {
			memory := testkit.Floats[float64](testkit.Rand(8), 4*n)
			a, b := memory[starts[1]:][:n], memory[starts[2]:][:n]
			want, bound := testkit.ConvolveFloats(a, b), errorBound(a, b)
			got := succeed(conv.Float64(memory[starts[0]:starts[0]], a, b))
			testkit.Near(t, got, want, bound, "%d terms at %v", n, starts)
			if &got[0] != &memory[starts[0]] {
				t.Error("dst was not reused")
			}
		}
	}
}

func TestBadFloatCalls(t *testing.T) {
	dst, huge := []float64{7, 7, 7}, unreadable[float64](t, conv.MaxLen/2+1)
	refused := func(want error) func([]float64, error) {
		return func(got []float64, err error) {
			t.Helper()
			if got != nil || !errors.Is(err, want) || !slices.Equal(dst, []float64{7, 7, 7}) {
				t.Errorf("got %v, %v and dst %v; want %v", got, err, dst, want)
			}
		}
	}
	refused(conv.ErrMode)(conv.Float64(dst, nil, nil, conv.WithMode(3)))
	refused(conv.ErrTooLarge)(conv.Float64(dst, huge, huge))
	refused(conv.ErrTooLarge)(conv.CyclicFloat64(dst, huge, huge))
	refused(conv.ErrLength)(conv.CyclicFloat64(dst, dst, dst[:2]))
	for want, taps := range map[error][]float64{conv.ErrLength: nil, conv.ErrTooLarge: huge} {
		if _, err := conv.NewStream(taps); !errors.Is(err, want) {
			t.Errorf("NewStream with %d taps: got %v, want %v", len(taps), err, want)
		}
	}
}

func TestWarmFloatCallsDoNotAllocate(t *testing.T) {
	r, serial := testkit.Rand(9), conv.WithWorkers(1)
	for _, shape := range [][2]int{{4, 4}, {100, 9}, {200, 200}, {convtest.Size(20000, 1200), 200}, {20000, 20000}}[:convtest.Size(5, 4)] {
		a, b := testkit.Floats[float64](r, shape[0]), testkit.Floats[float64](r, shape[1])
		x, reals, numbers := testkit.Floats[complex128](r, shape[0]), make([]float64, 2*len(a)), make([]complex128, 2*len(a))
		stream := succeed(conv.NewStream(b, serial))
		testkit.NoAllocations(t, fmt.Sprint("a convolution of ", shape), func() {
			succeed(conv.Float64(reals, a, b, serial))
			succeed(conv.Complex128(numbers, x, x[:len(b)], serial, conv.Correlate(), conv.WithMode(conv.Same)))
			succeed(conv.CyclicFloat64(reals, reals[:len(a)], a, serial))
			stream.Process(reals, a)
			stream.Process(reals, a[:3])
			stream.Flush(reals)
			clear(reals)
		})
	}
}

func TestFloatMemoryIsGivenBack(t *testing.T) {
	n := convtest.Size(1<<19, 1<<17)
	a, dst := testkit.Floats[float64](testkit.Rand(10), n), make([]float64, n)
	before, _ := settledHeap()
	succeed(conv.Float64(dst, a[:n/2], a[n/2:], conv.WithWorkers(8)))
	square := conv.Array[float64]{Data: a, Shape: []int{2, n / 2}}
	succeed(conv.CyclicFloat64ND(conv.Array[float64]{Data: dst}, square, square))
	if after, _ := settledHeap(); after-before > 128<<10 {
		t.Errorf("kept %d bytes", after-before)
	}
	runtime.KeepAlive(a)
	runtime.KeepAlive(dst)
}

func FuzzFloat64(f *testing.F) {
	f.Add(uint64(1), uint16(700), uint16(90), uint8(3))
	f.Fuzz(func(t *testing.T, seed uint64, lenA, lenB uint16, spoilt uint8) {
		r := testkit.Rand(seed)
		a, b := testkit.Floats[float64](r, 1+int(lenA%5000)), testkit.Floats[float64](r, 1+int(lenB%1000))
		checkModes(t, conv.Float64, spoil(r, a, int(spoilt%4)), spoil(r, b, int(spoilt/128)), conv.Option{})
	})
}
