package benchmarks

import (
	"fmt"
	"slices"

	"github.com/tuneinsight/lattigo/v6/ring"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/kernels"
	"github.com/butterfly/butterfly/montgomery"
)

func lattigoRing(p uint64, size int) *ring.SubRing {
	return must(ring.NewRing(size, []uint64{p})).SubRings[0]
}

// sliceOperations returns our operations on slices of residues, by name.
func sliceOperations[T montgomery.Word](p T, n int, b dispatch.Backend) map[string]func() {
	m, r := must(kernels.New(p, kernels.WithBackend(b))), testkit.Rand(1)
	x, y, dst := testkit.Residues(r, n, p), testkit.Residues(r, n, p), make([]T, n)
	return map[string]func(){
		"Mul":           func() { m.Mul(dst, x, y) },
		"MulAdd":        func() { m.MulAdd(dst, x, y, dst) },
		"MulMontgomery": func() { m.MulMontgomery(dst, x, y) },
		"Scale":         func() { m.Scale(dst, x, p/3) },
		"ScaleAdd":      func() { m.ScaleAdd(dst, x, p/3, dst) },
	}
}

// lattigoOperations returns those of Lattigo that do the same.
func lattigoOperations(p uint64, n int) map[string]func() {
	s, r := lattigoRing(p, n), testkit.Rand(1)
	x, y, dst := testkit.Residues(r, n, p), testkit.Residues(r, n, p), make([]uint64, n)
	return map[string]func(){
		"Mul":           func() { s.MulCoeffsBarrett(x, y, dst) },
		"MulAdd":        func() { s.MulCoeffsBarrettThenAdd(x, y, dst) },
		"MulMontgomery": func() { s.MulCoeffsMontgomery(x, y, dst) },
		"Scale":         func() { s.MulScalarMontgomery(x, p/3, dst) },
		"ScaleAdd":      func() { s.MulScalarMontgomeryThenAdd(x, p/3, dst) },
	}
}

func sliceCase(operation string, bits int, b dispatch.Backend, faster float64) Case {
	return Case{fmt.Sprintf("%s, %d bits, 2^14, %s", operation, bits, b), func() []Contender {
		p := latticePrime(bits)
		return []Contender{
			{Name: "kernels", Run: sliceOperations(p, latticeSize, b)[operation]},
			{Name: "Lattigo", Peer: true, Faster: faster, Run: lattigoOperations(p, latticeSize)[operation]},
		}
	}}
}

// wideSliceCase stays in the first-level cache, past which twice the bytes cost more.
func wideSliceCase(operation string) Case {
	return Case{operation + ", 998244353 in uint64, 2^10", func() []Contender {
		return []Contender{
			{Name: "kernels", Run: sliceOperations[uint64](nttPrime, 1<<10, dispatch.Default())[operation]},
			{Name: "our uint32", Within: 1.25, Run: sliceOperations[uint32](nttPrime, 1<<10, dispatch.Default())[operation]},
		}
	}}
}

func sliceCases() []Case {
	best, montgomeryProduct := dispatch.Default(), func(b dispatch.Backend) Case { return sliceCase("MulMontgomery", 60, b, 1) }
	return slices.Concat([]Case{
		// These targets are level with HEXL.
		sliceCase("Mul", 49, best, 17), sliceCase("Mul", 60, best, 6.5), sliceCase("Scale", 49, best, 11),
		sliceCase("MulAdd", 49, best, 0), sliceCase("ScaleAdd", 49, best, 0), sliceCase("Scale", 60, best, 0),
		wideSliceCase("Mul"), wideSliceCase("MulAdd"), wideSliceCase("Scale"), wideSliceCase("ScaleAdd"),
	}, onBackend("avx2", montgomeryProduct), onBackend("purego", montgomeryProduct))
}

func init() {
	register(Suite{
		Order: 23, Name: "kernels", Title: "Arithmetic on slices", Cases: sliceCases(),
		Method: "One call on slices of residues, into a slice of its own.",
	})
}
