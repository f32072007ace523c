package conv_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/conv/internal/convtest"
	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/testkit"
)

// These tests count the work that reaches the kernels. Scalar loops do not show in
// that, so inputs that the wanted terms do not depend on are unreadable, and where
// scalar code would serve, a quadratic or cubic amount of it would take hours.

var (
	meter   = testkit.Counting(dispatch.Default())
	metered = conv.WithBackend(meter.Backend)
)

// atMost compares the work of a call with that of a yardstick.
func atMost(t *testing.T, what string, times float64, yardstick int64, call func()) {
	t.Helper()
	if work := meter.Work(call); float64(work) > times*float64(yardstick) {
		t.Errorf("%s takes the work of %d, more than %g times %d", what, work, times, yardstick)
	}
}

func TestPreparedIsNeverFarWorseThanFresh(t *testing.T) {
	n := convtest.Size(1<<16, 1<<13)
	values := testkit.Residues[uint32](testkit.Rand(1), max(n, 1<<14), 0)
	for _, m := range []uint32{nttPrime, 1e9 + 7}[:convtest.Size(2, 1)] {
		for _, c := range [][3]int{{n - 236, 200, 200}, {n - 75, 75, 75}, {n - 236, 200, 300}, {n/2 - 68, n/2 + 32, n * 5 / 8}, {200, n - 236, n - 236}} {
			a, b := values[:c[2]], values[:c[0]]
			for _, mode := range []conv.Mode{conv.Full, conv.Same}[:convtest.Size(2, 1)] {
				opts := []conv.Option{metered, conv.WithMode(mode), conv.WithWorkers(4)}
				prepared, fresh := succeed(conv.Prepare(b, m, c[1], opts...)), meter.Work(func() { mustMod(t, a, b, m, opts...) })
				atMost(t, fmt.Sprint(c, " in mode ", mode), 1.2, fresh, func() { succeed(prepared.Mod(nil, a)) })
			}
		}
	}
	a, b := values[:1<<13], values[1<<13:][:1<<13]
	prepared, fresh := succeed(conv.Prepare(b, nttPrime, len(a), metered)), meter.Work(func() { mustMod(t, a, b, nttPrime, metered) })
	atMost(t, "two transforms for three", 0.8, fresh, func() { succeed(prepared.Mod(nil, a)) })
}

func (k arrayKind[E]) testWorkFollowsTheRange(t *testing.T) {
	n := 1 << convtest.Size(15, 14)
	a, b := k.array([]int{n}), k.array([]int{n})
	run := func(a, b conv.Array[E], opts ...conv.Option) func() {
		return func() { succeed(k.linear(conv.Array[E]{}, a, b, append(opts, metered)...)) }
	}
	part := func(x conv.Array[E], n int) conv.Array[E] { return conv.Array[E]{Data: x.Data[:n], Shape: []int{n}} }
	whole := meter.Work(run(a, b))
	atMost(t, "one term", 0.15, whole, run(a, b, conv.WithMode(conv.Valid)))
	atMost(t, "200 lags", 0.6, whole, run(a, b, conv.WithTerms(n-100, 200)))
	atMost(t, "a middle product", 0.6, whole, run(a, part(b, n/2), conv.WithMode(conv.Valid)))
	atMost(t, "a truncated product", 1.01, meter.Work(run(part(a, 1000), part(b, 1000))), run(a, b, conv.WithTerms(0, 1000)))
	atMost(t, "Same for a long b", 1.01, meter.Work(run(part(a, 100), part(b, 299))), run(part(a, 100), b, conv.WithMode(conv.Same)))
}

func TestWorkFollowsTheRange(t *testing.T) {
	t.Run("mod a prime", modLine[uint32](nttPrime).testWorkFollowsTheRange)
	t.Run("real", floatKind[float64](nil, nil, 0).inLine(conv.Float64).testWorkFollowsTheRange)
	if testing.Short() {
		return
	}
	t.Run("mod 10^9+7", modLine[uint32](1e9+7).testWorkFollowsTheRange)
	t.Run("Wrap", wordKind[uint64](nil, 64).inLine(conv.Wrap).testWorkFollowsTheRange)
	t.Run("Int64", wordKind[int64](nil, 24).inLine(conv.Int64).testWorkFollowsTheRange)
	t.Run("complex", floatKind[complex128](nil, nil, 0).inLine(conv.Complex128).testWorkFollowsTheRange)
}

