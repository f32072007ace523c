package benchmarks

import (
	"math"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/testkit"
)

// filtering convolves random terms on one goroutine. It may first change a.
func filtering[E testkit.Float](name string, convolve func(dst, a, b []E, opts ...conv.Option) ([]E, error),
	lenA, lenB int, change func(a []E), opts ...conv.Option,
) Contender {
	r := testkit.Rand(1)
	a, b, dst := testkit.Floats[E](r, lenA), testkit.Floats[E](r, lenB), make([]E, lenA+lenB)
	if change != nil {
		change(a)
	}
	opts = append(opts, conv.WithWorkers(1))
	return Contender{Name: name, Run: func() { must(convolve(dst, a, b, opts...)) }}
}

func singleProductCase(n int, suffix string, b dispatch.Backend, faster float64) Case {
	return Case{"single precision, " + terms(n) + suffix, func() []Contender {
		double := filtering("conv.Float64", conv.Float64, n, n, nil, conv.WithBackend(b))
		double.Faster = faster
		return []Contender{filtering("conv.Float32", conv.Float32, n, n, nil, conv.WithBackend(b)), double}
	}}
}

func filterCases() []Case {
	const long = 1 << 20
	cases := []Case{singleProductCase(1<<15, "", dispatch.Default(), 1.7)}
	cases = append(cases, onBackend("avx2", func(b dispatch.Backend) Case { return singleProductCase(1<<15, ", AVX2", b, 1.7) })...)
	return append(cases, Case{"1000 lags of 2^20 terms", func() []Contender {
		lags := conv.WithTerms(long-500, 1000)
		return []Contender{filtering("conv.WithTerms", conv.Float64, long, long, nil, lags), filtering("all lags", conv.Float64, long, long, nil)}
	}}, Case{"2^20 terms with a NaN, 200 taps", func() []Contender {
		plain := filtering("no NaN", conv.Float64, long, 200, nil)
		plain.Within = 1.3
		return []Contender{filtering("conv.Float64", conv.Float64, long, 200, func(a []float64) { a[long/2] = math.NaN() }), plain}
	}})
}

func init() {
	register(Suite{
		Order: 52, Name: "filters", Title: "Precisions, ranges and odd values", Cases: filterCases(),
		Method: "Linear convolutions of random terms, each beside our own call that it should beat or match.",
	})
}
