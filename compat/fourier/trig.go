package fourier

import "github.com/butterfly/butterfly/fft"

// DCT is the cosine transform of kind 1, as [fft.NewDCT] defines it, of n terms.
type DCT struct {
	n    int
	plan *fft.TrigPlan
}

// NewDCT returns the transform of n terms. It panics unless n ≥ 2.
func NewDCT(n int) *DCT {
	t := new(DCT)
	t.Reset(n)
	return t
}

// Reset makes t what NewDCT(n) returns.
func (t *DCT) Reset(n int) {
	if n < 2 {
		panic("fourier: n less than 2")
	}
	*t = DCT{n, must(fft.NewDCT(1, n))}
}

// Len returns n.
func (t *DCT) Len() int { return t.n }

// Transform sets dst, which may be src, to the transform of src and returns it.
// Doing that twice multiplies by 2·(n-1).
func (t *DCT) Transform(dst, src []float64) []float64 {
	if dst = load(dst, src, t.n, sequence); t.n > 0 {
		t.plan.Forward(dst)
	}
	return dst
}

// DST is the sine transform of kind 1, as [fft.NewDST] defines it, of n terms.
type DST struct {
	// steps is n+1. As in gonum, the zero DST has the length -1, which no input has.
	steps int
	plan  *fft.TrigPlan
}

// NewDST returns the transform of n terms, which may be none. It panics if n < -1.
func NewDST(n int) *DST {
	t := new(DST)
	t.Reset(n)
	return t
}

// Reset makes t what NewDST(n) returns.
func (t *DST) Reset(n int) {
	var plan *fft.TrigPlan
	if n != 0 && n != -1 {
		plan = must(fft.NewDST(1, n))
	}
	*t = DST{n + 1, plan}
}

// Len returns n.
func (t *DST) Len() int { return t.steps - 1 }

// Transform sets dst, which may be src, to the transform of src and returns it.
// Doing that twice multiplies by 2·(n+1).
func (t *DST) Transform(dst, src []float64) []float64 {
	if dst = load(dst, src, t.Len(), sequence); len(dst) > 0 {
		t.plan.Forward(dst)
	}
	return dst
}

// QuarterWaveFFT has the cosine and sine transforms of n terms whose waves have odd
// wave numbers. Each method sets dst, which may be its input, and returns it.
type QuarterWaveFFT struct {
	n        int
	cos, sin *fft.TrigPlan
}

// NewQuarterWaveFFT returns the transforms of n terms. It panics unless n ≥ 1.
func NewQuarterWaveFFT(n int) *QuarterWaveFFT {
	t := new(QuarterWaveFFT)
	t.Reset(n)
	return t
}

// Reset makes t what NewQuarterWaveFFT(n) returns.
func (t *QuarterWaveFFT) Reset(n int) {
	*t = QuarterWaveFFT{n, must(fft.NewDCT(3, n, unscaled...)), must(fft.NewDST(3, n, unscaled...))}
}

// Len returns n.
func (t *QuarterWaveFFT) Len() int { return t.n }

// CosCoefficients is the cosine transform of kind 3, as [fft.NewDCT] defines it.
func (t *QuarterWaveFFT) CosCoefficients(dst, seq []float64) []float64 {
	return t.analyse(t.cos, dst, seq)
}

// CosSequence gives 4·n times the terms whose CosCoefficients are coeff.
func (t *QuarterWaveFFT) CosSequence(dst, coeff []float64) []float64 {
	return t.synthesise(t.cos, dst, coeff)
}

// SinCoefficients is the sine transform of kind 3, as [fft.NewDST] defines it.
func (t *QuarterWaveFFT) SinCoefficients(dst, seq []float64) []float64 {
	return t.analyse(t.sin, dst, seq)
}

// SinSequence gives 4·n times the terms whose SinCoefficients are coeff.
func (t *QuarterWaveFFT) SinSequence(dst, coeff []float64) []float64 {
	return t.synthesise(t.sin, dst, coeff)
}

func (t *QuarterWaveFFT) analyse(plan *fft.TrigPlan, dst, seq []float64) []float64 {
	if dst = load(dst, seq, t.n, sequence); t.n > 0 {
		plan.Forward(dst)
	}
	return dst
}

func (t *QuarterWaveFFT) synthesise(plan *fft.TrigPlan, dst, coeff []float64) []float64 {
	if dst = load(dst, coeff, t.n, coefficients); t.n > 0 {
		plan.Inverse(dst)
	}
	for j := range dst {
		dst[j] *= 2
	}
	return dst
}
