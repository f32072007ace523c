package poly

import (
	"testing"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/testkit"
)

// A fixed threshold once kept the quadratic method up to 1152 terms modulo
// 2^61-1, where it did several times the work of a tree of twice the points.
func TestEvalManyWorkFollowsItsSize(t *testing.T) {
	if testing.Short() {
		t.Skip("counting is slow")
	}
	testkit.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
		meter := testkit.Counting(b)
		f := newField[uint64](t, 1<<61-1, conv.WithBackend(meter.Backend))
		work := func(n int) int64 {
			a, xs := f.ofLength(n), f.words(n)
			return meter.Work(func() { f.must(f.ring.EvalMany(nil, a, xs)) })
		}
		if smaller, larger := work(1024), work(2048); 3*smaller > 2*larger {
			t.Errorf("1024 points take %d, and 2048 take %d", smaller, larger)
		}
	})
}

// countingScalarCode returns a field whose portable kernels count their work.
func countingScalarCode(t *testing.T, p uint32) (field[uint32], *testkit.Meter) {
	portable, err := dispatch.Lookup("purego")
	if err != nil {
		t.Fatal(err)
	}
	meter := testkit.Counting(portable)
	return newField(t, p, conv.WithBackend(meter.Backend)), meter
}

// Division by a short series once took products of a thousand terms, whatever
// they cost. In scalar code that is several times the work of the recurrence.
func TestShortDivisorTakesNoTransformsInScalarCode(t *testing.T) {
	const n = 4000
	f, meter := countingScalarCode(t, 1e9+7)
	a, b := f.ofLength(n), f.ofLength(4)
	work := meter.Work(func() {
		_, rem, err := f.ring.DivMod(nil, nil, a, b)
		f.must(rem, err)
	})
	if work > 4*n {
		t.Errorf("%d terms take the work %d", n, work)
	}
}

func TestExpOfAShortSeriesTakesNoTransformsInScalarCode(t *testing.T) {
	const n = 3 * tableLen
	f, meter := countingScalarCode(t, 1e9+7)
	a := f.first(f.series(4, 0), n) // zeros on top do not count
	var g []uint32
	// A collection may have freed the table of inverses, which takes 4n to make again.
	if work := meter.Work(func() { g = f.must(f.ring.Exp(g, a, n)) }); work > 8*n {
		t.Errorf("%d terms take the work %d", n, work)
	}
	testkit.Equal(t, f.times(f.derivative(a[:4]), g, n-1), f.derivative(g), "f'·g")
}

func TestPowModOfWideWordsConvertsOnce(t *testing.T) {
	meter := testkit.Counting(dispatch.Default())
	narrow, wide := newField[uint32](t, 998244353, conv.WithBackend(meter.Backend)), newField[uint64](t, 998244353, conv.WithBackend(meter.Backend))
	if wide.ring.narrow == nil {
		t.Skip("this back end is as fast in 64 bits")
	}
	const n, e = 15, 1e18
	a, m, wideA, wideM := narrow.ofLength(n-1), narrow.ofLength(n), wide.ofLength(n-1), wide.ofLength(n)
	want := meter.Work(func() { narrow.must(narrow.ring.PowMod(nil, a, e, m)) })
	if got := meter.Work(func() { wide.must(wide.ring.PowMod(nil, wideA, e, wideM)) }); got < want || got > want+6*n {
		t.Errorf("the work is %d in 64-bit words, and %d in 32", got, want)
	}
}

// Lagrange's inversion once took over from 101 terms, at several times the work.
func TestRevertWorkFollowsItsSize(t *testing.T) {
	if testing.Short() {
		t.Skip("counting is slow")
	}
	f, meter := countingScalarCode(t, 1e9+7)
	work := func(n int) int64 {
		a := append([]uint32{0}, f.series(n-1, 1)...)
		return meter.Work(func() { f.must(f.ring.Revert(nil, a, n)) })
	}
	if smaller, larger := work(96), work(128); larger > 3*smaller {
		t.Errorf("96 terms take %d, and 128 take %d", smaller, larger)
	}
}
