package benchmarks

import (
	"fmt"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/montgomery"
)

// modProduct is conv.Mod on n terms each, on one goroutine unless opts say otherwise.
func modProduct[T montgomery.Word](name string, n int, m T, opts ...conv.Option) Contender {
	r := testkit.Rand(1)
	a, b, dst := testkit.Residues(r, n, m), testkit.Residues(r, n, m), make([]T, 2*n-1)
	if n > 1000 { // shorter products never use more
		opts = append([]conv.Option{conv.WithWorkers(1)}, opts...)
	}
	must(conv.Mod(dst, a, b, m, opts...))
	return Contender{Name: name, Run: func() { _, _ = conv.Mod(dst, a, b, m, opts...) }}
}

// ownProduct is the yardstick for work that builds on our products: conv.Mod
// modulo nttPrime on n terms each, with the most that the work may cost in it.
func ownProduct(n int, within float64) Contender {
	c := modProduct[uint32]("our conv.Mod, "+terms(n), n, nttPrime)
	c.Within = within
	return c
}

// terms prints a length as a power of two where it is a large one.
func terms(n int) string {
	for e := 7; 1<<e <= n; e++ {
		if n == 1<<e {
			return fmt.Sprint("2^", e)
		}
	}
	return fmt.Sprint(n)
}

func textbookProduct(n, padded int) Contender {
	r, t := testkit.Rand(1), newTextbookNTT(padded)
	a, b := testkit.Residues[uint32](r, n, nttPrime), testkit.Residues[uint32](r, n, nttPrime)
	dst, x, y := make([]uint32, 2*n-1), make([]uint32, padded), make([]uint32, padded)
	return Contender{Name: "textbook NTT", Run: func() { t.multiply(dst, a, b, x, y) }}
}

func doubleLoopProduct(n int, faster float64) Contender {
	r := testkit.Rand(1)
	a, b, dst := testkit.Residues[uint32](r, n, nttPrime), testkit.Residues[uint32](r, n, nttPrime), make([]uint32, 2*n-1)
	return Contender{Name: "double loop", Faster: faster, Run: func() { doubleLoop(dst, a, b) }}
}

// onBackend returns the case, or none if the back end cannot run here.
func onBackend(name string, c func(b dispatch.Backend) Case) []Case {
	b, err := dispatch.Lookup(name)
	if err != nil {
		return []Case{{Name: "skipped: " + name + " cannot run here", Prepare: func() []Contender { return nil }}}
	}
	return []Case{c(b)}
}

func productCases() (cases []Case) {
	sizes := []int{1 << 11, 1 << 15, 1 << 19}
	for _, n := range sizes {
		cases = append(cases, Case{"mod 998244353, " + terms(n), func() []Contender {
			return []Contender{modProduct[uint32]("conv.Mod", n, nttPrime), gnarkFFTs(3, 2*n, 1.5), textbookProduct(n, 2*n)}
		}})
	}
	for _, n := range sizes {
		cases = append(cases, onBackend("avx2", func(b dispatch.Backend) Case {
			return Case{"the same on AVX2, " + terms(n), func() []Contender {
				portable := modProduct[uint32]("our purego", n, nttPrime, conv.WithBackend(must(dispatch.Lookup("purego"))))
				portable.Faster = 4
				return []Contender{modProduct[uint32]("conv.Mod", n, nttPrime, conv.WithBackend(b)), gnarkFFTs(3, 2*n, 0.9), portable}
			}}
		})...)
	}
	return append(cases, Case{"mod 10^9+7, 2^19", func() []Contender {
		return []Contender{modProduct[uint32]("conv.Mod", 1<<19, 1e9+7), gnarkFFTs(10, 1<<20, 1.5)}
	}})
}

func shortCases() (cases []Case) {
	for _, n := range []int{4, 5, 7, 8, 11, 13, 16, 17, 32, 64} {
		cases = append(cases, Case{terms(n), func() []Contender {
			return []Contender{modProduct[uint32]("conv.Mod", n, nttPrime), doubleLoopProduct(n, 1)}
		}})
	}
	return cases
}

