package fourier

import "github.com/butterfly/butterfly/fft"

// FFT is the Fourier transform of n real terms, whose spectrum has n/2+1.
type FFT struct {
	n    int
	plan *fft.RealPlan
}

// NewFFT returns the transform of n terms. It panics unless n ≥ 1.
func NewFFT(n int) *FFT {
	t := new(FFT)
	t.Reset(n)
	return t
}

// Reset makes t what NewFFT(n) returns.
func (t *FFT) Reset(n int) { *t = FFT{n, must(fft.NewReal(n, unscaled...))} }

// Len returns n.
func (t *FFT) Len() int { return t.n }

// Coefficients sets dst[k] to Σ seq[j]·exp(-2πi·jk/n), and returns it.
func (t *FFT) Coefficients(dst []complex128, seq []float64) []complex128 {
	sequence.check(len(seq), t.n)
	dst = room(dst, t.n/2+1)
	t.made().Forward(dst, seq)
	return dst
}

// Sequence sets dst to n times the terms whose Coefficients are coeff, and returns it.
func (t *FFT) Sequence(dst []float64, coeff []complex128) []float64 {
	coefficients.check(len(coeff), t.n/2+1)
	dst = room(dst, t.n)
	t.made().Inverse(dst, coeff)
	return dst
}

func (t *FFT) made() *fft.RealPlan {
	if t.plan == nil {
		panic("fourier: the zero FFT has no length; call Reset, or get one from NewFFT")
	}
	return t.plan
}

// Freq returns i/n, the cycles for each sample of coefficient i. It panics unless 0 ≤ i < n.
func (t *FFT) Freq(i int) float64 {
	checkIndex(i, t.n)
	return cycles(i, t.n)
}

// cycles rounds twice, and so has the same bits as in gonum.
func cycles(i, n int) float64 { return float64(i) * (1 / float64(n)) }

// CmplxFFT is the Fourier transform of n complex terms. Its dst may be its input.
type CmplxFFT struct {
	n    int
	plan *fft.Plan
}

// NewCmplxFFT returns the transform of n terms. It panics unless n ≥ 1.
func NewCmplxFFT(n int) *CmplxFFT {
	t := new(CmplxFFT)
	t.Reset(n)
	return t
}

// Reset makes t what NewCmplxFFT(n) returns.
func (t *CmplxFFT) Reset(n int) { *t = CmplxFFT{n, must(fft.NewWith(n, unscaled...))} }

// Len returns n.
func (t *CmplxFFT) Len() int { return t.n }

// Coefficients sets dst[k] to Σ seq[j]·exp(-2πi·jk/n), and returns it.
func (t *CmplxFFT) Coefficients(dst, seq []complex128) []complex128 {
	if dst = load(dst, seq, t.n, sequence); t.n > 0 {
		t.plan.Forward(dst)
	}
	return dst
}

// Sequence sets dst to n times the terms whose Coefficients are coeff, and returns it.
func (t *CmplxFFT) Sequence(dst, coeff []complex128) []complex128 {
	if dst = load(dst, coeff, t.n, coefficients); t.n > 0 {
		t.plan.Inverse(dst)
	}
	return dst
}

// Freq returns the cycles for each sample of coefficient i, in [-½, ½). It panics
// unless 0 ≤ i < n.
func (t *CmplxFFT) Freq(i int) float64 {
	checkIndex(i, t.n)
	if i > (t.n-1)/2 {
		i -= t.n
	}
	return cycles(i, t.n)
}

// ShiftIdx returns the index of the coefficient that comes at place i by ascending
// frequency. It panics unless 0 ≤ i < n.
func (t *CmplxFFT) ShiftIdx(i int) int {
	checkIndex(i, t.n)
	return (i + t.n - t.n/2) % t.n
}

// UnshiftIdx undoes ShiftIdx, and panics as it does.
func (t *CmplxFFT) UnshiftIdx(i int) int {
	checkIndex(i, t.n)
	return (i + t.n/2) % t.n
}
