package main

import (
	"fmt"
	"math/rand/v2"

	"github.com/butterfly/butterfly/montgomery"
	"github.com/butterfly/butterfly/ntt"
)

// callSteps is what a call on a matrix costs before its first butterfly.
const callSteps = 400

// A coset is where the plans of a family evaluate.
type coset[T montgomery.Word] struct {
	p     T
	shift uint64
}

func drawCoset[T montgomery.Word](r *rand.Rand) coset[T] {
	return coset[T]{nttPrime[T](r), pick[uint64](r, 1, 7)}
}

func (c coset[T]) String() string { return fmt.Sprintf("%s, shifted by %d", modulo(c.p), c.shift) }

func (c coset[T]) plan(rows, columns int, s setting) *ntt.Plan[T] {
	return must(ntt.New(c.p, rows, ntt.WithCoset(c.shift), ntt.WithColumns(columns), ntt.WithBackend(s.backend), ntt.WithWorkers(s.workers)))
}

// columnAxis keeps to the widths that fill any vector, to those that fill none of
// four lanes or more, or to one column.
func columnAxis(r *rand.Rand) axis {
	return pick[axis](r, func(n int) int { return (n + 15) &^ 15 }, func(n int) int { return n + 1>>(n%4) }, func(int) int { return 1 })
}

func matrixRoundTrips[T montgomery.Word](reversed bool) func(*rand.Rand) family {
	return func(r *rand.Rand) family {
		c := drawCoset[T](r)
		return family{
			about: c.String() + ", sized by rows and columns", axes: []axis{twoOrMore, columnAxis(r)},
			cost: func(sizes []int) float64 { return 2 * (volume(sizes)*log2(float64(sizes[0])) + callSteps) },
			call: func(sizes []int, s setting) func() {
				plan, a := c.plan(sizes[0], sizes[1], s), residues(sizes[0]*sizes[1], c.p)
				if reversed {
					return func() { plan.ForwardReversed(a); plan.InverseReversed(a) }
				}
				return func() { plan.Forward(a); plan.Inverse(a) }
			},
		}
	}
}

func extension[T montgomery.Word](r *rand.Rand) family {
	c := drawCoset[T](r)
	return family{
		about: c.String() + ", sized by rows, growth and columns", axes: []axis{powerOfTwo, twoOrMore, columnAxis(r)},
		cost: func(sizes []int) float64 {
			return (volume(sizes)+float64(sizes[0]*sizes[2]))*log2(float64(sizes[0])) + 2*callSteps
		},
		call: func(sizes []int, s setting) func() {
			plan := c.plan(sizes[0]*sizes[1], sizes[2], s)
			dst, values := make([]T, plan.Len()*sizes[2]), residues(sizes[0]*sizes[2], c.p)
			return func() { plan.Extend(dst, values) }
		},
	}
}

func changeOfCoset[T montgomery.Word](r *rand.Rand) family {
	c := drawCoset[T](r)
	return family{
		about: c.String(), axes: []axis{powerOfTwo},
		cost: func(sizes []int) float64 { return 40*volume(sizes) + 50*callSteps },
		call: func(sizes []int, s setting) func() {
			plan := c.plan(sizes[0], 1, s)
			return func() { must(plan.With(ntt.WithCoset(5))) }
		},
	}
}

func proofSubjects() []subject {
	return []subject{
		{"ntt.WithColumns", either(matrixRoundTrips[uint32](false), matrixRoundTrips[uint64](false))},
		{"ntt.ForwardReversed", either(matrixRoundTrips[uint32](true), matrixRoundTrips[uint64](true))},
		{"ntt.Extend", either(extension[uint32], extension[uint64])},
		{"ntt.With", either(changeOfCoset[uint32], changeOfCoset[uint64])},
	}
}
