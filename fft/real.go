package fft

import (
	"fmt"

	"github.com/butterfly/butterfly/fft/internal/dft"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/overlap"
)

// RealPlan transforms real arrays of one shape. Their spectra have conjugate
// symmetry, so as in NumPy's rfft and rfftn only the first n/2+1 terms are kept
// along the last axis, of length n. The methods of the zero RealPlan panic.
type RealPlan struct{ plan realPlan[float64] }

// NewReal is New for real data. [WithBackend] and [WithWorkers] apply.
func NewReal(n int, opts ...Option) (*RealPlan, error) { return NewRealND([]int{n}, opts...) }

// NewRealND is NewND for real data. [WithAxes], [WithBackend] and [WithWorkers] apply.
func NewRealND(shape []int, opts ...Option) (*RealPlan, error) {
	plan, err := newRealPlan(&realPlans, shape, opts)
	if err != nil {
		return nil, err
	}
	return &RealPlan{plan}, nil
}

// Len returns the number of real terms in one array.
func (p *RealPlan) Len() int { return p.plan.len() }

// SpectrumLen returns the number of complex terms in its transform.
func (p *RealPlan) SpectrumLen() int { return p.plan.spectrumLen() }

// Forward sets dst to the transform of src, unscaled. It panics unless src has
// Len terms and dst has SpectrumLen.
func (p *RealPlan) Forward(dst []complex128, src []float64) {
	p.plan.one(src, floats.View[float64](dst), backend.Forward)
}

// Inverse undoes Forward, the division by the transformed lengths included, and
// leaves src as it is. Like NumPy, it ignores the imaginary parts that the
// symmetry makes zero.
func (p *RealPlan) Inverse(dst []float64, src []complex128) {
	p.plan.one(dst, floats.View[float64](src), backend.Inverse)
}

// ForwardBatch runs Forward on each of the arrays that src holds one after the
// other, of which there may be none. It panics unless Len divides len(src) and
// dst holds as many spectra.
func (p *RealPlan) ForwardBatch(dst []complex128, src []float64) {
	p.plan.batch(src, floats.Numbers[float64](dst), backend.Forward)
}

// InverseBatch undoes ForwardBatch.
func (p *RealPlan) InverseBatch(dst []float64, src []complex128) {
	p.plan.batch(dst, floats.Numbers[float64](src), backend.Inverse)
}

var (
	realPlans   cache[dft.Real[float64]]
	realPlans32 cache[dft.Real[float32]]
)

// A realPlan is a RealPlan of either precision.
type realPlan[F floats.Real] struct {
	engine     *dft.Real[F]
	n, workers int
}

func newRealPlan[F floats.Real](c *cache[dft.Real[F]], shape []int, opts []Option) (p realPlan[F], err error) {
	if p.n, err = count(shape); err != nil {
		return p, err
	}
	s := resolve(opts)
	if s.Axes != nil && len(*s.Axes) == 0 {
		return p, fmt.Errorf("%w: none is listed; a real transform needs one to halve", ErrAxes)
	}
	p.workers = s.Workers
	p.engine, err = c.get(shape, &s, buildReal[F])
	return p, err
}

func buildReal[F floats.Real](s dft.Spec) (*dft.Real[F], int) {
	if len(s.Shape) == 0 {
		s.Shape, s.Axes = []int{1}, []int{0}
	}
	engine := dft.NewReal[F](s)
	return engine, engine.Bytes
}

func (p *realPlan[F]) len() int {
	if p.n == 0 {
		mustBeMade(p.n, "RealPlan"+suffix[F](), "NewReal"+suffix[F]())
	}
	return p.n
}

func (p *realPlan[F]) spectrumLen() int {
	p.len()
	return p.engine.SpectrumLen
}

// one takes an array, and the parts of its spectrum.
func (p *realPlan[F]) one(reals, spectrum []F, d backend.Direction) {
	if len(reals) != p.n || p.n == 0 || len(spectrum) != 2*p.engine.SpectrumLen {
		checkLen(len(reals), p.len())
		checkLen(len(spectrum)/2, p.engine.SpectrumLen)
	}
	switch direct := &p.engine.Direct[d]; {
	case direct.Kernel == nil || overlap.Any(reals, spectrum):
		p.engine.Transform(reals, floats.Numbers[F](spectrum), 1, d, p.workers)
	case d == backend.Forward:
		direct.Kernel(spectrum, reals, &direct.Twiddles, 1)
	default:
		direct.Kernel(reals, spectrum, &direct.Twiddles, 1)
	}
}

func (p *realPlan[F]) batch(reals []F, spectra []backend.Complex[F], d backend.Direction) {
	arrays := batchSize(len(reals), p.len())
	if checkLen(len(spectra), arrays*p.engine.SpectrumLen); arrays > 0 {
		p.engine.Transform(reals, spectra, arrays, d, p.workers)
	}
}
