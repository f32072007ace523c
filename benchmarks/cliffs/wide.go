package main

import (
	"fmt"
	"math/big"
	"math/rand/v2"

	"github.com/butterfly/butterfly/ntt/wide"
)

type (
	element     = [4]uint64
	widePlan    = wide.Plan[element]
	wideModulus = wide.Modulus[element]
)

// widePrimes have roots of order 2^28 or more, and lie either side of the bound
// where the kernels change how they finish.
var widePrimes = map[string]string{
	"BN254":      "30644e72e131a029b85045b68181585d2833e84879b9709143e1f593f0000001",
	"BLS12-381":  "73eda753299d7d483339d80809a1d80553bda402fffe5bfeffffffff00000001",
	"Goldilocks": "ffffffff00000001",
}

func widePrime(r *rand.Rand) (name string, p *big.Int) {
	name = pickKey(r, widePrimes)
	p, _ = new(big.Int).SetString(widePrimes[name], 16)
	return name, p
}

func wideResidues(n int, p *big.Int) []element {
	a := fill(wordPool, n, func(x uint64) element { return element{x, ^x, x, ^x} })
	must(wide.NewModulus[element](p)).ToMontgomery(a, a)
	return a
}

// twoOrMore leaves out the transform of one term, which is a copy.
func twoOrMore(n int) int { return powerOfTwo(max(n, 2)) }

// A step on 256 bits is worth about wideStep of those on words.
const wideStep = 16

// wideTransforms draws one of the calls on a plan, with a coset or without.
func wideTransforms(newPlan func(*big.Int, int, ...wide.Option) (*widePlan, error)) func(*rand.Rand) family {
	calls := map[string]func(plan *widePlan, dst, a []element){
		"Forward and Inverse":                 func(p *widePlan, _, a []element) { p.Forward(a); p.Inverse(a) },
		"ForwardTo and InverseTo":             func(p *widePlan, dst, a []element) { p.ForwardTo(dst, a); p.InverseTo(a, dst) },
		"ForwardReversed and InverseReversed": func(p *widePlan, _, a []element) { p.ForwardReversed(a); p.InverseReversed(a) },
	}
	return func(r *rand.Rand) family {
		prime, p := widePrime(r)
		name, place, shift := pickKey(r, calls), pickKey(r, placements[element]()), pick[int64](r, 1, 7)
		on := func(name, place string, shift int64) family {
			return family{
				about: fmt.Sprintf("%s mod %s, shifted by %d, %s", name, prime, shift, place),
				axes:  []axis{twoOrMore}, cost: times(2*wideStep, polylog(1)),
				call: func(n []int, s setting) func() {
					plan := must(newPlan(p, n[0], s.wideOptions(shift)...))
					dst, a := placements[element]()[place](wideResidues(n[0], p))
					return func() { calls[name](plan, dst, a) }
				},
			}
		}
		f, plain := on(name, place, shift), on("Forward and Inverse", "in place", 1)
		f.plain = &plain
		return f
	}
}

func (s setting) wideOptions(shift int64) []wide.Option {
	return []wide.Option{wide.WithBackend(s.backend), wide.WithWorkers(s.workers), wide.WithCoset(big.NewInt(shift))}
}

func wideExtend(r *rand.Rand) family {
	prime, p := widePrime(r)
	shift := pick[int64](r, 1, 7)
	return family{
		about: fmt.Sprintf("mod %s, shifted by %d, sized by values and factor", prime, shift),
		axes:  []axis{twoOrMore, powerOfTwo},
		cost: func(n []int) float64 {
			return wideStep * (volume(n) + float64(n[0])) * log2(float64(n[0]))
		},
		call: func(n []int, s setting) func() {
			plan := must(wide.New[element](p, n[0]*n[1], s.wideOptions(shift)...))
			dst, values := make([]element, plan.Len()), wideResidues(n[0], p)
			return func() { plan.Extend(dst, values) }
		},
	}
}

// wideFirstCall makes a plan, another from it, and the tables of that.
func wideFirstCall(r *rand.Rand) family {
	prime, p := widePrime(r)
	shift := pick[int64](r, 1, 7)
	return family{
		about: fmt.Sprintf("mod %s, shifted by %d", prime, shift), axes: []axis{twoOrMore},
		cost: func(n []int) float64 { return wideStep*polylog(1)(n) + 1e5 },
		call: func(n []int, s setting) func() {
			a := wideResidues(n[0], p)
			return func() { must(must(wide.New[element](p, n[0])).With(s.wideOptions(shift)...)).Forward(a) }
		},
	}
}

func wideArithmetic(r *rand.Rand) family {
	calls := map[string]func(m *wideModulus, dst, a, b []element){
		"Add": (*wideModulus).Add, "Sub": (*wideModulus).Sub, "MulMontgomery": (*wideModulus).MulMontgomery,
		"ScaleMontgomery": func(m *wideModulus, dst, a, b []element) { m.ScaleMontgomery(dst, a, b[0]) },
		"ToMontgomery":    func(m *wideModulus, dst, a, _ []element) { m.ToMontgomery(dst, a) },
		"FromMontgomery":  func(m *wideModulus, dst, a, _ []element) { m.FromMontgomery(dst, a) },
	}
	prime, p := widePrime(r)
	name, place := pickKey(r, calls), pickKey(r, placements[element]())
	return family{
		about: fmt.Sprintf("%s mod %s, %s", name, prime, place), axes: []axis{anyLength}, cost: times(wideStep, onePass),
		call: func(n []int, s setting) func() {
			m, call, b := must(wide.NewModulus[element](p, wide.WithBackend(s.backend))), calls[name], wideResidues(n[0], p)
			dst, a := placements[element]()[place](wideResidues(n[0], p))
			return func() { call(m, dst, a, b) }
		},
	}
}

func wideIntegers(r *rand.Rand) family {
	prime, p := widePrime(r)
	return family{about: "mod " + prime, axes: []axis{anyLength}, cost: times(wideStep, onePass), call: func(n []int, s setting) func() {
		m := must(wide.NewModulus[element](p, wide.WithBackend(s.backend)))
		a, integers := wideResidues(n[0], p), make([]*big.Int, n[0])
		return func() { m.ToBig(integers, a); m.FromBig(a, integers) }
	}}
}

func wideBitReverse(*rand.Rand) family {
	return family{axes: []axis{powerOfTwo}, cost: times(4, polylog(1)), call: func(n []int, _ setting) func() {
		a := make([]element, n[0])
		return func() { wide.BitReverse(a) }
	}}
}

func wideSubjects() []subject {
	return []subject{
		{"wide.New", wideTransforms(wide.New[element])},
		{"wide.NewNegacyclic", wideTransforms(wide.NewNegacyclic[element])},
		{"wide.Plan.Extend", wideExtend},
		{"wide.Plan.With", wideFirstCall},
		{"wide.Modulus", wideArithmetic},
		{"wide.Modulus.FromBig", wideIntegers},
		{"wide.BitReverse", wideBitReverse},
	}
}
