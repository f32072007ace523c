package benchmarks

import (
	"cmp"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/testkit"
)

// A floatPeer prepares the floating-point workloads.
type floatPeer struct {
	complexFFT  func(shape []int, inPlace bool) (run func())
	singleFFT   func(n int) (run func())
	realFFT     func(shape []int) (run func())
	convolution func(n int) (run func())
}

// fftw is set in builds with the tag "native".
var fftw *floatPeer

// withFFTW appends FFTW, if it is there, with the target that a contender holds.
func withFFTW(contenders []Contender, target Contender, prepare func() (run func())) []Contender {
	if fftw == nil {
		return contenders
	}
	target.Name, target.Peer, target.Run = cmp.Or(target.Name, "FFTW"), true, prepare()
	return append(contenders, target)
}

func floatProduct(name string, n int, opts ...conv.Option) Contender {
	r := testkit.Rand(1)
	a, b, dst := testkit.Floats[float64](r, n), testkit.Floats[float64](r, n), make([]float64, 2*n)
	return Contender{Name: name, Run: func() { must(conv.Float64(dst, a, b, opts...)) }}
}

func floatProductCase(n int, suffix string, b dispatch.Backend, faster float64) Case {
	return Case{terms(n) + suffix, func() []Contender {
		own := floatProduct("conv.Float64", n, conv.WithWorkers(1), conv.WithBackend(b))
		return withFFTW([]Contender{own}, Contender{Faster: faster}, func() func() { return fftw.convolution(n) })
	}}
}

func floatProductCases() []Case {
	best := dispatch.Default()
	cases := []Case{floatProductCase(1<<10, "", best, 0), floatProductCase(1<<15, "", best, 1.3), floatProductCase(1<<19, "", best, 1.3)}
	cases = append(cases, onBackend("avx2", func(b dispatch.Backend) Case { return floatProductCase(1<<15, ", AVX2", b, 0) })...)
	return append(cases, Case{"2^17+1", func() []Contender {
		even := floatProduct("our 2^17", 1<<17, conv.WithWorkers(1))
		even.Within = 1.25
		return []Contender{floatProduct("conv.Float64", 1<<17+1, conv.WithWorkers(1)), even}
	}}, Case{"2^22, two cores", func() []Contender {
		serial := floatProduct("one core", 1<<22, conv.WithWorkers(1))
		serial.Faster = 1.6
		return []Contender{floatProduct("conv.Float64", 1<<22, conv.WithWorkers(2)), serial}
	}}, Case{"2048 x 2048, cyclic, two cores", func() []Contender {
		return []Contender{cyclicImages("conv.CyclicFloat64ND", 2048, 2), cyclicImages("one core", 2048, 1)}
	}})
}

func cyclicImages(name string, side, workers int) Contender {
	r := testkit.Rand(1)
	image := func() conv.Array[float64] {
		return conv.Array[float64]{Data: testkit.Floats[float64](r, side*side), Shape: []int{side, side}}
	}
	dst, a, b := image(), image(), image()
	return Contender{Name: name, Run: func() { must(conv.CyclicFloat64ND(dst, a, b, conv.WithWorkers(workers))) }}
}

func init() {
	register(Suite{
		Order: 51, Name: "float", Title: "Real convolution", Cases: floatProductCases(),
		Method: "Two inputs of so many terms each. FFTW does two r2c transforms of inputs that are already padded, the product and a c2r transform, with `FFTW_MEASURE` plans.",
	})
}
