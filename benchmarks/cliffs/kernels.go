package main

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/kernels"
	"github.com/butterfly/butterfly/kernels/rns"
	"github.com/butterfly/butterfly/montgomery"
)

// onePass is the cost of one pass over the product of the sizes. The factor keeps
// jobs within the memory of other subjects'.
var onePass = times(16, volume)

// A placement returns the destination of a call that has a as its first input.
type placement[T any] func(a []T) (dst, input []T)

func placements[T any]() map[string]placement[T] {
	return map[string]placement[T]{
		"apart":    func(a []T) (dst, input []T) { return make([]T, len(a)), a },
		"in place": func(a []T) (dst, input []T) { return a, a },
		"shifted": func(a []T) (dst, input []T) {
			a = append(a, make([]T, 1)...)
			return a[1:], a[:len(a)-1]
		},
	}
}

// onSlices draws one of the calls, which take three slices of residues modulo m.
func onSlices[T montgomery.Word](r *rand.Rand, m T, calls func(s setting) map[string]func(dst, a, b []T)) family {
	name, place := pickKey(r, calls(setting{})), pickKey(r, placements[T]())
	return family{about: fmt.Sprintf("%s %s, %s", name, modulo(m), place), axes: []axis{anyLength}, cost: onePass, call: func(n []int, s setting) func() {
		dst, a := placements[T]()[place](residues(n[0], m))
		call, b := calls(s)[name], residues(n[0], m)
		return func() { call(dst, a, b) }
	}}
}

func sliceArithmetic[T montgomery.Word](r *rand.Rand) family {
	p := modulus[T](r) | 1
	return onSlices(r, p, func(s setting) map[string]func(dst, a, b []T) {
		m := must(kernels.New(p, kernels.WithBackend(s.backend)))
		return map[string]func(dst, a, b []T){
			"Add": m.Add, "Sub": m.Sub, "Mul": m.Mul, "MulMontgomery": m.MulMontgomery,
			"Neg":              func(dst, a, _ []T) { m.Neg(dst, a) },
			"MulAdd":           func(dst, a, b []T) { m.MulAdd(dst, a, b, b) },
			"Scale":            func(dst, a, _ []T) { m.Scale(dst, a, p/3) },
			"ScaleAdd":         func(dst, a, b []T) { m.ScaleAdd(dst, a, p/3, b) },
			"Reduce":           func(dst, a, _ []T) { m.Reduce(dst, a) },
			"ToMontgomery":     func(dst, a, _ []T) { m.ToMontgomery(dst, a) },
			"FromMontgomery":   func(dst, a, _ []T) { m.FromMontgomery(dst, a) },
			"Dot":              func(_, a, b []T) { m.Dot(a, b) },
			"ForwardButterfly": func(x, w, y []T) { m.ForwardButterfly(x, y, w) },
			"InverseButterfly": func(x, w, y []T) { m.InverseButterfly(x, y, w) },
		}
	})
}

// latticePrimes returns primes of one size, which is drawn from either side of the
// limit of each class.
func latticePrimes(r *rand.Rand) func(count int) []uint64 {
	top := uint64(1) << pick(r, 30, 42, 43, 50, 51, 60, backend.LatticeModulusBits)
	return func(count int) (primes []uint64) {
		for p := top - 1; len(primes) < count; p -= 2 {
			if montgomery.IsPrime(p) {
				primes = append(primes, p)
			}
		}
		return primes
	}
}

func lazyArithmetic(r *rand.Rand) family {
	p := latticePrimes(r)(1)[0]
	return onSlices(r, p, func(s setting) map[string]func(dst, a, b []uint64) {
		l := must(kernels.NewLazy(p, kernels.WithBackend(s.backend)))
		return map[string]func(dst, a, b []uint64){
			"Add": l.Add, "AddLazy": l.AddLazy, "Sub": l.Sub, "SubLazy": l.SubLazy, "MulMontgomery": l.MulMontgomery,
			"AddScalar":            func(dst, a, _ []uint64) { l.AddScalar(dst, a, p/3) },
			"AddScalarLazy":        func(dst, a, _ []uint64) { l.AddScalarLazy(dst, a, p/3) },
			"MulMontgomeryAdd":     func(dst, a, b []uint64) { l.MulMontgomeryAdd(dst, a, b, b) },
			"MulMontgomeryAddLazy": func(dst, a, b []uint64) { l.MulMontgomeryAddLazy(dst, a, b, b) },
			"MulMontgomerySub":     func(dst, a, b []uint64) { l.MulMontgomerySub(dst, a, b, b) },
			"ScaleAdd":             func(dst, a, b []uint64) { l.ScaleAdd(dst, a, p/3, b) },
			"SubScale":             func(dst, a, b []uint64) { l.SubScale(dst, a, b, p/3) },
		}
	})
}

