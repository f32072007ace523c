package main

import (
	"errors"
	"maps"
	"math/rand/v2"
	"slices"

	"github.com/butterfly/butterfly/montgomery"
	"github.com/butterfly/butterfly/poly"
)

// A method is one of poly.Ring. Its inputs f and g have the lengths for its sizes.
// The terms of g are distinct and not zero, and f starts with 1.
type method[T montgomery.Word] struct {
	sizes int
	cost  func(sizes []int) float64
	call  func(r *poly.Ring[T], dst, f, g []T) ([]T, error)
}

// times scales a cost, so that the finder's limit holds slow methods to shorter inputs.
func times(factor float64, cost func([]int) float64) func([]int) float64 {
	return func(sizes []int) float64 { return factor * cost(sizes) }
}

// series is the cost of n terms from an f of any length.
func series(sizes []int) float64 { return 4 * polylog(1)(sizes[1:]) }

// multipoint is the cost n·log² m of two sizes n ≥ m.
func multipoint(sizes []int) float64 { return lopsided(sizes) * log2(float64(min(sizes[0], sizes[1]))) }

// manyFactors is the cost n·log n·log k of k+1 factors of a degree.
func manyFactors(sizes []int) float64 {
	k := float64(sizes[0])
	n := (k + 1) * float64(sizes[1]+1)
	return n * log2(n) * log2(k)
}

// lengths returns those of f and g. Where a size is not a length, that is so that
// the work grows with it.
func lengths(name string, sizes []int) (lenF, lenG int) {
	switch name {
	case "DivMod": // the terms of the quotient, and the degree of the divisor, as a constant only scales
		return sizes[0] + sizes[1], sizes[1] + 1
	case "GCD", "ExtendedGCD", "InvMod": // the degrees, as a constant ends them at once
		return sizes[0] + 1, sizes[1] + 1
	case "Product":
		return (sizes[0] + 1) * (sizes[1] + 1), sizes[1]
	case "Pow", "Exp": // the degree of f, as a constant takes no series
		return sizes[0] + 1, sizes[1]
	case "PowMod", "Revert": // the degree of the modulus, or of the series
		return sizes[0], sizes[0] + 1
	}
	return sizes[0], sizes[len(sizes)-1]
}

// euclid is the cost of one division, and of the half-GCD of what is left.
func euclid(sizes []int) float64 {
	return 2*lopsided(sizes) + 4*polylog(2)([]int{min(sizes[0], sizes[1])})
}

// composition is the cost of n terms, to which only as many of f count. A linear f
// takes no product.
func composition(sizes []int) float64 {
	if sizes[0] <= 2 {
		return 4 * float64(sizes[1])
	}
	return 4 * polylog(1)(sizes[1:]) * log2(float64(min(sizes[0], sizes[1])))
}

