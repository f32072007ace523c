package fastfft

import (
	"math/big"
	"sync"
	"sync/atomic"
	"unsafe"
	"weak"
)

// The values of a stock package's Decimation.
const dit, dif = 0, 1

// Transform runs a stock domain's FFT, or its FFTInverse, on a, whose terms are
// elements or structs of elements. It reports false, and leaves a alone, where the
// stock domain has to: when that is quicker, and for a call that is no plain
// transform of the domain as it was made.
func Transform[E comparable, S, X any, D ~uint8](f *Field[E, S], d *Domain[E, S], a []X, inverse bool, decimation D, c Config) bool {
	if uint64(len(a)) != d.Cardinality || len(a) < f.Engine.shortest || decimation > dif || !d.asMade() {
		return false
	}
	elements := view[E](a)
	wanted := variant{c, len(elements) / len(a)}
	plans := d.tables.plans.get()
	p, found := plans.find(wanted)
	if !found {
		p = plans.add(wanted, func() plan[E] { return f.newPlan(d, c.coset) })
	}
	switch {
	case p == nil:
		return false
	case !inverse && decimation == dif:
		p.Forward(elements)
	case !inverse:
		p.ForwardReversed(elements)
	case decimation == dit:
		p.Inverse(elements)
	default:
		p.InverseReversed(elements)
	}
	return true
}

// view returns the memory of a as values of a type that X consists of.
func view[Part, X any](a []X) []Part {
	return unsafe.Slice((*Part)(unsafe.Pointer(unsafe.SliceData(a))), len(a)*int(unsafe.Sizeof(*new(X))/unsafe.Sizeof(*new(Part))))
}

// newPlan returns nil if butterfly has no such plan: for a shift of zero, or past its longest length.
func (f *Field[E, S]) newPlan(d *Domain[E, S], coset bool) plan[E] {
	made := &d.tables.made
	shift := big.NewInt(1)
	if coset {
		f.Value(&made.FrMultiplicativeGen, shift)
	}
	p, err := f.Engine.newPlan(int(made.Cardinality), f.Value(&made.Generator, new(big.Int)), shift)
	if err != nil {
		return nil
	}
	return p
}

// A variant is what tells the plans of one domain apart.
type variant struct {
	Config
	columns int
}

// A planList has a plan for each variant that was used. Those on one coset share their tables.
type planList[E any] struct {
	adding  sync.Mutex
	entries atomic.Pointer[planEntry[E]]
}

type planEntry[E any] struct {
	variant
	plan plan[E]
	next *planEntry[E]
}

func (l *planList[E]) find(v variant) (p plan[E], found bool) {
	for e := l.entries.Load(); e != nil; e = e.next {
		if e.variant == v {
			return e.plan, true
		}
	}
	return nil, false
}

// add calls build only for the first variant on each coset.
func (l *planList[E]) add(v variant, build func() plan[E]) plan[E] {
	l.adding.Lock()
	defer l.adding.Unlock()
	if p, found := l.find(v); found {
		return p
	}
	sibling := l.entries.Load()
	for sibling != nil && sibling.coset != v.coset {
		sibling = sibling.next
	}
	var p plan[E]
	if sibling != nil {
		p = sibling.plan
	} else {
		p = build()
	}
	if p != nil {
		p = p.with(v.tasks, v.columns)
	}
	l.entries.Store(&planEntry[E]{v, p, l.entries.Load()})
	return p
}

// A planCache keeps its plans for good, or else until the next collection.
type planCache[E any] struct {
	keep bool
	kept planList[E]
	lent atomic.Pointer[weak.Pointer[planList[E]]]
}

func (c *planCache[E]) get() *planList[E] {
	if c.keep {
		return &c.kept
	}
	if ref := c.lent.Load(); ref != nil {
		if list := ref.Value(); list != nil {
			return list
		}
	}
	list := new(planList[E])
	c.lent.Store(new(weak.Make(list)))
	return list
}