func residueRows(moduli []uint64, n int) (rows [][]uint64) {
	for _, m := range moduli {
		rows = append(rows, residues(n, m))
	}
	return rows
}

// Setting up a row costs about as much as so many of its values, and reducing a sum as
// so many of its products.
const rowSetup, reduction = 16, 4

// The sizes of a sum are the length of the rows, and their number.
func lazySum(r *rand.Rand) family {
	p := latticePrimes(r)(1)
	cost := func(n []int) float64 { return onePass([]int{n[0] + rowSetup, n[1] + reduction}) }
	return family{about: modulo(p[0]), axes: []axis{anyLength, anyLength}, cost: cost, call: func(n []int, s setting) func() {
		l, dst := must(kernels.NewLazy(p[0], kernels.WithBackend(s.backend))), make([]uint64, n[0])
		a, b := residueRows(slices.Repeat(p, n[1]), n[0]), residueRows(slices.Repeat(p, n[1]), n[0])
		return func() { l.SumMontgomery(dst, a, b) }
	}}
}

// The table of a permutation is that of x → x^5, as in a rotation of slots.
func permutation[T montgomery.Word](r *rand.Rand) family {
	calls := map[string]func(dst, src []T, index []int){"Permute": kernels.Permute[T, int], "PermuteAddLazy": kernels.PermuteAddLazy[T, int]}
	name, place := pickKey(r, calls), pickKey(r, placements[T]())
	return family{about: fmt.Sprintf("%s of %T, %s", name, T(0), place), axes: []axis{anyLength}, cost: onePass, call: func(n []int, _ setting) func() {
		dst, src := placements[T]()[place](residues[T](n[0], 0))
		call, index := calls[name], make([]int, n[0])
		for i := range index {
			index[i] = 5 * i % n[0]
		}
		return func() { call(dst, src, index) }
	}}
}

func wholeGroups(n int) int { return intmath.RoundUp(n, 32) }

func oddLength(n int) int { return n | 1 }

// basisLength keeps to what rns takes, twice over.
func basisLength(n int) int { return min(n, 512) }

// changeOfBasis is the subject of a call on so many numbers, from some moduli to others.
func changeOfBasis(name string, prepare func(from, to []uint64, method rns.Method, opt rns.Option) func(dst, src [][]uint64)) subject {
	return subject{name, func(r *rand.Rand) family {
		primes, method := latticePrimes(r), pick(r, rns.Exact, rns.Centered, rns.CenteredFloat, rns.Approximate)
		return family{
			about: fmt.Sprintf("%s, method %d", modulo(primes(1)[0]), method), axes: []axis{pick(r, wholeGroups, oddLength), basisLength, basisLength},
			cost: func(n []int) float64 { return onePass([]int{n[0] + rowSetup, n[1] + reduction, n[2] + reduction}) },
			call: func(n []int, s setting) func() {
				all := primes(n[1] + n[2])
				call, src := prepare(all[n[2]:], all[:n[2]], method, rns.WithBackend(s.backend)), residueRows(all, n[0])
				dst := residueRows(all[:n[2]], n[0])
				return func() { call(dst, src) }
			},
		}
	}}
}

func kernelSubjects() []subject {
	return []subject{
		{"kernels.New", either(sliceArithmetic[uint32], sliceArithmetic[uint64])},
		{"kernels.NewLazy", lazyArithmetic},
		{"kernels.Lazy.SumMontgomery", lazySum},
		{"kernels.Permute", either(permutation[uint32], permutation[uint64])},
		changeOfBasis("rns.Extend", func(from, to []uint64, method rns.Method, opt rns.Option) func(dst, src [][]uint64) {
			e := must(rns.NewExtender(from, to, method, opt))
			return func(dst, src [][]uint64) { e.Extend(dst, src[len(to):]) }
		}),
		changeOfBasis("rns.Load", func(from, to []uint64, method rns.Method, opt rns.Option) func(dst, src [][]uint64) {
			e := must(rns.NewExtender(from, to, method, opt))
			return func(dst, src [][]uint64) {
				numbers := e.Load(src[len(to):])
				for target, row := range dst {
					numbers.Residues(row, target)
				}
				numbers.Release()
			}
		}),
		changeOfBasis("rns.Round", func(from, to []uint64, _ rns.Method, opt rns.Option) func(dst, src [][]uint64) {
			return must(rns.NewDivider(slices.Concat(to, from), len(from), opt)).Round
		}),
	}
}
