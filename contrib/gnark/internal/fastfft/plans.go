package fastfft

import (
	"sync"
	"sync/atomic"
	"weak"
)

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
	plan *plan[E]
	next *planEntry[E]
}

func (l *planList[E]) find(v variant) (p *plan[E], found bool) {
	for e := l.entries.Load(); e != nil; e = e.next {
		if e.variant == v {
			return e.plan, true
		}
	}
	return nil, false
}

// add calls build only for the first variant on each coset.
func (l *planList[E]) add(v variant, build func() *plan[E]) *plan[E] {
	l.adding.Lock()
	defer l.adding.Unlock()
	if p, found := l.find(v); found {
		return p
	}
	sibling := l.entries.Load()
	for sibling != nil && sibling.coset != v.coset {
		sibling = sibling.next
	}
	var p *plan[E]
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