// startReadable returns MaxLen terms, of which only the given ones can be read.
func startReadable[E any](t *testing.T, start ...E) []E {
	return convtest.WithUnreadable(t, start, conv.MaxLen-len(start))
}

func TestOnlyTheInputsThatMatterAreRead(t *testing.T) {
	first, words, signed, reals := conv.WithTerms(0, 3), startReadable[uint64](t, 1, 2, 3), startReadable[int64](t, 1, -2, 3), startReadable(t, 1.0, 2, 3)
	testkit.Equal(t, succeed(conv.Mod(nil, words, words, 7, first)), []uint64{1, 4, 3}, "Mod")
	testkit.Equal(t, succeed(conv.Wrap(nil, words, words, first)), []uint64{1, 4, 10}, "Wrap")
	testkit.Equal(t, succeed(conv.Int64(nil, signed, signed, first)), []int64{1, -4, 10}, "Int64")
	testkit.Equal(t, succeed(conv.Float64(nil, reals, reals, first)), []float64{1, 4, 10}, "Float64")
	testkit.Equal(t, succeed(conv.Float64(nil, reals, []float64{1, 10}, first, conv.WithBoundary(conv.Mirror))), []float64{21, 12, 23}, "a boundary")
	testkit.Equal(t, succeed(conv.Wrap(nil, []uint64{5}, words, conv.Correlate(), conv.WithTerms(len(words)-3, 3))), []uint64{15, 10, 5}, "a correlation")
	block := conv.Array[float64]{Data: reals, Shape: []int{4, len(reals) / 4}}
	testkit.Equal(t, succeed(conv.Float64ND(conv.Array[float64]{}, block, block, conv.WithTerms(0, 1))).Data, []float64{1}, "an array")

	_, err := conv.Float64(nil, reals, reals, conv.WithTerms(len(reals)-2, 3))
	if want := fmt.Sprintf("the 3 wanted depend on %d of a and %[1]d of b, whose product needs room for %d", len(reals), len(reals)+1); !errors.Is(err, conv.ErrTooLarge) || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %q", err, want)
	}
}

func (k arrayKind[E]) testWorkFollowsTheShapes(t *testing.T) {
	run := func(a, b []int, opts ...conv.Option) func() {
		x, y := k.array(a), k.array(b)
		return func() { succeed(k.linear(conv.Array[E]{}, x, y, append(opts, metered)...)) }
	}
	same, valid := conv.WithMode(conv.Same), conv.WithMode(conv.Valid)
	atMost(t, "a column by a row, in Same", 3, 20000, run([]int{20000, 1}, []int{1, 20000}, same))
	n, side := convtest.Size(200, 60), convtest.Size(30, 12)
	cube := []int{side, side, side}
	for _, method := range []conv.Option{{}, conv.Direct()} {
		atMost(t, "a column by a row", 3, int64(n*n), run([]int{n, 1}, []int{1, n}, method))
		atMost(t, "a row by a column", 3, int64(n*n), run([]int{1, n}, []int{n, 1}, method))
		atMost(t, "nine terms", 3, 9*198*198, run([]int{200, 200}, []int{198, 198}, valid, method))
		atMost(t, "two terms", 3, int64(2*20*n), run([]int{2, 20 * n}, []int{1, 20 * n}, valid, method))
		atMost(t, "one term", 5, int64(volume(cube)), run(cube, cube, valid, method))
	}
}

func TestWorkFollowsTheShapes(t *testing.T) {
	t.Run("real", floatKind(conv.Float64ND, nil, 0).testWorkFollowsTheShapes)
	t.Run("complex", floatKind(conv.Complex128ND, nil, 0).testWorkFollowsTheShapes)
	t.Run("modular", modularKind[uint32](1e9+7).testWorkFollowsTheShapes)
	t.Run("integers", wordKind(conv.Int64ND, 20).testWorkFollowsTheShapes)
}

