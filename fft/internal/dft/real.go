package dft

import (
	"slices"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/fftsched"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/scratch"
)

// Real transforms real arrays of one shape, and keeps the first n/2+1 terms along
// one axis of length n. It is immutable.
type Real[F floats.Real] struct {
	// Direct is a short cut for one array that does not overlap its spectrum.
	Direct [backend.Directions]Direct[F]
	// SpectrumLen counts the terms of a spectrum, and Bytes is about how much memory
	// the tables take.
	SpectrumLen, Bytes int
	// An array is so many matrices for the halved axis, of a size and with spectra
	// of another.
	matrices, size, kept int
	halved               realAxis[F]
	others               *Complex[F]
}

// A realAxis is an axis between real matrices and their spectra, which do not
// overlap. It leaves its source as it is.
type realAxis[F floats.Real] interface {
	transformReals(reals []F, spectra []number[F], matrices int, r request)
}

// NewReal returns the plan for a spec with at least one axis.
func NewReal[F floats.Real](s Spec) *Real[F] {
	p := newPlanner[F](s.Backend)
	r := p.newReal(s.Shape, s.Axes, s.scale())
	r.Bytes = p.bytes
	return r
}

func (p *planner[F]) newReal(shape, axes []int, scale float64) *Real[F] {
	if r := p.newThin(shape, axes, scale); r != nil {
		return r
	}
	last := axes[len(axes)-1]
	n, inner, halved := shape[last], product(shape[last+1:]), slices.Clone(shape)
	halved[last] = n/2 + 1
	r := &Real[F]{SpectrumLen: product(halved), matrices: product(shape[:last]), size: n * inner, kept: halved[last] * inner}
	scales := [2]float64{scale, 1}
	if n == 1 {
		scales = [2]float64{1, scale}
	}
	r.halved, r.others = p.newRealLine(n, scales[0]), p.newComplex(halved, axes[:len(axes)-1], scales[1])
	if inner > 1 {
		r.halved = p.newRealColumns(r.halved, n, inner)
	} else if r.matrices == 1 {
		switch line := r.halved.(type) {
		case *short[F]:
			r.Direct = line.direct()
		case *denseIfFew[F]:
			r.Direct = line.dense.direct()
		}
	}
	return r
}

// Transform works on so many arrays, with a limit as workers.Count takes it. It
// leaves its source as it is, unless the two overlap.
func (p *Real[F]) Transform(reals []F, spectra []number[F], arrays int, d direction, limit int) {
	switch {
	case arrays*p.matrices == 1 && len(p.others.stages) == 0 && !overlap.Any(reals, floats.Reals(spectra)):
		p.halved.transformReals(reals, spectra, 1, request{d, limit})
	case d == backend.Forward:
		p.forward(spectra, reals, arrays, limit)
	default:
		p.inverse(reals, spectra, arrays, limit)
	}
}

func (p *Real[F]) forward(dst []number[F], src []F, arrays, limit int) {
	var clone scratch.Buffer[F]
	if overlap.Any(floats.Reals(dst), src) {
		clone = scratch.Clone(src)
		src = clone.Data
	}
	p.halve(src, dst, arrays, request{backend.Forward, limit})
	clone.Release()
	p.others.Transform(dst, dst, arrays, backend.Forward, limit)
}

func (p *Real[F]) inverse(dst []F, src []number[F], arrays, limit int) {
	var loan scratch.Buffer[F]
	spectra := src
	switch {
	case len(p.others.stages) > 0:
		spectra, loan = floats.Borrow[F](len(src))
		p.others.Transform(spectra, src, arrays, backend.Inverse, limit)
	case overlap.Any(dst, floats.Reals(src)):
		loan = scratch.Clone(floats.Reals(src))
		spectra = floats.Numbers[F](loan.Data)
	}
	p.halve(dst, spectra, arrays, request{backend.Inverse, limit})
	loan.Release()
}

// halve goes along the halved axis, either way.
func (p *Real[F]) halve(reals []F, spectra []number[F], arrays int, r request) {
	if matrices := arrays * p.matrices; matrices == 1 || len(spectra) <= taskNumbers {
		p.halved.transformReals(reals, spectra, matrices, r)
		return
	}
	tasks, goroutines, within := divide(r.limit, arrays*p.matrices, p.kept)
	fftsched.Run(goroutines, tasks.count, realTasks[F]{p, reals, spectra, tasks, request{r.direction, within}})
}

type realTasks[F floats.Real] struct {
	*Real[F]
	reals   []F
	spectra []number[F]
	tasks   strips
	r       request
}

// Do transforms the matrices of one task.
func (t realTasks[F]) Do(task int) {
	first, matrices := t.tasks.at(task)
	t.halved.transformReals(t.reals[first*t.size:], t.spectra[first*t.kept:], matrices, t.r)
}
