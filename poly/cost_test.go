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

// Division by a short series once took products of a thousand terms, whatever
// they cost. In scalar code that is several times the work of the recurrence.
func TestShortDivisorTakesNoTransformsInScalarCode(t *testing.T) {
	portable, err := dispatch.Lookup("purego")
	if err != nil {
		t.Fatal(err)
	}
	const n = 4000
	meter := testkit.Counting(portable)
	f := newField[uint32](t, 1e9+7, conv.WithBackend(meter.Backend))
	a, b := f.ofLength(n), f.ofLength(4)
	work := meter.Work(func() {
		_, rem, err := f.ring.DivMod(nil, nil, a, b)
		f.must(rem, err)
	})
	if work > 4*n {
		t.Errorf("%d terms take the work %d", n, work)
	}
}