// The full result would have 3^18 terms, which is past the limit.
func TestOneTermOfAHugeResult(t *testing.T) {
	ones := conv.Array[float64]{Data: slices.Repeat([]float64{1}, 1<<18), Shape: slices.Repeat([]int{2}, 18)}
	testkit.Equal(t, succeed(conv.Float64ND(conv.Array[float64]{}, ones, ones, conv.WithMode(conv.Valid))).Data, []float64{1 << 18}, "Valid")
}

// oddities are ways for an input to be other than plain.
func oddities[E testkit.Float]() map[string]func([]E) []E {
	with := func(x float64) func([]E) []E {
		return func(terms []E) []E {
			terms = slices.Clone(terms)
			terms[len(terms)/2] = testkit.Narrow[E](complex(x, 0))
			return terms
		}
	}
	times := func(x float64) func([]E) []E {
		return func(terms []E) []E { return scaledBy(slices.Clone(terms), func() float64 { return x }) }
	}
	tiny, tinier, huge := 1e-130, 1e-280, 1e300
	if floats.Single[E]() {
		tiny, tinier, huge = 1e-15, 1e-30, 1e32
	}
	return map[string]func([]E) []E{
		"a NaN": with(math.NaN()), "an infinity": with(math.Inf(-1)), "tiny values": times(tiny), "tinier ones": times(tinier), "huge ones": times(huge),
	}
}

func (k arrayKind[E]) testOddValues(t *testing.T, oddities map[string]func([]E) []E, convolve arrayFunc[E], shapeA, shapeB []int) {
	a, b := k.array(shapeA), k.array(shapeB)
	run := func(x, y []E) func() {
		return func() {
			succeed(convolve(conv.Array[E]{}, conv.Array[E]{Data: x, Shape: shapeA}, conv.Array[E]{Data: y, Shape: shapeB}, metered))
		}
	}
	plain := meter.Work(run(a.Data, b.Data))
	for name, change := range oddities {
		atMost(t, fmt.Sprint(name, " in a of ", shapeA, shapeB), 2, plain, run(change(a.Data), b.Data))
		atMost(t, fmt.Sprint(name, " in b of ", shapeA, shapeB), 2, plain, run(a.Data, change(b.Data)))
	}
}

func testOddValues[E testkit.Float](t *testing.T, k arrayKind[E]) {
	k.testOddValues(t, oddities[E](), k.linear, []int{convtest.Size(40000, 5000)}, []int{200})
	if !testing.Short() {
		k.testOddValues(t, oddities[E](), k.linear, []int{8000}, []int{8000})
		k.testOddValues(t, oddities[E](), k.linear, []int{100, 100}, []int{30, 30})
		k.testOddValues(t, oddities[E](), k.cyclic, []int{4000}, []int{4000})
		k.testOddValues(t, oddities[E](), k.cyclic, []int{64, 64}, []int{64, 64})
	}

	taps, signal := k.draw(1<<convtest.Size(13, 10)), k.draw(1<<convtest.Size(15, 11))
	for _, block := range []int{512, len(signal)} {
		run := func(signal, taps []E) func() {
			stream := succeed(conv.NewStream(taps, metered))
			return func() {
				for samples := range slices.Chunk(signal, block) {
					stream.Process(nil, samples)
				}
			}
		}
		plain := meter.Work(run(signal, taps))
		for name, change := range oddities[E]() {
			atMost(t, fmt.Sprint(name, " in the taps, for blocks of ", block), 2, plain, run(signal, change(taps)))
			atMost(t, fmt.Sprint(name, " in the signal, for blocks of ", block), 2, plain, run(change(signal), taps))
		}
	}
}

func TestOddValuesCostLittleMore(t *testing.T) {
	testOddValues(t, floatKind(conv.Float64ND, conv.CyclicFloat64ND, 0))
	if !testing.Short() {
		testOddValues(t, floatKind(conv.Float32ND, conv.CyclicFloat32ND, 0))
		testOddValues(t, floatKind(conv.Complex128ND, conv.CyclicComplex128ND, 0))
	}
}

// call returns a metered call on new arrays.
func (k arrayKind[E]) call(convolve arrayFunc[E], shapeA, shapeB []int, opts ...conv.Option) func() {
	a, b := k.array(shapeA), k.array(shapeB)
	return func() { succeed(convolve(conv.Array[E]{}, a, b, append(opts, metered)...)) }
}

