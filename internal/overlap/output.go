package overlap

import (
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// Output takes the result of a function that allows no overlap to any dst. It
// is started once, by Apart or Divert, and ended by Finish or Release.
type Output[E scratch.Element] struct {
	dst   []E
	from  int
	spare scratch.Buffer[E]
}

// Apart returns where to write the terms of dst: dst itself, unless it overlaps
// a or b.
func (o *Output[E]) Apart(dst, a, b []E) []E {
	if Any(dst, a) || Any(dst, b) {
		return o.Divert(dst, 0, len(dst))
	}
	o.dst = dst
	return dst
}

// Divert returns borrowed room for n terms, and dst is to get those from a first one.
func (o *Output[E]) Divert(dst []E, from, n int) []E {
	o.dst, o.from, o.spare = dst, from, scratch.Get[E](n)
	return o.spare.Data
}

// Finish returns dst, with the terms in it.
func (o *Output[E]) Finish() []E {
	if o.spare.Data != nil {
		o.deliver() // apart, so that the usual case is inlined
	}
	return o.dst
}

func (o *Output[E]) deliver() {
	workers.Copy(o.dst, o.spare.Data[o.from:])
	o.Release()
}

// Release drops the terms. After Divert, that leaves dst as it was.
func (o *Output[E]) Release() { o.spare.Release() }
