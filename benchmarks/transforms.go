package benchmarks

import (
	"fmt"
	"slices"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/intmath"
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

func inverseLatticeCase(name string, bits int, b dispatch.Backend, faster float64) Case {
	return Case{fmt.Sprintf("inverse negacyclic, %d bits, 2^14%s", bits, name), func() []Contender {
		p := latticePrime(bits)
		plan, a := must(ntt.NewNegacyclic(p, latticeSize, ntt.WithBackend(b))), testkit.Residues(testkit.Rand(1), latticeSize, p)
		r := lattigoRing(p, latticeSize)
		return []Contender{
			{Name: "ntt", Run: func() { plan.Inverse(a) }},
			{Name: "Lattigo", Peer: true, Faster: faster, Run: func() { r.INTT(a, a) }},
		}
	}}
}

func wordsCase(bits int) Case {
	return Case{fmt.Sprintf("unreduced words, %d bits, 2^14", bits), func() []Contender {
		p := latticePrime(bits)
		plan, dst := must(ntt.NewNegacyclic(p, latticeSize)), make([]uint64, latticeSize)
		words, residues := testkit.Residues[uint64](testkit.Rand(1), latticeSize, 0), testkit.Residues(testkit.Rand(1), latticeSize, p)
		return []Contender{
			{Name: "ntt", Run: func() { plan.ForwardWords(dst, words); plan.InverseWords(dst, words) }},
			{Name: "our residues", Within: 1.1, Run: func() { plan.ForwardTo(dst, residues); plan.InverseTo(dst, residues) }},
		}
	}}
}

// shortTransformCases does the butterflies of one transform of 4096 points in short ones.
func shortTransformCases[T montgomery.Word](prime string, p T) (cases []Case) {
	const long = 1 << 12
	for _, c := range []struct {
		n       int
		within  float64
		batched bool
	}{{64, 2.5, false}, {64, 2.5, true}, {256, 1.4, false}} {
		count, how := long*intmath.Log2(long)/(c.n*intmath.Log2(c.n)), "each on the last one's result"
		if c.batched {
			how = "in a batch"
		}
		cases = append(cases, Case{fmt.Sprintf("%s, %d of %d points, %s", prime, count, c.n, how), func() []Contender {
			plan, rival := must(ntt.NewNegacyclic(p, c.n)), forwardNTT("our 4096 points", must(ntt.NewNegacyclic(p, long)))
			batch := slices.Collect(slices.Chunk(testkit.Residues(testkit.Rand(1), count*c.n, p), c.n))
			rival.Within = c.within
			if c.batched {
				return []Contender{{Name: "ntt", Run: func() { plan.ForwardBatch(batch) }}, rival}
			}
			return []Contender{{Name: "ntt", Run: func() {
				for range count {
					plan.Forward(batch[0])
				}
			}}, rival}
		}})
	}
	return cases
}

func wideWordsCase(n int) Case {
	return Case{"998244353 in uint64, " + terms(n), func() []Contender {
		rival := forwardNTT("our uint32", must(ntt.New[uint32](nttPrime, n)))
		rival.Within = 1.25
		return []Contender{forwardNTT("ntt", must(ntt.New[uint64](nttPrime, n))), rival}
	}}
}

// ownCases compares transforms with others of ours.
func ownCases() []Case {
	return slices.Concat(
		shortTransformCases[uint32]("998244353", nttPrime), shortTransformCases("49 bits", latticePrime(49)), shortTransformCases("60 bits", latticePrime(60)),
		[]Case{wordsCase(49), wordsCase(60), wideWordsCase(1 << 10), wideWordsCase(1 << 14), wideWordsCase(1 << 20)},
	)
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
	cases = append(cases, onBackend("purego", func(b dispatch.Backend) Case { return latticeCase(", purego", 60, b, 1.1) })...)
	// This is level with FLINT's inverse, which neither scales nor reduces.
	cases = append(cases, onBackend("avx2", func(b dispatch.Backend) Case { return inverseLatticeCase(", AVX2", 50, b, 5.3) })...)
	cases = append(cases, onBackend("purego", func(b dispatch.Backend) Case { return inverseLatticeCase(", purego", 60, b, 1.1) })...)
	return append(cases, Case{"Goldilocks, 2^14", func() []Contender {
		own := forwardNTT("our 60 bits", must(ntt.New(latticePrime(60), latticeSize)))
		own.Within = 1.6
		return []Contender{forwardNTT("ntt", must(ntt.New[uint64](goldilocksPrime, latticeSize))), own, gnarkGoldilocks(latticeSize)}
	}})
}

func init() {
	register(Suite{
		Order: 20, Name: "ntt", Title: "Number-theoretic transforms", Cases: transformCases(),
		Method: "One transform in place, forward unless it says otherwise, with the spectrum in bit-reversed order and " +
			"fully reduced. The textbook one is modulo 998244353.",
	})
	register(Suite{
		Order: 22, Name: "ntt-forms", Title: "Short transforms, and other forms of input", Cases: ownCases(),
		Method: "Forward transforms beside one of ours with as many butterflies. The rows for unreduced words do an inverse too.",
	})
}
