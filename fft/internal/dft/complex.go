package dft

import (
	"slices"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/fftsched"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/intmath"
)

// Spec says which transform to plan.
type Spec struct {
	Backend *backend.Set
	// Shape has lengths from 1, and Axes lists some of its indices, each once. A
	// real transform halves the last of those.
	Shape, Axes []int
	// Unscaled leaves the division by the length out of the inverse.
	Unscaled bool
}

func (s Spec) scale() float64 {
	if s.Unscaled {
		return 1
	}
	n := 1
	for _, axis := range s.Axes {
		n *= s.Shape[axis]
	}
	return 1 / float64(n)
}

func product(shape []int) int {
	n := 1
	for _, length := range shape {
		n *= length
	}
	return n
}

// Complex transforms complex arrays of one shape. It is immutable.
type Complex[F floats.Real] struct {
	// Direct is a short cut for one array.
	Direct [backend.Directions]Direct[F]
	// Bytes is about how much memory the tables take.
	Bytes int
	// stages go outwards.
	stages []stage[F]
	// only, unless nil, is all that one array needs.
	only axis[F]
}

// A stage cuts an array into blocks, and takes each along some axes. It has either
// one axis, or several whose block stays in the cache.
type stage[F floats.Real] struct {
	// An array has so many blocks of a size.
	blocks, size int
	steps        []step[F]
}

// A step is an axis, and how many of its matrices make a block.
type step[F floats.Real] struct {
	axis[F]
	matrices int
}

// NewComplex returns the plan for a spec.
func NewComplex[F floats.Real](s Spec) *Complex[F] {
	p := newPlanner[F](s.Backend)
	c := p.newComplex(s.Shape, s.Axes, s.scale())
	c.Bytes = p.bytes
	return c
}

func (p *planner[F]) newComplex(shape, axes []int, scale float64) *Complex[F] {
	const cached = 1 << 18 // bytes
	c, terms, size := new(Complex[F]), product(shape), 1
	for i, n := range slices.Backward(shape) {
		if size *= n; n == 1 || !slices.Contains(axes, i) {
			continue
		}
		if len(c.stages) == 0 || sizeOf[F](1) > cached/size {
			c.stages = append(c.stages, stage[F]{size: size})
		}
		s, x := &c.stages[len(c.stages)-1], p.newAxis(n, size/n, scale)
		for j := range s.steps {
			s.steps[j].matrices *= size / s.size
		}
		s.blocks, s.size, s.steps, scale = terms/size, size, append(s.steps, step[F]{x, 1}), 1
		if n == terms {
			c.only = alone(x)
			if line, ok := c.only.(*short[F]); ok {
				c.Direct = line.direct()
			}
		}
	}
	return c
}

// Transform works on so many arrays, with a limit as workers.Count takes it.
// Unless no axis is longer than 1, src may be other memory than dst.
func (c *Complex[F]) Transform(dst, src []number[F], arrays int, d direction, limit int) {
	if arrays == 1 && c.only != nil {
		c.only.transform(dst, src, 1, request{d, limit})
		return
	}
	for i := range c.stages {
		s := &c.stages[i]
		if blocks := arrays * s.blocks; blocks == 1 || blocks*s.size <= taskNumbers {
			s.transform(dst, src, blocks, request{d, limit})
		} else {
			share, goroutines, within := divide(limit, blocks, s.size)
			fftsched.Run(goroutines, share.count, blockTasks[F]{s, dst, src, share, request{d, within}})
		}
		src = dst
	}
}

func (s *stage[F]) transform(dst, src []number[F], blocks int, r request) {
	for i := range s.steps {
		s.steps[i].transform(dst, src, blocks*s.steps[i].matrices, r)
		src = dst
	}
}

// taskNumbers is about how many numbers a task covers.
const taskNumbers = 1 << 11

// divide cuts so many blocks of a size into tasks, which do not depend on the
// limit, and shares those as fftsched.Divide does.
func divide(limit, blocks, size int) (tasks strips, goroutines, within int) {
	tasks = strips{blocks, intmath.CeilPow2(taskNumbers/size + 1), 0}
	tasks.count = max(blocks>>intmath.Log2(tasks.width), 1)
	goroutines, within = fftsched.Divide(limit, tasks.count, tasks.width*size)
	return tasks, goroutines, within
}

type blockTasks[F floats.Real] struct {
	*stage[F]
	dst, src []number[F]
	tasks    strips
	r        request
}

// Do transforms the blocks of one task.
func (t blockTasks[F]) Do(task int) {
	first, blocks := t.tasks.at(task)
	t.transform(t.dst[first*t.size:], t.src[first*t.size:], blocks, t.r)
}
