package benchmarks

import (
	"fmt"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/montgomery"
	"github.com/butterfly/butterfly/ntt"
)

func forwardNTT[T montgomery.Word](name string, plan *ntt.Plan[T]) Contender {
	a := testkit.Residues(testkit.Rand(1), plan.Len(), plan.Modulus())
	return Contender{Name: name, Run: func() { plan.Forward(a) }}
}

const latticeSize = 1 << 14

func latticePrime(bits int) uint64 {
	return must(montgomery.NTTPrimes[uint64](bits, 2*latticeSize, 1))[0]
}

func latticeCase(name string, bits int, b dispatch.Backend, faster float64) Case {
	return Case{fmt.Sprintf("negacyclic, %d bits, 2^14%s", bits, name), func() []Contender {
		p := latticePrime(bits)
		return []Contender{forwardNTT("ntt", must(ntt.NewNegacyclic(p, latticeSize, ntt.WithBackend(b)))), lattigoNTT(p, latticeSize, faster)}
	}}
}

func transformCases() (cases []Case) {
	for _, n := range []int{1 << 12, 1 << 16, 1 << 20} {
		cases = append(cases, Case{"KoalaBear, " + terms(n), func() []Contender {
			t, a := newTextbookNTT(n), testkit.Residues[uint32](testkit.Rand(1), n, nttPrime)
			textbook := Contender{Name: "textbook NTT", Run: func() { t.forward(a) }}
			return []Contender{forwardNTT("ntt", must(ntt.New[uint32](koalaBearPrime, n))), gnarkFFTs(1, n, 1.15), textbook}
		}})
	}
	cases = append(cases, latticeCase("", 49, dispatch.Default(), 11.5), latticeCase("", 60, dispatch.Default(), 7))
	cases = append(cases, onBackend("avx512", func(b dispatch.Backend) Case { return latticeCase(", without IFMA", 49, b, 8) })...)
	cases = append(cases, onBackend("avx2", func(b dispatch.Backend) Case { return latticeCase(", AVX2", 49, b, 2.5) })...)
	return append(cases, Case{"Goldilocks, 2^14", func() []Contender {
		own := forwardNTT("our 60 bits", must(ntt.New(latticePrime(60), latticeSize)))
		own.Within = 1.6
		return []Contender{forwardNTT("ntt", must(ntt.New[uint64](goldilocksPrime, latticeSize))), own, gnarkGoldilocks(latticeSize)}
	}})
}

func init() {
	register(Suite{
		Order: 20, Name: "ntt", Title: "Number-theoretic transforms", Cases: transformCases(),
		Method: "One forward transform in place, to bit-reversed order and fully reduced. The textbook one is modulo 998244353.",
	})
}
