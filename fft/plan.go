package fft

import "github.com/butterfly/butterfly/internal/backend"

// Plan transforms complex arrays of one shape, in place.
type Plan struct {
	n       int
	axes    axes
	workers int
}

// New returns the plan for n terms, or ErrLength unless 1 ≤ n ≤ MaxLen. It takes
// O(n) time and memory, or O(n log n) time for Bluestein's method.
func New(n int) (*Plan, error) { return NewWith(n) }

// NewWith is [New] with options. [WithBackend] and [WithWorkers] apply.
func NewWith(n int, opts ...Option) (*Plan, error) { return NewND([]int{n}, opts...) }

// NewND returns the plan that transforms along every axis of an array, which is
// stored with its last index running fastest. It returns ErrLength if an axis is
// shorter than 1, or if there are more than MaxLen terms. An empty shape has one
// term. [WithBackend] and [WithWorkers] apply.
func NewND(shape []int, opts ...Option) (*Plan, error) {
	n, err := count(shape)
	if err != nil {
		return nil, err
	}
	s := resolve(opts)
	return &Plan{n, newAxes(s.Backend, shape, 1), s.Workers}, nil
}

// Len returns the number of terms in one array.
func (p *Plan) Len() int {
	mustBeMade(p.n, "Plan", "New")
	return p.n
}

// Forward replaces a by its transform, in natural order and unscaled. It panics
// unless a has Len terms.
func (p *Plan) Forward(a []complex128) {
	checkLen(len(a), p.Len())
	p.axes.transform(a, a, request{backend.Forward, 1, p.workers})
}

// Inverse undoes Forward, the factor of 1/Len included.
func (p *Plan) Inverse(a []complex128) {
	checkLen(len(a), p.Len())
	p.axes.transform(a, a, request{backend.Inverse, 1 / float64(p.Len()), p.workers})
}

// ForwardBatch runs Forward on each of the arrays that a holds one after the
// other, of which there may be none. It panics unless Len divides len(a).
// Short arrays are transformed together, so their last bits may differ from Forward's.
func (p *Plan) ForwardBatch(a []complex128) {
	batchSize(len(a), p.Len())
	p.axes.transform(a, a, request{backend.Forward, 1, p.workers})
}

// InverseBatch undoes ForwardBatch.
func (p *Plan) InverseBatch(a []complex128) {
	batchSize(len(a), p.Len())
	p.axes.transform(a, a, request{backend.Inverse, 1 / float64(p.Len()), p.workers})
}