func scalingCases() []Case {
	against := func(name string, n, base int, within float64) Case {
		return Case{name, func() []Contender {
			return []Contender{modProduct[uint32]("conv.Mod", n, nttPrime), ownProduct(base, within)}
		}}
	}
	threePrimes := func(name string, n int, within float64) Case {
		return Case{name + ", mod 10^9+7", func() []Contender {
			base := modProduct[uint32]("the same, 2^17", 1<<17, 1e9+7)
			base.Within = within
			return []Contender{modProduct[uint32]("conv.Mod", n, 1e9+7), base}
		}}
	}
	return []Case{
		against("2^17 + 1", 1<<17+1, 1<<17, 1.25),
		against("1.3 × 2^17", 13<<17/10, 1<<17, 1.65),
		threePrimes("2^17 + 1", 1<<17+1, 1.25),
		threePrimes("1.3 × 2^17", 13<<17/10, 1.65),
		against("2^23", 1<<23, 1<<19, 31), // 1.6 times the growth of n log n
		{"2^22 on two goroutines", func() []Contender {
			serial := ownProduct(1<<22, 0)
			serial.Faster = 1.6
			return []Contender{modProduct[uint32]("conv.Mod", 1<<22, nttPrime, conv.WithWorkers(2)), serial}
		}},
	}
}

// inBothWords compares work modulo a number below 2^32 in uint64 words with the same in uint32.
func inBothWords(name string, wide, narrow func() Contender) Case {
	return Case{name, func() []Contender {
		rival := narrow()
		rival.Name, rival.Within = "the same in uint32", 1.25
		return []Contender{wide(), rival}
	}}
}

func cyclicProduct[T montgomery.Word](n int, m T) Contender {
	r, one := testkit.Rand(1), conv.WithWorkers(1)
	a, b, dst := testkit.Residues(r, n, m), testkit.Residues(r, n, m), make([]T, n)
	return Contender{Name: "conv.Cyclic", Run: func() { must(conv.Cyclic(dst, a, b, m, one)) }}
}

func preparedProduct[T montgomery.Word](n int, m T) Contender {
	r := testkit.Rand(1)
	a, p, dst := testkit.Residues(r, n, m), must(conv.Prepare(testkit.Residues(r, n, m), m, n, conv.WithWorkers(1))), make([]T, 2*n-1)
	return Contender{Name: "Prepared.Mod", Run: func() { must(p.Mod(dst, a)) }}
}

func wordCases() (cases []Case) {
	for _, m := range []uint32{nttPrime, 1e9 + 7} {
		add := func(what string, n int, wide func(int, uint64) Contender, narrow func(int, uint32) Contender) {
			cases = append(cases, inBothWords(fmt.Sprintf("%s, %s, mod %d", what, terms(n), m),
				func() Contender { return wide(n, uint64(m)) }, func() Contender { return narrow(n, m) }))
		}
		for _, n := range []int{64, 1 << 8, 1 << 11, 1 << 15, 1 << 19} {
			add("Mod", n, func(n int, m uint64) Contender { return modProduct("conv.Mod", n, m) },
				func(n int, m uint32) Contender { return modProduct("conv.Mod", n, m) })
		}
		add("Cyclic", 1<<15, cyclicProduct, cyclicProduct)
		add("Prepared", 1<<15, preparedProduct, preparedProduct)
		for _, op := range []polyOperation{polyInv, polyEvalMany} {
			add(string(op), 1<<12, func(n int, p uint64) Contender { return polyContender("poly", op, p, n) },
				func(n int, p uint32) Contender { return polyContender("poly", op, p, n) })
		}
	}
	return cases
}

func init() {
	register(Suite{
		Order: 13, Name: "narrow", Title: "Small moduli in wide words", Cases: wordCases(),
		Method: "Work on `uint64` slices, against the same values as `uint32`.",
	})
	register(Suite{
		Order: 10, Name: "product", Title: "Modular products", Cases: productCases(),
		Method: "`conv.Mod` on two inputs of the length shown, copies and reduction included. The yardstick is " +
			"gnark-crypto's KoalaBear FFT of the padded length, which uses AVX-512 in every row.",
	})
	register(Suite{
		Order: 11, Name: "short", Title: "Short products", Cases: shortCases(),
		Method: "Modulo 998244353. The double loop has the modulus as a constant, so it never divides.",
	})
	register(Suite{
		Order: 12, Name: "scaling", Title: "Length and cores", Cases: scalingCases(),
		Method: "`conv.Mod` against itself, modulo 998244353 unless shown. From 2^19 to 2^23 terms n log n grows " +
			"19.4 times, and the target allows 1.6 times that.",
	})
}
