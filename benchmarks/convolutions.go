package benchmarks

import (
	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/conv/bitwise"
	"github.com/butterfly/butterfly/conv/multiplicative"
	"github.com/butterfly/butterfly/internal/testkit"
)

// A convolutionKind is one of the other convolutions, as we and a textbook do it.
type convolutionKind struct {
	name string
	// n is the length to time, and within the most that it may cost in the yardstick.
	n      int
	within float64
	// Each prepares for inputs, and returns what is timed.
	ours, textbook func(a, b []uint32) func() []uint32
}

func ourCall(f func(dst, a, b []uint32, m uint32, opts ...conv.Option) ([]uint32, error)) func(a, b []uint32) func() []uint32 {
	return func(a, b []uint32) func() []uint32 {
		dst, serial := make([]uint32, len(a)), []conv.Option{conv.WithWorkers(1)}
		return func() []uint32 { return must(f(dst, a, b, nttPrime, serial...)) }
	}
}

func textbookCall(f func(a, b []uint32) []uint32) func(a, b []uint32) func() []uint32 {
	return func(a, b []uint32) func() []uint32 { return func() []uint32 { return f(a, b) } }
}

func sievedCall(f func(a, b []uint32, primes []int) []uint32) func(a, b []uint32) func() []uint32 {
	return func(a, b []uint32) func() []uint32 {
		primes := eratosthenes(len(a))
		return func() []uint32 { return f(a, b, primes) }
	}
}

func ourOnline(a, b []uint32) func() []uint32 {
	c := make([]uint32, len(a))
	return func() []uint32 {
		o := must(conv.NewOnline[uint32](len(a), nttPrime, conv.WithWorkers(1)))
		for k := range c {
			c[k] = o.Push(a[k], b[k])
		}
		return c
	}
}

func ourSemiOnline(a, b []uint32) func() []uint32 {
	c := make([]uint32, len(a))
	return func() []uint32 {
		o := must(conv.NewSemiOnline(b, len(a), nttPrime, conv.WithWorkers(1)))
		for k := range c {
			c[k] = o.Push(a[k])
		}
		return c
	}
}

var convolutionKinds = []convolutionKind{
	{"Xor", 1 << 20, 1, ourCall(bitwise.Xor[uint32]), textbookCall(textbookXor)},
	{"And", 1 << 20, 1, ourCall(bitwise.And[uint32]), textbookCall(textbookAnd)},
	{"Or", 1 << 20, 1, ourCall(bitwise.Or[uint32]), textbookCall(textbookOr)},
	{"Subset", 1 << 20, 80, ourCall(bitwise.Subset[uint32]), textbookCall(textbookSubset)},
	{"GCD", 1e6, 6, ourCall(multiplicative.GCD[uint32]), sievedCall(textbookGCD)},
	{"LCM", 1e6, 6, ourCall(multiplicative.LCM[uint32]), sievedCall(textbookLCM)},
	{"Dirichlet", 1e6, 0, ourCall(multiplicative.Dirichlet[uint32]), textbookCall(textbookDirichlet)},
	{"ModN", 1 << 20, 6, ourCall(multiplicative.ModN[uint32]), textbookCall(textbookModN)},
	{"Online", 1 << 19, 15, ourOnline, textbookCall(textbookOnline)},
	{"SemiOnline", 1 << 19, 15, ourSemiOnline, nil},
}

func convolutionInputs(n int) (a, b []uint32) {
	r := testkit.Rand(1)
	return testkit.Residues[uint32](r, n, nttPrime), testkit.Residues[uint32](r, n, nttPrime)
}

// The yardstick and the textbook have a row each, or the seconds that a textbook
// takes would leave the other ratio only a few rounds.
func convolutionCases() (cases []Case) {
	contender := func(name string, run func() []uint32) Contender { return Contender{Name: name, Run: func() { run() }} }
	for _, kind := range convolutionKinds {
		against := func(rival func(a, b []uint32) Contender) {
			cases = append(cases, Case{kind.name + ", " + terms(kind.n), func() []Contender {
				a, b := convolutionInputs(kind.n)
				return []Contender{contender(kind.name, kind.ours(a, b)), rival(a, b)}
			}})
		}
		if kind.within > 0 {
			against(func(_, _ []uint32) Contender { return ownProduct(1<<19, kind.within) })
		}
		if kind.textbook != nil {
			against(func(a, b []uint32) Contender { return contender("textbook", kind.textbook(a, b)) })
		}
	}
	return cases
}

// sparseInputs returns n terms each, with random exponents that fit a mask.
func sparseInputs(n int, mask uint64) (a, b []conv.Term[uint32]) {
	r, all := testkit.Rand(1), make([]conv.Term[uint32], 2*n)
	for i := range all {
		all[i] = conv.Term[uint32]{Exponent: r.Uint64() & mask, Coefficient: r.Uint32N(nttPrime)}
	}
	return all[:n], all[n:]
}

var sparseShapes = []struct {
	name string
	mask uint64
}{
	{"exponents below 2^63", 1<<63 - 1},
	{"four variables of degree below 8", 7<<48 | 7<<32 | 7<<16 | 7},
	{"exponents below 2^18", 1<<18 - 1},
	{"exponents below 2^13", 1<<13 - 1},
}

func sparseCases() (cases []Case) {
	for _, shape := range sparseShapes {
		cases = append(cases, Case{shape.name, func() []Contender {
			a, b := sparseInputs(1000, shape.mask)
			var dst []conv.Term[uint32]
			return []Contender{
				{Name: "conv.Sparse", Run: func() { dst = must(conv.Sparse(dst, a, b, nttPrime, conv.WithWorkers(1))) }},
				{Name: "map and sort", Run: func() { textbookSparse(a, b) }},
			}
		}})
	}
	return cases
}

func init() {
	register(Suite{
		Order: 50, Name: "convolutions", Title: "Bitwise, multiplicative and online convolutions", Cases: convolutionCases(),
		Method: "Modulo 998244353. The textbook versions are plain Go with the modulus as a constant, and are given " +
			"their list of primes. The online rows include their constructors.",
	})
	register(Suite{
		Order: 51, Name: "sparse", Title: "Sparse products", Cases: sparseCases(),
		Method: "`conv.Sparse` on 1000 random terms each, modulo 998244353.",
	})
}
