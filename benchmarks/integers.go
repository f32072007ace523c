package benchmarks

import (
	"fmt"
	"math/big"
	"runtime"

	"github.com/remyoudompheng/bigfft"

	"github.com/butterfly/butterfly/bigmul"
	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/testkit"
)

// An integerPeer prepares x·y, so many times over. It returns the work, and a way to read the result.
type integerPeer func(x, y *big.Int, times int) (run func(), result func() *big.Int)

// gmpProduct is nil without the build tag "native".
var gmpProduct integerPeer

// factors returns random integers of so many words. A short of 0 asks for the
// first twice, which makes the product a square.
func factors(long, short int) (x, y *big.Int) {
	r, words := testkit.Rand(1), make([]big.Word, long+short)
	for i := range words {
		words[i] = big.Word(r.Uint64() | 1)
	}
	x = new(big.Int).SetBits(words[:long:long])
	if short == 0 {
		return x, x
	}
	return x, new(big.Int).SetBits(words[long:])
}

func factorsName(long, short int) string {
	if short == 0 {
		return terms(long) + " words, squared"
	}
	return fmt.Sprintf("%s × %s words", terms(long), terms(short))
}

// integerProduct is bigmul on one goroutine, unless opts say otherwise.
func integerProduct(name string, long, short int, opts ...conv.Option) Contender {
	x, y := factors(long, short)
	z := new(big.Int)
	if len(opts) == 0 && long <= 1000 { // shorter products never use more
		return Contender{Name: name, Run: func() { bigmul.Mul(z, x, y) }}
	}
	opts = append([]conv.Option{conv.WithWorkers(1)}, opts...)
	return Contender{Name: name, Run: func() { bigmul.MulWith(z, x, y, opts...) }}
}

func mathBigProduct(long, short int, within float64) Contender {
	x, y := factors(long, short)
	z := new(big.Int)
	return Contender{Name: "math/big", Within: within, Run: func() { z.Mul(x, y) }}
}

// bigfftProduct keeps page faults out of bigfft's time. It allocates about fifteen
// times its operands, so the garbage is collected at fixed intervals, and the next
// calls get the same pages. The ballast keeps the runtime from collecting sooner,
// and from giving those pages back.
func bigfftProduct(long, short int, faster float64) Contender {
	const wordsPerCollection = 150_000
	x, y := factors(long, short)
	ballast, words := make([]byte, 128<<20), 0
	return Contender{Name: "bigfft", Peer: true, Faster: faster, Run: func() {
		if words += len(bigfft.Mul(x, y).Bits()); words >= wordsPerCollection {
			words = 0
			runtime.GC()
		}
		runtime.KeepAlive(ballast)
	}}
}

func integerCase(long, short int, overBigfft float64) Case {
	return Case{factorsName(long, short), func() []Contender {
		all := []Contender{integerProduct("bigmul", long, short), bigfftProduct(long, short, overBigfft)}
		if gmpProduct != nil {
			x, y := factors(long, short)
			run, _ := gmpProduct(x, y, 1)
			all = append(all, Contender{Name: "GMP", Peer: true, Run: run})
		}
		if long <= 1e4 {
			plain := mathBigProduct(long, short, 0)
			plain.Peer = true
			return append(all, plain)
		}
		return append(all, integerProduct("ours, with cold caches", long, short))
	}}
}

// everydayCase repeats a product within one call to C, whose cost would otherwise show.
func everydayCase(long, short int) Case {
	const times = 100
	return Case{fmt.Sprintf("%d of %s", times, factorsName(long, short)), func() []Contender {
		x, y := factors(long, short)
		repeated := func(mul func(z, x, y *big.Int) *big.Int) func() {
			z := new(big.Int)
			return func() {
				for range times {
					mul(z, x, y)
				}
			}
		}
		all := []Contender{{Name: "bigmul", Run: repeated(bigmul.Mul)}, {Name: "math/big", Peer: true, Within: 1.1, Run: repeated((*big.Int).Mul)}}
		if gmpProduct != nil {
			run, _ := gmpProduct(x, y, times)
			gmp := Contender{Name: "GMP", Peer: true, Run: run}
			if dispatch.Name() == "avx512ifma" {
				gmp.Faster = 1
			}
			all = append(all, gmp)
		}
		return all
	}}
}

func mathBigCases() (cases []Case) {
	against := func(suffix string, long, short int, opts ...conv.Option) Case {
		return Case{factorsName(long, short) + suffix, func() []Contender {
			return []Contender{integerProduct("bigmul", long, short, opts...), mathBigProduct(long, short, 1.1)}
		}}
	}
	for _, n := range [][2]int{
		{1, 1}, {2, 2}, {2, 0}, {16, 1}, {16, 16}, {20, 20}, {20, 0}, {64, 1}, {64, 10}, {300, 1}, {129, 129}, {129, 0},
		{1000, 1}, {1000, 32}, {4e4, 1}, {1e6, 1}, {1e6, 8}, {1e6, 32},
	} {
		cases = append(cases, against("", n[0], n[1]))
	}
	for _, name := range []string{"avx2", "purego"} {
		for _, n := range []int{48, 300, 3000} {
			cases = append(cases, onBackend(name, func(b dispatch.Backend) Case {
				return against(", "+name, n, n, conv.WithBackend(b))
			})...)
		}
	}
	return cases
}

func integerScalingCases() []Case {
	against := func(name string, n, base int, within float64) Case {
		return Case{name, func() []Contender {
			rival := integerProduct("the same, "+terms(base), base, base)
			rival.Within = within
			return []Contender{integerProduct("bigmul", n, n), rival}
		}}
	}
	return []Case{
		against("2^10 + 1", 1<<10+1, 1<<10, 1.25),
		against("2^17 + 1", 1<<17+1, 1<<17, 1.25),
		against("1.3 × 2^17", 13<<17/10, 1<<17, 1.65),
		against("2^22 + 1", 1<<22+1, 4_190_000, 1.25),
		{"2^21 on two goroutines", func() []Contender {
			serial := integerProduct("one goroutine", 1<<21, 1<<21)
			serial.Faster = 1.6
			return []Contender{integerProduct("bigmul", 1<<21, 1<<21, conv.WithWorkers(2)), serial}
		}},
	}
}

func init() {
	register(Suite{
		Order: 40, Name: "bigmul", Title: "Big integers",
		Cases: []Case{
			everydayCase(32, 32), everydayCase(32, 0), everydayCase(48, 48), everydayCase(64, 64), everydayCase(100, 100),
			integerCase(1e3, 1e3, 6), integerCase(1e4, 1e4, 0), integerCase(1e5, 1e5, 15),
			integerCase(1e5, 0, 0), integerCase(1e5, 1e3, 0),
		},
		Method: "Products of random integers. bigfft allocates its result, and the others reuse theirs. " +
			"Its garbage is collected between calls and the pages are kept, so that it takes no page faults. " +
			"At 10^5 words a sample is one call, so our call that follows the others' finds the caches cold, " +
			"and is shown apart from the warm one after it.",
	})
	register(Suite{
		Order: 41, Name: "bigmul-short", Title: "Short and lopsided integers", Cases: mathBigCases(),
		Method: "`bigmul.Mul` where it calls math/big or has just taken over from it.",
	})
	register(Suite{
		Order: 42, Name: "bigmul-scaling", Title: "Big integers by length and cores", Cases: integerScalingCases(),
		Method: "`bigmul.Mul` against itself, on two integers of so many words.",
	})
}
