package ntt

import (
	"fmt"

	"github.com/butterfly/butterfly/internal/nttsched"
	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/product"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// Forward transforms a in place, in O(n log n) time: a[i] becomes A(w^rev(i)),
// or A(w^(2·rev(i)+1)) if the plan is negacyclic, where rev reverses the bits
// of an index. It panics unless a has n terms.
func (p *Plan[T]) Forward(a []T) { p.ForwardTo(a, a) }

// Inverse undoes [Plan.Forward], the division by n included.
func (p *Plan[T]) Inverse(a []T) { p.InverseTo(a, a) }

// ForwardTo is [Plan.Forward] from src into dst, which may overlap.
func (p *Plan[T]) ForwardTo(dst, src []T) { p.single(dst, src, forward) }

// InverseTo is [Plan.Inverse] from src into dst, which may overlap.
func (p *Plan[T]) InverseTo(dst, src []T) { p.single(dst, src, inverse) }

// ForwardBatch calls [Plan.Forward] on each of the slices, which must not
// overlap, and shares them among the goroutines that [WithWorkers] allows. If a
// length is wrong, it panics before changing any.
func (p *Plan[T]) ForwardBatch(batch [][]T) { p.batch(batch, forward) }

// InverseBatch is [Plan.ForwardBatch] for [Plan.Inverse].
func (p *Plan[T]) InverseBatch(batch [][]T) { p.batch(batch, inverse) }

type direction bool

const forward, inverse direction = true, false

func (p *Plan[T]) check(a []T) {
	if len(a) != p.n {
		panic(fmt.Sprintf("ntt: a plan of length %d was given %d values", p.n, len(a)))
	}
}

func (p *Plan[T]) single(dst, src []T, d direction) {
	p.check(dst)
	p.check(src)
	if overlap.Shifted(dst, src) {
		spare := scratch.Clone(src)
		defer spare.Release()
		src = spare.Data
	}
	p.run(dst, src, d, product.Goroutines[T](p.workers, p.n))
}

func (p *Plan[T]) batch(batch [][]T, d direction) {
	for _, a := range batch {
		p.check(a)
	}
	goroutines := product.Goroutines[T](p.workers, min(len(batch), MaxLen/p.n)*p.n)
	if goroutines > 1 && len(batch) >= goroutines {
		workers.Ranges(goroutines, len(batch), 1, func(lo, hi int) {
			for _, a := range batch[lo:hi] {
				p.run(a, a, d, 1)
			}
		})
		return
	}
	for _, a := range batch {
		p.single(a, a, d)
	}
}

func (p *Plan[T]) run(dst, src []T, d direction, goroutines int) {
	if p.n < 2*p.tree.Kernels.Lanes {
		copy(dst, src)
		p.runShort(dst, p.node, d)
		if d == inverse {
			p.tree.Scale(dst, dst, p.scale)
		}
		return
	}
	job := nttsched.Job[T]{Tree: p.tree, Node: p.node, Size: p.n}
	if d == forward {
		job.Down[0], job.Inputs[0] = dst, nttsched.Input[T]{Terms: src, Reading: nttsched.Reduced}
		job.Bottom = nttsched.ForwardLanes
	} else {
		job.Bottom, job.X = nttsched.InverseLanes, src
		job.Up, job.Output = dst, nttsched.Output[T]{Terms: dst, Factor: p.scale}
	}
	job.Run(goroutines)
}

// runShort transforms a node that is too short for any kernel.
func (p *Plan[T]) runShort(a []T, node int, d direction) {
	half, m := len(a)/2, &p.tree.Modulus
	if half == 0 {
		return
	}
	if d == forward {
		w := p.tree.Constant(2 * node)
		for i, x := range a[:half] {
			y := m.Mul(a[half+i], w)
			a[i], a[half+i] = m.Add(x, y), m.Sub(x, y)
		}
	}
	p.runShort(a[:half], 2*node, d)
	p.runShort(a[half:], 2*node+1, d)
	if d == inverse {
		w := p.tree.InverseConstant(2 * node)
		for i, x := range a[:half] {
			a[i], a[half+i] = m.Add(x, a[half+i]), m.Mul(m.Sub(x, a[half+i]), w)
		}
	}
}
