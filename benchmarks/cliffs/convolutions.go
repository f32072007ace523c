package main

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/conv/bitwise"
	"github.com/butterfly/butterfly/conv/multiplicative"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/montgomery"
)

type (
	binary[T montgomery.Word] = func(dst, a, b []T, m T, opts ...conv.Option) ([]T, error)
	unary[T montgomery.Word]  = func(dst, a []T, m T, opts ...conv.Option) ([]T, error)
)

// sameLength is the subject of a function of two inputs of one length, whose cost
// is n·logᵏ n. The first two terms are 1, for the sake of inverses.
func sameLength(name string, narrow binary[uint32], wide binary[uint64], k float64, lengths ...axis) subject {
	return subject{name, either(sameLengthOf(narrow, k, lengths), sameLengthOf(wide, k, lengths))}
}

func sameLengthOf[T montgomery.Word](f binary[T], k float64, lengths []axis) func(*rand.Rand) family {
	return func(r *rand.Rand) family {
		m := modulus[T](r)
		if _, err := f(nil, []T{1, 1}, []T{1, 1}, m); err != nil { // it needs an odd one
			m = prime[T](r)
		}
		return family{about: modulo(m), axes: []axis{pick(r, lengths...)}, cost: polylog(k), call: func(sizes []int, s setting) func() {
			a, b, opts := residues(sizes[0], m), residues(sizes[0], m), s.options()
			copy(a, []T{1, 1})
			return reusing(func(dst []T) ([]T, error) { return f(dst, a, b, m, opts...) })
		}}
	}
}

// oneInput is sameLength for a transform.
func oneInput(name string, narrow unary[uint32], wide unary[uint64], k float64, lengths axis) subject {
	return sameLength(name, ignoringB(narrow), ignoringB(wide), k, lengths)
}

func ignoringB[T montgomery.Word](f unary[T]) binary[T] {
	return func(dst, a, _ []T, m T, opts ...conv.Option) ([]T, error) { return f(dst, a, m, opts...) }
}

// compositeModN has lengths of one kind: a prime times a fixed cofactor, or the powers
// of one prime. Prime lengths predict them, and each further prime may double the time.
func compositeModN[T montgomery.Word](r *rand.Rand) family {
	prime := sameLengthOf(multiplicative.ModN[T], 1, []axis{primeLength})(r)
	kind := pick(r, []struct{ cofactor, primes int }{{2, 1}, {3, 1}, {16, 1}, {6, 2}, {45, 2}, {30, 3}, {3, 0}, {7, 0}}...)
	f := prime
	f.about, f.plain = fmt.Sprintf("%s, lengths of %+v", f.about, kind), &prime
	f.cost = func(sizes []int) float64 { return prime.cost(sizes) * float64(int(1)<<kind.primes) }
	f.axes = []axis{func(n int) int {
		if kind.primes > 0 {
			return kind.cofactor * primeLength(max(intmath.CeilDiv(n, kind.cofactor), 7))
		}
		power := 1
		for power < n {
			power *= kind.cofactor
		}
		return power
	}}
	return f
}

func cyclicModND[T montgomery.Word](r *rand.Rand) family {
	m := modulus[T](r)
	values := func(n int) []T { return residues(n, m) }
	axes := slices.Repeat([]axis{pick[axis](r, powerOfTwo, noPowerOfTwo)}, 2+r.IntN(2))
	isPrime := montgomery.IsPrime(m)
	padded := func(shape []int) float64 { // every axis without a root but one is doubled
		times := 0.5
		for _, n := range shape {
			if n > 1 && (n > 16 || m < 3 || (m-1)%T(n) != 0 || n > 2 && !isPrime) {
				times *= 2
			}
		}
		return max(times, 1) * polylog(1)(shape)
	}
	return family{about: modulo(m), axes: axes, cost: padded, call: func(shape []int, s setting) func() {
		a, b, opts := array(shape, values), array(shape, values), s.options()
		return reusing(func(dst conv.Array[T]) (conv.Array[T], error) { return conv.CyclicND(dst, a, b, m, opts...) })
	}}
}

// floatFamily compares spoilt inputs with ordinary ones.
func floatFamily(about string, axes []axis, cost func([]int) float64, call func(sizes []int, ordinary bool, s setting) func()) family {
	with := func(ordinary bool) family {
		return family{about: about, axes: axes, cost: cost, call: func(sizes []int, s setting) func() { return call(sizes, ordinary, s) }}
	}
	f, plain := with(false), with(true)
	f.plain = &plain
	return f
}

