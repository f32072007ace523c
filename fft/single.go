package fft

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/floats"
)

// Plan32 is [Plan] in single precision. Its twiddles are rounded from double
// precision, and the relative RMS error of a transform is below 1e-6.
type Plan32 struct{ plan complexPlan[float32] }

// New32 is [New] in single precision. [WithBackend] and [WithWorkers] apply.
func New32(n int, opts ...Option) (*Plan32, error) { return NewND32([]int{n}, opts...) }

// NewND32 is [NewND] in single precision. [WithAxes], [WithBackend] and
// [WithWorkers] apply.
func NewND32(shape []int, opts ...Option) (*Plan32, error) {
	plan, err := newComplexPlan(&complexPlans32, shape, opts)
	if err != nil {
		return nil, err
	}
	return &Plan32{plan}, nil
}

// Len is [Plan.Len].
func (p *Plan32) Len() int { return p.plan.len() }

// Forward is [Plan.Forward].
func (p *Plan32) Forward(a []complex64) { p.plan.one(floats.View[float32](a), backend.Forward) }

// Inverse is [Plan.Inverse].
func (p *Plan32) Inverse(a []complex64) { p.plan.one(floats.View[float32](a), backend.Inverse) }

// ForwardBatch is [Plan.ForwardBatch].
func (p *Plan32) ForwardBatch(a []complex64) {
	p.plan.batch(floats.Numbers[float32](a), backend.Forward)
}

// InverseBatch is [Plan.InverseBatch].
func (p *Plan32) InverseBatch(a []complex64) {
	p.plan.batch(floats.Numbers[float32](a), backend.Inverse)
}

// RealPlan32 is [RealPlan] in single precision, with the accuracy of a [Plan32].
type RealPlan32 struct{ plan realPlan[float32] }

// NewReal32 is [NewReal] in single precision. [WithBackend] and [WithWorkers] apply.
func NewReal32(n int, opts ...Option) (*RealPlan32, error) { return NewRealND32([]int{n}, opts...) }

// NewRealND32 is [NewRealND] in single precision. [WithAxes], [WithBackend] and
// [WithWorkers] apply.
func NewRealND32(shape []int, opts ...Option) (*RealPlan32, error) {
	plan, err := newRealPlan(&realPlans32, shape, opts)
	if err != nil {
		return nil, err
	}
	return &RealPlan32{plan}, nil
}

// Len is [RealPlan.Len].
func (p *RealPlan32) Len() int { return p.plan.len() }

// SpectrumLen is [RealPlan.SpectrumLen].
func (p *RealPlan32) SpectrumLen() int { return p.plan.spectrumLen() }

// Forward is [RealPlan.Forward].
func (p *RealPlan32) Forward(dst []complex64, src []float32) {
	p.plan.one(src, floats.View[float32](dst), backend.Forward)
}

// Inverse is [RealPlan.Inverse].
func (p *RealPlan32) Inverse(dst []float32, src []complex64) {
	p.plan.one(dst, floats.View[float32](src), backend.Inverse)
}

// ForwardBatch is [RealPlan.ForwardBatch].
func (p *RealPlan32) ForwardBatch(dst []complex64, src []float32) {
	p.plan.batch(src, floats.Numbers[float32](dst), backend.Forward)
}

// InverseBatch is [RealPlan.InverseBatch].
func (p *RealPlan32) InverseBatch(dst []float32, src []complex64) {
	p.plan.batch(dst, floats.Numbers[float32](src), backend.Inverse)
}
