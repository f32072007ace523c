package fft

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/fftsched"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/scratch"
)

// RealPlan transforms real arrays of one shape. Their spectra have conjugate
// symmetry, so as in NumPy's rfft and rfftn only the first n/2+1 terms are kept
// along the last axis, of length n.
type RealPlan struct {
	n, spectrum int
	last        *realLine
	others      axes
	workers     int
}

// NewReal is New for real data. [WithBackend] and [WithWorkers] apply.
func NewReal(n int, opts ...Option) (*RealPlan, error) { return NewRealND([]int{n}, opts...) }

// NewRealND is NewND for real data. [WithBackend] and [WithWorkers] apply.
func NewRealND(shape []int, opts ...Option) (*RealPlan, error) {
	n, err := count(shape)
	if err != nil {
		return nil, err
	}
	if len(shape) == 0 {
		shape = []int{1}
	}
	s, others, last := resolve(opts), shape[:len(shape)-1], shape[len(shape)-1]
	kept := last/2 + 1
	return &RealPlan{n, n / last * kept, newRealLine(s.Backend, last), newAxes(s.Backend, others, kept), s.Workers}, nil
}

// Len returns the number of real terms in one array.
func (p *RealPlan) Len() int {
	mustBeMade(p.n, "RealPlan", "NewReal")
	return p.n
}

// SpectrumLen returns the number of complex terms in its transform.
func (p *RealPlan) SpectrumLen() int {
	mustBeMade(p.n, "RealPlan", "NewReal")
	return p.spectrum
}

// Forward sets dst to the transform of src, unscaled. It panics unless src has
// Len terms and dst has SpectrumLen.
func (p *RealPlan) Forward(dst []complex128, src []float64) {
	checkLen(len(src), p.Len())
	p.ForwardBatch(dst, src)
}

// Inverse undoes Forward, the factor of 1/Len included, and leaves src as it is.
// Like NumPy, it ignores the imaginary parts that the symmetry makes zero.
func (p *RealPlan) Inverse(dst []float64, src []complex128) {
	checkLen(len(dst), p.Len())
	p.InverseBatch(dst, src)
}

// ForwardBatch runs Forward on each of the arrays that src holds one after the
// other, of which there may be none. It panics unless Len divides len(src) and
// dst holds as many spectra.
func (p *RealPlan) ForwardBatch(dst []complex128, src []float64) {
	checkLen(len(dst), batchSize(len(src), p.Len())*p.spectrum)
	if overlap.Any(floats.View[float64](dst), src) {
		clone := scratch.Clone(src)
		defer clone.Release()
		src = clone.Data
	}
	r := request{backend.Forward, 1, p.workers}
	p.transformRows(src, dst, r)
	p.others.transform(dst, dst, r)
}

// InverseBatch undoes ForwardBatch.
func (p *RealPlan) InverseBatch(dst []float64, src []complex128) {
	checkLen(len(src), batchSize(len(dst), p.Len())*p.spectrum)
	var rows scratch.Buffer[complex128]
	switch {
	case len(p.others) > 0:
		rows = scratch.GetHot[complex128](len(src))
		p.others.transform(rows.Data, src, request{backend.Inverse, 1, p.workers})
	case overlap.Any(dst, floats.View[float64](src)):
		rows = scratch.Clone(src)
	default:
		rows.Data = src
	}
	p.transformRows(dst, rows.Data, request{backend.Inverse, float64(p.last.n) / float64(p.n), p.workers})
	rows.Release()
}

func (p *RealPlan) transformRows(reals []float64, spectra []complex128, r request) {
	t, rows := rowTasks{p.last, reals, spectra, r}, len(reals)/p.last.n
	var goroutines int
	goroutines, t.r.limit = fftsched.Divide(r.limit, rows, p.last.n/2+1)
	fftsched.Run(goroutines, rows, t)
}

type rowTasks struct {
	*realLine
	reals   []float64
	spectra []complex128
	r       request
}

// Do transforms one row.
func (t rowTasks) Do(row int) {
	kept := t.n/2 + 1
	reals, spectrum := t.reals[row*t.n:][:t.n], t.spectra[row*kept:][:kept]
	if t.r.direction == backend.Forward {
		t.forward(spectrum, reals, t.r)
	} else {
		t.inverse(reals, spectrum, t.r)
	}
}
