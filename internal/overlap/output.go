package overlap

import (
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// Output takes the result of a function with rules for overlap to any dst. It is
// started once, by Apart or InPlace, and ended by Finish or Release.
type Output[E scratch.Element] struct {
	dst   []E
	spare scratch.Buffer[E]
}

// Apart returns where to write the terms of dst: dst itself, unless it overlaps
// a or b.
func (o *Output[E]) Apart(dst, a, b []E) []E {
	if o.dst = dst; Any(dst, a) || Any(dst, b) {
		return o.Defer()
	}
	return dst
}

// InPlace is Apart for a function whose output may be its input a itself.
func (o *Output[E]) InPlace(dst, a []E) []E {
	if o.dst = dst; Shifted(dst, a) {
		return o.Defer()
	}
	return dst
}

// Defer returns borrowed room for the terms, so that dst stays as it is until Finish.
func (o *Output[E]) Defer() []E {
	if o.spare.Data == nil {
		o.spare = scratch.Get[E](len(o.dst))
	}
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
	workers.Copy(o.dst, o.spare.Data)
	o.Release()
}

// Release drops the terms. After Defer, that leaves dst as it was.
func (o *Output[E]) Release() {
	o.spare.Release()
	o.spare = scratch.Buffer[E]{}
}
