package floatconv

import (
	"slices"
	"sync"

	"github.com/butterfly/butterfly/conv/internal/grid"
	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/fft"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/scratch"
)

type planKey struct {
	set            *backend.Set
	workers, parts int
	shape          grid.Shape
}

// plans has one of its fields set.
type plans struct {
	real    *fft.RealPlan
	complex *fft.Plan
}

// recent holds the plans of the last few shapes, until they go unused.
var recent struct {
	sync.Mutex
	keys  [8]planKey
	plans [8]scratch.Soft[plans]
	next  int
}

// plansFor builds plans outside the lock, so that nobody waits for another shape.
func plansFor(key planKey) *plans {
	if p := recentPlans(&key, nil); p != nil {
		return p
	}
	return recentPlans(&key, newPlans(key))
}

// recentPlans returns the plans that are held for a key. If there are none it
// keeps and returns those given, which may be nil.
func recentPlans(key *planKey, given *plans) *plans {
	recent.Lock()
	defer recent.Unlock()
	slot := slices.Index(recent.keys[:], *key)
	if slot >= 0 {
		if p := recent.plans[slot].Load(); p != nil {
			return p
		}
	}
	if given != nil {
		if slot < 0 {
			slot, recent.next = recent.next, (recent.next+1)%len(recent.keys)
		}
		recent.keys[slot] = *key
		recent.plans[slot].Store(given)
	}
	return given
}

func newPlans(key planKey) *plans {
	shape := slices.Clone(key.shape.Lengths[:key.shape.Rank])
	slices.Reverse(shape)
	on, limit := fft.WithBackend(dispatch.Backend(backend.RefTo(key.set))), fft.WithWorkers(key.workers)
	var p plans
	var err error
	if key.parts == 1 {
		p.real, err = fft.NewRealND(shape, on, limit)
	} else {
		p.complex, err = fft.NewND(shape, on, limit)
	}
	if err != nil {
		panic(err) // conv has checked the shape against the same limit
	}
	return &p
}