func cyclicFloats[E number](convolve func(dst, a, b []E, opts ...conv.Option) ([]E, error)) func(*rand.Rand) family {
	return func(r *rand.Rand) family {
		about, inputs := floatPair[E](r)
		return floatFamily(about, fourierAxes(r, 1), polylog(1), func(sizes []int, ordinary bool, s setting) func() {
			a, b := inputs(sizes[0], sizes[0], ordinary)
			opts := s.options()
			return reusing(func(dst []E) ([]E, error) { return convolve(dst, a, b, opts...) })
		})
	}
}

func cyclicFloatsND[E number](convolve func(dst, a, b conv.Array[E], opts ...conv.Option) (conv.Array[E], error)) func(*rand.Rand) family {
	return func(r *rand.Rand) family {
		about, inputs := floatPair[E](r)
		return floatFamily(about, fourierAxes(r, 2+r.IntN(2)), polylog(1), func(shape []int, ordinary bool, s setting) func() {
			a, b, opts := conv.Array[E]{Shape: shape}, conv.Array[E]{Shape: shape}, s.options()
			a.Data, b.Data = inputs(int(volume(shape)), int(volume(shape)), ordinary)
			return reusing(func(dst conv.Array[E]) (conv.Array[E], error) { return convolve(dst, a, b, opts...) })
		})
	}
}

// stream times four filters' worth of samples, in blocks of one length.
func stream[E number](r *rand.Rand) family {
	about, inputs := floatPair[E](r)
	block := pick(r, 1, 7, 64, 480, 4096, 1<<16)
	blocks := func(taps int) int { return 4*taps/block + 1 }
	cost := func(sizes []int) float64 {
		levels := log2(float64(sizes[0]))
		return float64(blocks(sizes[0])) * (float64(block)*levels*max(levels-log2(float64(block)), 1) + 100)
	}
	return floatFamily(fmt.Sprintf("%s, blocks of %d, sized by b", about, block), []axis{anyLength}, cost, func(sizes []int, ordinary bool, s setting) func() {
		signal, taps := inputs(blocks(sizes[0])*block, sizes[0], ordinary)
		filter, dst := must(conv.NewStream(taps, s.options()...)), make([]E, block)
		return func() {
			for samples := range slices.Chunk(signal, block) {
				filter.Process(dst, samples)
			}
		}
	})
}

func online[T montgomery.Word](r *rand.Rand) family {
	m := modulus[T](r)
	return family{about: modulo(m), axes: []axis{anyLength}, cost: polylog(2), call: func(sizes []int, s setting) func() {
		a, o := residues(sizes[0], m), must(conv.NewOnline(sizes[0], m, s.options()...))
		return func() {
			o.Reset()
			for _, x := range a {
				o.Push(x, x/2)
			}
		}
	}}
}

func semiOnline[T montgomery.Word](r *rand.Rand) family {
	m := modulus[T](r)
	return family{about: modulo(m), axes: []axis{anyLength}, cost: polylog(2), call: func(sizes []int, s setting) func() {
		a := residues(sizes[0], m)
		o := must(conv.NewSemiOnline(a, len(a), m, s.options()...))
		return func() {
			o.Reset()
			for _, x := range a {
				o.Push(x)
			}
		}
	}}
}

// sparse spreads nonzero terms over a multiple of their number. It costs the pairs or
// the dense product, whichever is less.
func sparse[T montgomery.Word](r *rand.Rand) family {
	m, spread := modulus[T](r), pick[uint64](r, 2, 50, 1<<30)
	cost := func(sizes []int) float64 {
		return min(16*volume(sizes), float64(spread)*lopsided(sizes)) + 16*float64(sizes[0]+sizes[1])
	}
	terms := func(n int) []conv.Term[T] {
		return fill(wordPool, n, func(x uint64) conv.Term[T] {
			return conv.Term[T]{Exponent: x >> 8 % (spread * uint64(n)), Coefficient: T(x)%(m-1) + 1}
		})
	}
	about := fmt.Sprintf("%s, one index in %d", modulo(m), spread)
	return family{about: about, axes: []axis{anyLength, anyLength}, cost: cost, call: func(sizes []int, s setting) func() {
		a, b, opts := terms(sizes[0]), terms(sizes[1]), s.options()
		return reusing(func(dst []conv.Term[T]) ([]conv.Term[T], error) { return conv.Sparse(dst, a, b, m, opts...) })
	}}
}

