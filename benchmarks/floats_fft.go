package benchmarks

import (
	"fmt"
	"strings"

	"gonum.org/v1/gonum/dsp/fourier"

	"github.com/butterfly/butterfly/fft"
)

// repeats returns how many transforms of a shape make one run. Short ones are
// repeated, so that a call through cgo does not count.
func repeats(shape []int) int {
	n := 1
	for _, length := range shape {
		n *= length
	}
	if n <= 1<<10 {
		return 1000
	}
	return 1
}

func repeated(name string, shape []int, transform func()) Contender {
	times := repeats(shape)
	return Contender{Name: name, Run: func() {
		for range times {
			transform()
		}
	}}
}

func fftName(kind string, shape []int) string {
	name := kind + ", " + strings.ReplaceAll(strings.Trim(fmt.Sprint(shape), "[]"), " ", " x ")
	if len(shape) == 1 && shape[0] > 1<<12 && shape[0]&(shape[0]-1) == 0 {
		name = kind + ", " + terms(shape[0])
	}
	if times := repeats(shape); times > 1 {
		name += fmt.Sprintf(", %d times", times)
	}
	return name
}

// complexFFT transforms zeros, because anything else would grow to infinity in
// place. No instruction that it uses is faster on zeros.
func complexFFT(name string, shape ...int) Contender {
	plan := must(fft.NewND(shape))
	a := make([]complex128, plan.Len())
	return repeated(name, shape, func() { plan.Forward(a) })
}

func realFFT(name string, shape ...int) Contender {
	plan := must(fft.NewRealND(shape))
	dst, src := make([]complex128, plan.SpectrumLen()), make([]float64, plan.Len())
	return repeated(name, shape, func() { plan.Forward(dst, src) })
}

func gonumFFT(n int, faster float64, transform func()) Contender {
	c := repeated("gonum", []int{n}, transform)
	c.Peer, c.Faster = true, faster
	return c
}

// fftCase holds FFTW's target against its transform in place, which is our work.
func fftCase(overGonum, withinFFTW float64, shape ...int) Case {
	return Case{fftName("complex", shape), func() []Contender {
		contenders := []Contender{complexFFT("fft", shape...)}
		if n := shape[0]; len(shape) == 1 {
			plan, a := fourier.NewCmplxFFT(n), make([]complex128, 2*n)
			contenders = append(contenders, gonumFFT(n, overGonum, func() { plan.Coefficients(a[:n], a[n:]) }))
		}
		contenders = withFFTW(contenders, Contender{Name: "FFTW in place", Within: withinFFTW}, func() func() { return fftw.complexFFT(shape, true) })
		return withFFTW(contenders, Contender{}, func() func() { return fftw.complexFFT(shape, false) })
	}}
}

// neighbourCase compares an awkward length with a smooth one.
func neighbourCase(n, smooth int, within float64) Case {
	return Case{fftName("complex", []int{n}), func() []Contender {
		own := complexFFT(fmt.Sprint("our ", smooth), smooth)
		own.Within = within
		return withFFTW([]Contender{complexFFT("fft", n), own}, Contender{}, func() func() { return fftw.complexFFT([]int{n}, false) })
	}}
}

func realFFTCase(overGonum float64, shape ...int) Case {
	return Case{fftName("real", shape), func() []Contender {
		contenders := []Contender{realFFT("fft", shape...), complexFFT("our complex", shape...)}
		contenders[1].Within = 1
		if n := shape[0]; len(shape) == 1 {
			plan, dst, src := fourier.NewFFT(n), make([]complex128, n/2+1), make([]float64, n)
			contenders = append(contenders, gonumFFT(n, overGonum, func() { plan.Coefficients(dst, src) }))
		}
		return withFFTW(contenders, Contender{}, func() func() { return fftw.realFFT(shape) })
	}}
}

func singleFFTCase(n int, overDouble float64) Case {
	return Case{fftName("complex64", []int{n}), func() []Contender {
		plan, a := must(fft.New32(n)), make([]complex64, n)
		contenders := []Contender{repeated("fft", []int{n}, func() { plan.Forward(a) }), complexFFT("our complex128", n)}
		contenders[1].Faster = overDouble
		return withFFTW(contenders, Contender{Within: 1}, func() func() { return fftw.singleFFT(n) })
	}}
}

// batchCase compares 1000 lines of n terms, real or not, with complex ones of another length.
func batchCase(isReal bool, n, rival int, within float64) Case {
	const lines = 1000
	batch := func(name string, n int) Contender {
		plan, a := must(fft.New(n)), make([]complex128, lines*n)
		return Contender{Name: name, Run: func() { plan.ForwardBatch(a) }}
	}
	return Case{fmt.Sprintf("%s, a batch of %d lines of %d", map[bool]string{false: "complex", true: "real"}[isReal], lines, n), func() []Contender {
		own, other := batch("fft", n), batch(fmt.Sprint("our complex ", rival), rival)
		if other.Within = within; isReal {
			plan, dst, src := must(fft.NewReal(n)), make([]complex128, lines*(n/2+1)), make([]float64, lines*n)
			own.Run = func() { plan.ForwardBatch(dst, src) }
		}
		return []Contender{own, other}
	}}
}

func fftCases() []Case {
	return []Case{
		fftCase(0, 1.5, 8), fftCase(0, 1.5, 16), fftCase(0, 1, 32), fftCase(37, 0, 64), fftCase(0, 0, 128), fftCase(33, 0, 256),
		fftCase(0, 0, 512), fftCase(37, 1.5, 1024), fftCase(23, 0, 4096), fftCase(10, 1.5, 1<<16), fftCase(0, 0, 1<<20),
		fftCase(0, 1, 100), fftCase(0, 1, 143), fftCase(0, 0, 1000), fftCase(0, 1, 2288), fftCase(0, 0, 44100),
		neighbourCase(1021, 1<<10, 8), neighbourCase(65521, 1<<16, 8), neighbourCase(64*1021, 1<<16, 4),
		fftCase(0, 1, 8, 8), fftCase(0, 1, 64, 64), fftCase(0, 0, 64, 64, 64), fftCase(0, 0, 512, 512),
		realFFTCase(0, 8), realFFTCase(0, 16), realFFTCase(0, 32), realFFTCase(17, 64), realFFTCase(0, 128), realFFTCase(20, 256),
		realFFTCase(0, 512), realFFTCase(29, 1024), realFFTCase(21, 4096), realFFTCase(0, 1<<16),
		realFFTCase(0, 100), realFFTCase(0, 1001), realFFTCase(0, 500, 500, 3), realFFTCase(0, 500000, 1),
		batchCase(true, 8, 8, 1), batchCase(false, 11, 12, 1.5), batchCase(false, 13, 12, 1.5),
		singleFFTCase(64, 0), singleFFTCase(256, 0), singleFFTCase(1024, 1.7), singleFFTCase(4096, 0), singleFFTCase(1<<16, 1.7),
		{"a plan for 1024 again", func() []Contender {
			return []Contender{{Name: "fft.New", Run: func() { must(fft.New(1024)) }}, {Name: "200 ns", Took: 200, Within: 1}}
		}},
	}
}

func init() {
	register(Suite{
		Order: 50, Name: "fft", Title: "Fourier transforms", Cases: fftCases(),
		Method: "Forward transforms to natural order, in double precision unless the row says `complex64`. " +
			"Our complex ones are in place, so each waits for the one before. FFTW has `FFTW_MEASURE` plans and works " +
			"out of place, as gonum does, unless its name says otherwise.",
	})
}
