package conv_test

import (
	"math"
	"slices"
	"testing"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/conv/internal/convtest"
	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/testkit"
)

// onSingles is onRealAndComplex in single precision.
func onSingles(t *testing.T, reals func(*testing.T, floatFunc[float32], conv.Option), numbers func(*testing.T, floatFunc[complex64], conv.Option)) {
	convtest.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
		t.Run("real", func(t *testing.T) { reals(t, conv.Float32, conv.WithBackend(b)) })
		t.Run("complex", func(t *testing.T) { numbers(t, conv.Complex64, conv.WithBackend(b)) })
	})
}

func TestSingleLengths(t *testing.T) {
	onSingles(t, testFloatLengths[float32], testFloatLengths[complex64])
}

func TestLongSinglesOnAnyNumberOfWorkers(t *testing.T) {
	if testing.Short() {
		t.Skip("takes long inputs")
	}
	onSingles(t, testLongFloats[float32], testLongFloats[complex64])
}

func TestSingleNaNAndInfinities(t *testing.T) {
	onSingles(t, testNaNAndInfinities[float32], testNaNAndInfinities[complex64])
}

func TestSingleMagnitudes(t *testing.T) {
	onSingles(t, testMagnitudes[float32], testMagnitudes[complex64])
}

// Equal terms are the worst case for the sums of a few lags, whose errors add up.
func TestLongSingleSumsStayWithinTheBound(t *testing.T) {
	n := convtest.Size(1<<20, 1<<15)
	tenths := slices.Repeat([]float32{0.1}, n)
	for _, lags := range []int{1, 9, 300, n} {
		want := make([]float32, lags)
		for i := range want {
			want[i] = float32(float64(n-i) * float64(tenths[0]) * float64(tenths[0]))
		}
		testkit.Near(t, succeed(conv.Float32(nil, tenths, tenths, conv.WithTerms(n-1, lags))), want, errorBound(tenths, tenths), "%d lags", lags)
	}
}

func TestSingleOverflowStaysInItsTerm(t *testing.T) {
	a := make([]float32, 2000)
	a[7] = 1e30
	for k, c := range succeed(conv.Float32(nil, a, a)) {
		if c := float64(c); math.IsNaN(c) || math.IsInf(c, 0) != (k == 14) {
			t.Fatalf("term %d is %v", k, c)
		}
	}
}

// Single precision could not count so many products exactly.
func TestManySingleInfinities(t *testing.T) {
	n, infinity := convtest.Size(1<<17, 1<<11), float32(math.Inf(1))
	a, b := slices.Repeat([]float32{infinity}, n), slices.Repeat([]float32{-2}, n)
	b[n-1] = 3
	want := slices.Concat(slices.Repeat([]float32{-infinity}, n-1), junk[float32](n-1), []float32{infinity})
	for i := 1; i < n-1; i += 2 { // as a run would not be counted
		a[i], want[n-1+i] = 0, -infinity
	}
	testkit.Near(t, succeed(conv.Float32(nil, a, b)), want, 0, "infinities")
}

// testOddCyclicArrays has few and many infinities, with no NaN, and extreme scales.
func testOddCyclicArrays[E testkit.Float](t *testing.T, k arrayKind[E], huge float64) {
	shape := []int{6, 10}
	for _, infinities := range []int{0, 1, 3, 9} {
		a, b := k.array(shape), k.array(shape)
		scaledBy(a.Data, func() float64 { return huge })
		for i := range b.Data { // of one sign but for a few, so that not all sums are NaN
			z := testkit.Widen(b.Data[i])
			b.Data[i] = testkit.Narrow[E](complex(real(z)+0.9, imag(z)-0.9) / complex(huge, 0))
		}
		for i := range infinities {
			a.Data[7*i] = testkit.Narrow[E](complex(math.Inf(1), 0))
		}
		want := conv.Array[E]{Data: k.define(a, b, shape, func(axis, sum int) int { return sum % shape[axis] }), Shape: shape}
		k.check(t, k.cyclic, a, b, want)
		k.check(t, k.cyclic, b, a, want)
	}
}

func TestOddCyclicArrays(t *testing.T) {
	testOddCyclicArrays(t, floatKind(nil, conv.CyclicFloat32ND, 0), 1e35)
	testOddCyclicArrays(t, floatKind(nil, conv.CyclicFloat64ND, 0), 1e300)
	testOddCyclicArrays(t, floatKind(nil, conv.CyclicComplex128ND, 0), 1e300)
}
