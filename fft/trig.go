package fft

import (
	"errors"
	"fmt"
	"slices"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/options"
)

// ErrKind means that the kind of a cosine or sine transform is not 1, 2, 3 or 4.
// Match it with errors.Is.
var ErrKind = errors.New("bad kind of transform")

// Orthonormal makes a cosine or sine transform keep the Euclidean norm, as
// SciPy's norm="ortho" does. Other plans ignore it.
func Orthonormal() Option { return options.Orthonormal() }

// TrigPlan takes a discrete cosine or sine transform of real arrays of one
// shape, in place.
type TrigPlan struct {
	n int
	// axes lists the innermost first.
	axes []trigAxis
}

// NewDCT returns the plan for the cosine transform of n terms. As in SciPy, term
// k of the result is, for each kind,
//
//	1: 2·Σ x[j]·cos(π·j·k/(n-1)), with x[0] and x[n-1] halved
//	2: 2·Σ x[j]·cos(π·(j+½)·k/n)
//	3: 2·Σ x[j]·cos(π·j·(k+½)/n), with x[0] halved
//	4: 2·Σ x[j]·cos(π·(j+½)·(k+½)/n)
//
// "The DCT" is kind 2. Every length takes O(n log n) steps.
//
// [Orthonormal], [WithBackend] and [WithWorkers] apply. The errors are [ErrKind],
// and [ErrLength] unless 1 ≤ n ≤ MaxLen, or 2 ≤ n ≤ MaxLen/2+1 for kind 1.
func NewDCT(kind, n int, opts ...Option) (*TrigPlan, error) { return NewDCTND(kind, []int{n}, opts...) }

// NewDST is [NewDCT] for the sine transform, with the same options:
//
//	1: 2·Σ x[j]·sin(π·(j+1)·(k+1)/(n+1))
//	2: 2·Σ x[j]·sin(π·(j+½)·(k+1)/n)
//	3: 2·Σ x[j]·sin(π·(j+1)·(k+½)/n), with x[n-1] halved
//	4: 2·Σ x[j]·sin(π·(j+½)·(k+½)/n)
//
// Kind 1 needs 1 ≤ n < MaxLen/2.
func NewDST(kind, n int, opts ...Option) (*TrigPlan, error) { return NewDSTND(kind, []int{n}, opts...) }

// NewDCTND is [NewDCT] along every axis of an array, which is stored and limited
// as for [NewND]. [WithAxes], [Orthonormal], [WithBackend] and [WithWorkers]
// apply. It also returns [ErrAxes].
func NewDCTND(kind int, shape []int, opts ...Option) (*TrigPlan, error) {
	return newTrigPlan(wave{kind: kind}, shape, opts)
}

// NewDSTND is [NewDCTND] for the sine transform, with the same options.
func NewDSTND(kind int, shape []int, opts ...Option) (*TrigPlan, error) {
	return newTrigPlan(wave{kind: kind, sine: true}, shape, opts)
}

func newTrigPlan(w wave, shape []int, opts []Option) (*TrigPlan, error) {
	if w.kind < 1 || w.kind > 4 {
		return nil, fmt.Errorf("%w: %d; use 1, 2, 3 or 4", ErrKind, w.kind)
	}
	terms, err := count(shape)
	if err != nil {
		return nil, err
	}
	s := resolve(opts)
	chosen, err := appendAxes(nil, &s, len(shape))
	if err != nil {
		return nil, err
	}
	p, inner := &TrigPlan{n: terms}, 1
	for axis, n := range slices.Backward(shape) {
		if w.n = n; slices.Contains(chosen, axis) {
			if err := w.check(); err != nil {
				return nil, err
			}
			p.axes = append(p.axes, trigAxis{wave: w, inner: inner})
		}
		inner *= n
	}
	if err := p.prepare(&s); err != nil {
		return nil, err
	}
	return p, nil
}

// prepare builds the tables. An axis of one term only scales, so it leaves that to
// another if it can.
func (p *TrigPlan) prepare(s *options.Settings) error {
	factors := [backend.Directions]float64{1, 1}
	for i := len(p.axes) - 1; i >= 0 && len(p.axes) > 1; i-- {
		if p.axes[i].n == 1 {
			for d, weight := range weightsOf(p.axes[i].scaled(s), 1, 1) {
				factors[d] *= weight[0]
			}
			p.axes = slices.Delete(p.axes, i, i+1)
		}
	}
	for i := range p.axes {
		waves := p.axes[i].scaled(s)
		for d := range waves {
			waves[d].scale, factors[d] = waves[d].scale*factors[d], 1
		}
		if err := p.axes[i].prepare(s, waves); err != nil {
			return err
		}
	}
	return nil
}

// Len returns the number of terms in one array.
func (p *TrigPlan) Len() int {
	mustBeMade(p.n, "TrigPlan", "NewDCT or fft.NewDST")
	return p.n
}

// Forward replaces a by its transform. It panics unless a has Len terms.
func (p *TrigPlan) Forward(a []float64) {
	checkLen(len(a), p.Len())
	p.transform(a, backend.Forward)
}

// Inverse undoes Forward, the scale included.
func (p *TrigPlan) Inverse(a []float64) {
	checkLen(len(a), p.Len())
	p.transform(a, backend.Inverse)
}

// ForwardBatch runs Forward on each of the arrays that a holds one after the
// other, of which there may be none. It panics unless Len divides len(a).
// Short arrays are transformed together, so their last bits may differ from Forward's.
func (p *TrigPlan) ForwardBatch(a []float64) {
	batchSize(len(a), p.Len())
	p.transform(a, backend.Forward)
}

// InverseBatch undoes ForwardBatch.
func (p *TrigPlan) InverseBatch(a []float64) {
	batchSize(len(a), p.Len())
	p.transform(a, backend.Inverse)
}

func (p *TrigPlan) transform(a []float64, d backend.Direction) {
	for i := range p.axes {
		p.axes[i].transform(a, d)
	}
}
