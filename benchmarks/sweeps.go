package benchmarks

import (
	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/product"
	"github.com/butterfly/butterfly/internal/testkit"
)

// Sweep is one chart of time against length.
type Sweep struct {
	// Name is that of its file.
	Name, Title string
	Lengths     []int
	// At returns the same contenders for each length.
	At func(n int) []Contender
	// PerTerm divides each time by the length.
	PerTerm bool
}

// Sweeps returns the charts of time against length.
func Sweeps() []Sweep {
	var lengths []int
	for n := 1 << 8; n <= 1<<21; n *= 2 {
		lengths = append(lengths, n, n+n/4, n+n/2)
	}
	return []Sweep{
		{
			Name: "crossover", Title: "Schoolbook and transform, modulo 998244353", At: algorithms,
			Lengths: []int{4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256, 512, 1024},
		},
		{Name: "backends", Title: "conv.Mod on each back end, modulo 998244353", At: backends, Lengths: lengths, PerTerm: true},
	}
}

func algorithms(n int) []Contender {
	r, ring := testkit.Rand(1), product.For[uint32](options.SetOf(dispatch.Default()), nttPrime)
	a, b, dst := testkit.Residues[uint32](r, n, nttPrime), testkit.Residues[uint32](r, n, nttPrime), make([]uint32, 2*n-1)
	domain := ring.Domain(max(intmath.CeilPow2(len(dst)), product.MinDomain), n, 1)
	return []Contender{
		modProduct[uint32]("conv.Mod, which chooses", n, nttPrime),
		doubleLoopProduct(n, 0),
		{Name: "vector schoolbook", Run: func() { ring.Schoolbook(dst, 0, a, b, 1) }},
		{Name: "transform", Run: func() {
			spectrum := domain.Forward(b)
			domain.Convolve(dst, 0, a, spectrum)
			spectrum.Release()
		}},
	}
}

func backends(n int) (contenders []Contender) {
	for _, b := range dispatch.Backends() {
		contenders = append(contenders, modProduct[uint32](b.Name(), n, nttPrime, conv.WithBackend(b)))
	}
	return contenders
}
