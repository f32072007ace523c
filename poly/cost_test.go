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