func methods[T montgomery.Word]() map[string]method[T] {
	type ring = *poly.Ring[T]
	return map[string]method[T]{
		"Mul":        {2, lopsided, ring.Mul},
		"Derivative": {1, polylog(0), func(r ring, dst, f, _ []T) ([]T, error) { return r.Derivative(dst, f), nil }},
		"Integral":   {1, polylog(0), func(r ring, dst, f, _ []T) ([]T, error) { return r.Integral(dst, f) }},
		"Eval":       {1, polylog(0), func(r ring, dst, f, g []T) ([]T, error) { return append(dst[:0], r.Eval(f, g[0])), nil }},
		"Shift":      {1, polylog(1), func(r ring, dst, f, _ []T) ([]T, error) { return r.Shift(dst, f, 12345) }},
		"Inv":        {2, series, func(r ring, dst, f, g []T) ([]T, error) { return r.Inv(dst, f, len(g)) }},
		"Log":        {2, series, func(r ring, dst, f, g []T) ([]T, error) { return r.Log(dst, f, len(g)) }},
		"Sqrt":       {2, series, func(r ring, dst, f, g []T) ([]T, error) { return r.Sqrt(dst, f, len(g)) }},
		"Pow":        {2, times(2, series), func(r ring, dst, f, g []T) ([]T, error) { return r.Pow(dst, f, 1e18, len(g)) }},
		"Exp": {2, series, func(r ring, dst, f, g []T) ([]T, error) {
			f[0] = 0
			return r.Exp(dst, f, len(g))
		}},
		"DivMod": {2, times(2, lopsided), func(r ring, dst, f, g []T) ([]T, error) {
			dst = slices.Grow(dst[:0], len(f)+len(g))[:len(f)+len(g)]
			_, _, err := r.DivMod(dst[:0:len(f)], dst[len(f):], f, g)
			return dst, err
		}},
		"EvalMany":    {2, multipoint, ring.EvalMany},
		"Interpolate": {1, polylog(2), func(r ring, dst, f, g []T) ([]T, error) { return r.Interpolate(dst, g, f) }},
		"Product": {2, manyFactors, func(r ring, dst, f, g []T) ([]T, error) {
			return r.Product(dst, slices.Collect(slices.Chunk(f, len(g)+1))...)
		}},
		"GCD": {2, euclid, ring.GCD},
		"ExtendedGCD": {2, euclid, func(r ring, dst, f, g []T) ([]T, error) {
			n := max(len(f), len(g))
			dst = slices.Grow(dst[:0], 3*n)[:3*n]
			_, _, _, err := r.ExtendedGCD(dst[:0:n], dst[n:n:2*n], dst[2*n:], f, g)
			return dst, err
		}},
		"InvMod": {2, euclid, func(r ring, dst, f, g []T) ([]T, error) {
			if inverse, err := r.InvMod(dst, f, g); !errors.Is(err, poly.ErrNoSolution) {
				return inverse, err
			}
			return dst, nil
		}},
		"PowMod":         {1, times(100, polylog(1)), func(r ring, dst, f, g []T) ([]T, error) { return r.PowMod(dst, f, 1e18, g) }},
		"FindRecurrence": {1, times(2, polylog(2)), func(r ring, dst, f, _ []T) ([]T, error) { return r.FindRecurrence(dst, f) }},
		"EvalGeometric":  {2, lopsided, func(r ring, dst, f, g []T) ([]T, error) { return r.EvalGeometric(dst, f, 5, 3, len(g)) }},
		"Compose": {2, composition, func(r ring, dst, f, g []T) ([]T, error) {
			g[0] = 0
			return r.Compose(dst, f, g, len(g))
		}},
		"Revert": {1, times(4, polylog(2)), func(r ring, dst, _, g []T) ([]T, error) {
			g[0] = 0
			return r.Revert(dst, g, len(g))
		}},
		"Recurrence": {1, times(60, polylog(1)), func(r ring, dst, f, g []T) ([]T, error) {
			_, err := r.Recurrence(f, g, 1e18)
			return dst, err
		}},
	}
}

func polynomial[T montgomery.Word](name string) func(*rand.Rand) family {
	return func(r *rand.Rand) family {
		p, m := prime[T](r), methods[T]()[name]
		return family{about: modulo(p), axes: slices.Repeat([]axis{anyLength}, m.sizes), cost: m.cost, call: func(sizes []int, s setting) func() {
			lenF, lenG := lengths(name, sizes)
			ring, f, g := must(poly.NewWith(p, s.options()...)), residues(lenF, p), make([]T, lenG)
			f[0] = 1
			for i := range g {
				g[i] = T(uint64(i+1) * 0x9e3779b97f % uint64(p))
			}
			return reusing(func(dst []T) ([]T, error) { return m.call(ring, dst, f, g) })
		}}
	}
}

func polynomialSubjects() (all []subject) {
	for _, name := range slices.Sorted(maps.Keys(methods[uint32]())) {
		all = append(all, subject{"poly." + name, either(polynomial[uint32](name), polynomial[uint64](name))})
	}
	return all
}
