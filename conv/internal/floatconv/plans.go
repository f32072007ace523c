package floatconv

import (
	"slices"
	"sync"

	"github.com/butterfly/butterfly/conv/internal/grid"
	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/fft"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/floats/widest"
	"github.com/butterfly/butterfly/internal/scratch"
)

// A plan convolves tame arrays of one shape cyclically. dst may be a.
type plan[E floats.Number] struct{ convolve func(dst, a, b []E) }

type planKey struct {
	set   *backend.Set
	limit int
	shape grid.Shape
}

// recent holds the plans of the last few shapes, until they go unused.
type recent[E floats.Number] struct {
	mu    sync.Mutex
	keys  [8]planKey
	plans [8]scratch.Soft[plan[E]]
	next  int
	build func(key planKey) *plan[E]
}

var (
	recentFloat32    = recent[float32]{build: realPlans(fft.NewRealND32)}
	recentFloat64    = recent[float64]{build: realPlans(fft.NewRealND)}
	recentComplex64  = recent[complex64]{build: complexPlans(fft.NewND32)}
	recentComplex128 = recent[complex128]{build: complexPlans(fft.NewND)}
)

func recentPlans[E floats.Number]() *recent[E] {
	switch any(E(0)).(type) {
	case float32:
		return any(&recentFloat32).(*recent[E])
	case float64:
		return any(&recentFloat64).(*recent[E])
	case complex64:
		return any(&recentComplex64).(*recent[E])
	}
	return any(&recentComplex128).(*recent[E])
}

// get builds a plan outside the lock, so that nobody waits for another shape.
func (r *recent[E]) get(key planKey) *plan[E] {
	if p := r.exchange(&key, nil); p != nil {
		return p
	}
	return r.exchange(&key, r.build(key))
}

// exchange returns the plan that is held for a key. If there is none it keeps and
// returns the one given, which may be nil.
func (r *recent[E]) exchange(key *planKey, given *plan[E]) *plan[E] {
	r.mu.Lock()
	defer r.mu.Unlock()
	slot := slices.Index(r.keys[:], *key)
	if slot >= 0 {
		if p := r.plans[slot].Load(); p != nil {
			return p
		}
	}
	if given != nil {
		if slot < 0 {
			slot, r.next = r.next, (r.next+1)%len(r.keys)
		}
		r.keys[slot] = *key
		r.plans[slot].Store(given)
	}
	return given
}

// A constructor is one of package fft.
type constructor[P any] = func(shape []int, opts ...fft.Option) (P, error)

func newTransform[P any](newPlan constructor[P], key planKey) P {
	shape := slices.Clone(key.shape.Lengths[:key.shape.Rank])
	slices.Reverse(shape)
	p, err := newPlan(shape, fft.WithBackend(dispatch.Backend(backend.RefTo(key.set))), fft.WithWorkers(key.limit))
	if err != nil {
		panic(err) // conv has checked the shape against the same limit
	}
	return p
}

type realTransform[F floats.Real, C floats.Complex] interface {
	SpectrumLen() int
	Forward(dst []C, src []F)
	Inverse(dst []F, src []C)
}

func realPlans[F floats.Real, C floats.Complex, P realTransform[F, C]](newPlan constructor[P]) func(planKey) *plan[F] {
	return func(key planKey) *plan[F] {
		p, k := newTransform(newPlan, key), widest.Kernels[C](key.set)
		return &plan[F]{func(dst, a, b []F) {
			x, y := scratch.GetHot[C](p.SpectrumLen()), scratch.GetHot[C](p.SpectrumLen())
			p.Forward(x.Data, a)
			p.Forward(y.Data, b)
			floats.Mul(k, x.Data, x.Data, y.Data, key.limit)
			y.Release()
			p.Inverse(dst, x.Data)
			x.Release()
		}}
	}
}

type complexTransform[C floats.Complex] interface {
	Forward(a []C)
	Inverse(a []C)
}

func complexPlans[C floats.Complex, P complexTransform[C]](newPlan constructor[P]) func(planKey) *plan[C] {
	return func(key planKey) *plan[C] {
		p, k := newTransform(newPlan, key), widest.Kernels[C](key.set)
		return &plan[C]{func(dst, a, b []C) {
			y := scratch.GetHot[C](len(b))
			floats.Copy(dst, a, key.limit)
			floats.Copy(y.Data, b, key.limit)
			p.Forward(dst)
			p.Forward(y.Data)
			floats.Mul(k, dst, dst, y.Data, key.limit)
			y.Release()
			p.Inverse(dst)
		}}
	}
}
