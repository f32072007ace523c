package bigmul

import (
	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/internal/nat"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/workers"
)

// An engine is a multiplier, and the lengths from which what is built on it
// overtakes math/big.
type engine struct {
	nat.Multiplier
	from *thresholds
}

// thresholds are in words, and from 1.
type thresholds struct {
	// division is for the lengths of the divisor and the quotient.
	division nat.Crossover
	// root is for the radicand, against shortRoot. text is for the number, and power for the result.
	root, text, power int
	// modulus is for a power whose exponent fits a word. For longer ones math/big
	// has Montgomery's method.
	modulus, montgomery int
}

// These are what BenchmarkThresholds finds on amd64, with a margin for other
// processors. Those for NEON and the 32-bit targets are cautious estimates.
var thresholdsByBackend = nat.ByBackend[*thresholds]{
	IFMA:     &thresholds{nat.Crossover{Balanced: 56, Lopsided: 20}, 56, 128, 112, 24, 36},
	AVX512:   &thresholds{nat.Crossover{Balanced: 68, Lopsided: 22}, 56, 220, 176, 32, 50},
	AVX2:     &thresholds{nat.Crossover{Balanced: 140, Lopsided: 36}, 80, 640, 400, 48, 88},
	NEON:     &thresholds{nat.Crossover{Balanced: 2800, Lopsided: 700}, 80, 10000, 3600, 96, 200},
	Portable: &thresholds{nat.Crossover{Balanced: 3000, Lopsided: 600}, 80, 12000, 4400, 96, 160},
	Narrow:   &thresholds{nat.Crossover{Balanced: 6000, Lopsided: 1600}, 80, 20000, 8000, 128, 240},
}

// standard serves the calls without options.
var standard = newEngine(nil)

func newEngine(opts []conv.Option) engine {
	s := options.Resolve(opts)
	return engine{nat.New(s.Backend, s.Workers), thresholdsByBackend.For(s.Backend)}
}

func engineFor(opts []conv.Option) engine {
	if len(opts) == 0 {
		return standard
	}
	return newEngine(opts)
}

// forkWords is the least part of a tree of products that is worth a goroutine.
const forkWords = 1 << 11

// forTree returns e with the number of goroutines for a tree of so many words.
func (e engine) forTree(words int) engine {
	e.Workers = workers.Count(e.Workers, words/forkWords)
	return e
}

// both does the two parts of a tree, which have so many words. If they are about
// equal they run side by side, and otherwise each has all the goroutines in turn. e
// must come from forTree.
func (e engine) both(first, second int, do func(e engine, part int)) {
	if e.Workers == 1 || 5*min(first, second) < 4*max(first, second) {
		do(e.forTree(first), 0)
		do(e.forTree(second), 1)
		return
	}
	workers.Each(2, 2, func(part int) {
		half := e
		half.Workers = (e.Workers + part) / 2
		do(half, part)
	})
}
