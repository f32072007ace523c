package fft

import (
	"github.com/butterfly/butterfly/fft/internal/dft"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/floats"
)

// Plan transforms complex arrays of one shape, in place. The methods of the zero
// Plan panic.
type Plan struct{ plan complexPlan[float64] }

// New returns the plan for n terms, or ErrLength unless 1 ≤ n ≤ MaxLen. It takes
// O(n) time and memory, or O(n log n) time for Bluestein's method. Small plans
// are cached, so making one again costs next to nothing.
func New(n int) (*Plan, error) { return NewWith(n) }

// NewWith is [New] with options. [WithBackend] and [WithWorkers] apply.
func NewWith(n int, opts ...Option) (*Plan, error) { return NewND([]int{n}, opts...) }

// NewND returns the plan that transforms along every axis of an array, which is
// stored with its last index running fastest. It returns ErrLength if an axis is
// shorter than 1, or if there are more than MaxLen terms. An empty shape has one
// term. [WithAxes], [WithBackend] and [WithWorkers] apply.
func NewND(shape []int, opts ...Option) (*Plan, error) {
	plan, err := newComplexPlan(&complexPlans, shape, opts)
	if err != nil {
		return nil, err
	}
	return &Plan{plan}, nil
}

// Len returns the number of terms in one array.
func (p *Plan) Len() int { return p.plan.len() }

// Forward replaces a by its transform, in natural order and unscaled. It panics
// unless a has Len terms.
func (p *Plan) Forward(a []complex128) { p.plan.one(floats.View[float64](a), backend.Forward) }

// Inverse undoes Forward, the division by the transformed lengths included.
func (p *Plan) Inverse(a []complex128) { p.plan.one(floats.View[float64](a), backend.Inverse) }

// ForwardBatch runs Forward on each of the arrays that a holds one after the
// other, of which there may be none. It panics unless Len divides len(a).
// Short arrays are transformed together, so their last bits may differ from Forward's.
func (p *Plan) ForwardBatch(a []complex128) {
	p.plan.batch(floats.Numbers[float64](a), backend.Forward)
}

// InverseBatch undoes ForwardBatch.
func (p *Plan) InverseBatch(a []complex128) {
	p.plan.batch(floats.Numbers[float64](a), backend.Inverse)
}

var (
	complexPlans   cache[dft.Complex[float64]]
	complexPlans32 cache[dft.Complex[float32]]
)

// A complexPlan is a Plan of either precision.
type complexPlan[F floats.Real] struct {
	engine     *dft.Complex[F]
	n, workers int
}

func newComplexPlan[F floats.Real](c *cache[dft.Complex[F]], shape []int, opts []Option) (p complexPlan[F], err error) {
	if p.n, err = count(shape); err != nil {
		return p, err
	}
	s := resolve(opts)
	p.workers = s.Workers
	p.engine, err = c.get(shape, &s, buildComplex[F])
	return p, err
}

func buildComplex[F floats.Real](s dft.Spec) (*dft.Complex[F], int) {
	engine := dft.NewComplex[F](s)
	return engine, engine.Bytes
}

func (p *complexPlan[F]) len() int {
	if p.n == 0 {
		mustBeMade(p.n, "Plan"+suffix[F](), "New"+suffix[F]())
	}
	return p.n
}

// one takes the parts of an array.
func (p *complexPlan[F]) one(a []F, d backend.Direction) {
	if len(a) != 2*p.n || p.n == 0 {
		checkLen(len(a)/2, p.len())
	}
	if direct := &p.engine.Direct[d]; direct.Kernel != nil {
		direct.Kernel(a, a, &direct.Twiddles, 1)
	} else {
		p.engine.Transform(floats.Numbers[F](a), floats.Numbers[F](a), 1, d, p.workers)
	}
}

func (p *complexPlan[F]) batch(a []backend.Complex[F], d backend.Direction) {
	if arrays := batchSize(len(a), p.len()); arrays > 0 {
		p.engine.Transform(a, a, arrays, d, p.workers)
	}
}