// A boundary repeats a short a, and any infinity in it, as far as b reaches.
func TestRepeatedTermsAreComputedOnce(t *testing.T) {
	for _, shapes := range [][2][]int{{{3}, {3000}}, {{3, 2}, {60, 50}}} {
		k := floatKind(conv.Float64ND, nil, 0)
		if len(shapes[0]) == 1 {
			k = k.inLine(conv.Float64)
		}
		k.draw = func(n int) []float64 {
			if n < 10 {
				return append(make([]float64, n-1), math.Inf(1))
			}
			return slices.Repeat([]float64{1}, n)
		}
		for _, boundary := range []conv.Boundary{conv.Reflect, conv.Mirror, conv.Periodic} {
			period := conv.WithTerms(0, 6)
			atMost(t, fmt.Sprint(shapes, " under boundary ", boundary), 1.01,
				meter.Work(k.call(k.linear, shapes[0], shapes[1], conv.WithBoundary(boundary), period)),
				k.call(k.linear, shapes[0], shapes[1], conv.WithBoundary(boundary)))
		}
	}
}

func (k arrayKind[E]) testShortRows(t *testing.T) {
	// The work of a transform is in other units than that of a direct sum.
	long, short := k.call(k.linear, []int{2, 1500}, []int{2, 9}, conv.Direct()), k.call(k.linear, []int{1500, 2}, []int{9, 2}, conv.Direct())
	atMost(t, "short rows", 3, meter.Work(long), short)
	if calls := meter.Calls(short); calls > 1500/4 {
		t.Errorf("1500 short rows take %d calls", calls)
	}
}

func TestShortRowsCostAboutAsMuchAsLongOnes(t *testing.T) {
	k := floatKind(conv.Float64ND, nil, 0)
	t.Run("real", k.testShortRows)
	t.Run("modular", modularKind[uint32](nttPrime).testShortRows)
	if calls := meter.Calls(k.call(k.linear, []int{510, 3}, []int{500, 3}, conv.WithMode(conv.Valid), conv.Direct())); calls > 500/8 {
		t.Errorf("500 rows of taps that touch take %d calls", calls)
	}
}

// A kind takes at most 3 times the work that the next power of two predicts, on both
// sides of each threshold.
func TestWorkFollowsTheLength(t *testing.T) {
	modular, reals := modularKind[uint32](nttPrime), floatKind(conv.Float64ND, conv.CyclicFloat64ND, 0)
	online := modular.inLine(func(_, a, b []uint32, opts ...conv.Option) ([]uint32, error) {
		return pushBoth(t, a, b, nttPrime, opts...), nil
	})
	for name, call := range map[string]func(n int) func(){
		"Mod":           func(n int) func() { return modular.call(modular.linear, []int{n}, []int{n}) },
		"Cyclic":        func(n int) func() { return modular.call(modular.cyclic, []int{n}, []int{n}) },
		"Online":        func(n int) func() { return online.call(online.linear, []int{n}, []int{n}) },
		"Float64":       func(n int) func() { return reals.call(reals.linear, []int{n}, []int{n}) },
		"a filter":      func(n int) func() { return reals.call(reals.linear, []int{4 * n}, []int{n / 4}) },
		"CyclicFloat64": func(n int) func() { return reals.call(reals.cyclic, []int{n}, []int{n}) },
	} {
		for power := 128; power <= convtest.Size(2048, 256); power *= 2 {
			yardstick := meter.Work(call(power))
			for _, n := range []int{power/2 + 1, power * 3 / 4, power - 1} {
				atMost(t, fmt.Sprint(name, " of ", n), 3, yardstick, call(n))
			}
		}
	}
}

func TestAPrimeAxisCostsAboutItsDouble(t *testing.T) {
	k := floatKind(nil, conv.CyclicFloat64ND, 0)
	atMost(t, "4 rows of 509", 1.2, meter.Work(k.call(k.cyclic, []int{4, 1024}, []int{4, 1024})), k.call(k.cyclic, []int{4, 509}, []int{4, 509}))
}