func otherConvolutions() []subject {
	return []subject{
		sameLength("conv.Cyclic", conv.Cyclic, conv.Cyclic, 1, powerOfTwo, noPowerOfTwo),
		sameLength("conv.Negacyclic", conv.Negacyclic, conv.Negacyclic, 1, powerOfTwo, noPowerOfTwo),
		{"conv.CyclicND", either(cyclicModND[uint32], cyclicModND[uint64])},
		{"conv.CyclicFloat64", cyclicFloats(conv.CyclicFloat64)},
		{"conv.CyclicComplex128", cyclicFloats(conv.CyclicComplex128)},
		{"conv.CyclicFloat64ND", cyclicFloatsND(conv.CyclicFloat64ND)},
		{"conv.CyclicComplex128ND", cyclicFloatsND(conv.CyclicComplex128ND)},
		{"conv.CyclicFloat32", cyclicFloats(conv.CyclicFloat32)},
		{"conv.CyclicComplex64", cyclicFloats(conv.CyclicComplex64)},
		{"conv.CyclicFloat32ND", cyclicFloatsND(conv.CyclicFloat32ND)},
		{"conv.CyclicComplex64ND", cyclicFloatsND(conv.CyclicComplex64ND)},
		{"conv.NewStream", either(either(stream[float64], stream[complex128]), either(stream[float32], stream[complex64]))},
		{"conv.NewOnline", either(online[uint32], online[uint64])},
		{"conv.NewSemiOnline", either(semiOnline[uint32], semiOnline[uint64])},
		{"conv.Sparse", either(sparse[uint32], sparse[uint64])},
		sameLength("bitwise.Xor", bitwise.Xor, bitwise.Xor, 1, powerOfTwo),
		sameLength("bitwise.And", bitwise.And, bitwise.And, 1, powerOfTwo),
		sameLength("bitwise.Or", bitwise.Or, bitwise.Or, 1, powerOfTwo),
		sameLength("bitwise.Subset", bitwise.Subset, bitwise.Subset, 2, powerOfTwo),
		oneInput("bitwise.Walsh", bitwise.Walsh, bitwise.Walsh, 1, powerOfTwo),
		oneInput("bitwise.InverseWalsh", bitwise.InverseWalsh, bitwise.InverseWalsh, 1, powerOfTwo),
		oneInput("bitwise.SubsetZeta", bitwise.SubsetZeta, bitwise.SubsetZeta, 1, powerOfTwo),
		oneInput("bitwise.SubsetMobius", bitwise.SubsetMobius, bitwise.SubsetMobius, 1, powerOfTwo),
		oneInput("bitwise.SupersetZeta", bitwise.SupersetZeta, bitwise.SupersetZeta, 1, powerOfTwo),
		oneInput("bitwise.SupersetMobius", bitwise.SupersetMobius, bitwise.SupersetMobius, 1, powerOfTwo),
		sameLength("multiplicative.Dirichlet", multiplicative.Dirichlet, multiplicative.Dirichlet, 1, anyLength),
		sameLength("multiplicative.GCD", multiplicative.GCD, multiplicative.GCD, 1, anyLength),
		sameLength("multiplicative.LCM", multiplicative.LCM, multiplicative.LCM, 1, anyLength),
		sameLength("multiplicative.ModN", multiplicative.ModN, multiplicative.ModN, 1, primeLength, powerOfTwo),
		{"multiplicative.ModN/composite", either(compositeModN[uint32], compositeModN[uint64])},
		oneInput("multiplicative.DirichletInverse", multiplicative.DirichletInverse, multiplicative.DirichletInverse, 1, anyLength),
		oneInput("multiplicative.DivisorZeta", multiplicative.DivisorZeta, multiplicative.DivisorZeta, 1, anyLength),
		oneInput("multiplicative.DivisorMobius", multiplicative.DivisorMobius, multiplicative.DivisorMobius, 1, anyLength),
		oneInput("multiplicative.MultipleZeta", multiplicative.MultipleZeta, multiplicative.MultipleZeta, 1, anyLength),
		oneInput("multiplicative.MultipleMobius", multiplicative.MultipleMobius, multiplicative.MultipleMobius, 1, anyLength),
	}
}
