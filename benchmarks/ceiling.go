package benchmarks

import (
	"fmt"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/vector"
	"github.com/butterfly/butterfly/montgomery"
	"github.com/butterfly/butterfly/ntt"
)

// registerButterflies does so many butterflies modulo p without touching memory.
func registerButterflies[T montgomery.Word](b dispatch.Backend, p T, count int) Contender {
	k := vector.Select(options.SetOf(b), p)
	table := &backend.Table[T]{Modulus: backend.NewModulus(p), W: []T{3}, Q: []T{0}}
	table.Encode(k.Encoding)
	a := make([]T, 4*k.Lanes)
	const step = 1 << 12
	return Contender{Name: fmt.Sprint(count, " butterflies on registers"), Ceiling: true, Run: func() {
		for rounds := count / len(a); rounds > 0; rounds -= step {
			k.Spin(a, min(rounds, step)-1, 0, table)
		}
	}}
}

func ceilingCase[T montgomery.Word](backendName, prime string, p T, n int) []Case {
	return onBackend(backendName, func(b dispatch.Backend) Case {
		return Case{fmt.Sprintf("%s, %s, %s", backendName, prime, terms(n)), func() []Contender {
			plan := must(ntt.New(p, n, ntt.WithBackend(b)))
			return []Contender{forwardNTT("ntt", plan), registerButterflies(b, p, n/2*intmath.Log2(n))}
		}}
	})
}

func ceilingCases() (cases []Case) {
	for _, name := range []string{"avx512", "avx2"} {
		for _, n := range []int{1 << 12, 1 << 16, 1 << 20} {
			cases = append(cases, ceilingCase[uint32](name, "998244353", nttPrime, n)...)
		}
		cases = append(cases, ceilingCase[uint32](name, "KoalaBear", koalaBearPrime, 1<<16)...)
		cases = append(cases, ceilingCase(name, "49 bits", latticePrime(49), latticeSize)...)
		cases = append(cases, ceilingCase[uint64](name, "Goldilocks", goldilocksPrime, latticeSize)...)
	}
	cases = append(cases, ceilingCase("avx512", "60 bits", latticePrime(60), latticeSize)...)
	cases = append(cases, ceilingCase[uint32]("avx512ifma", "998244353", nttPrime, 1<<16)...)
	return append(cases, ceilingCase("avx512ifma", "49 bits", latticePrime(49), latticeSize)...)
}

func init() {
	register(Suite{
		Order: 21, Name: "ceiling", Title: "Transforms against their ceiling", Cases: ceilingCases(),
		Method: "A cyclic forward transform beside its n/2 · log₂ n butterflies, run by the same generated code on " +
			"registers alone, with no loads, stores, shuffles or final reduction.",
	})
}
