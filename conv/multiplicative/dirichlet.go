package multiplicative

import (
	"fmt"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/conv/internal/check"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/vector"
	"github.com/butterfly/butterfly/internal/workers"
	"github.com/butterfly/butterfly/montgomery"
)

// Dirichlet returns the terms c[k] = Σ a[i]·b[j] over i·j = k, modulo m, in
// O(n log n) time.
//
// [conv.WithBackend] and [conv.WithWorkers] apply.
func Dirichlet[T montgomery.Word](dst, a, b []T, m T, opts ...conv.Option) ([]T, error) {
	c, err := start(dst, a, b, m, opts)
	if err != nil {
		return nil, err
	}
	if len(a) > 1 {
		c.out[1] = c.Modulus.Mul(a[1], c.Modulus.Reduce(b[1]))
		hyperbola[T]{Ops: c.Ops, c: c.out, a: a, b: b}.run(2, len(a), c.limit)
	}
	return c.finish(), nil
}

// DirichletInverse returns the b whose [Dirichlet] convolution with a is 1 at
// index 1 and 0 elsewhere, modulo m, in O(n log n) time. It exists if a[1] shares
// no factor with m, and otherwise the error is [montgomery.ErrNotInvertible].
//
// [conv.WithBackend] and [conv.WithWorkers] apply.
func DirichletInverse[T montgomery.Word](dst, a []T, m T, opts ...conv.Option) ([]T, error) {
	if err := check.Inputs(a, a, m, conv.MaxLen); err != nil {
		return nil, err
	}
	var first T
	if len(a) > 1 {
		var common T
		if first, common = invert(a[1], m); common != 1 {
			return nil, fmt.Errorf("%w: a[1] = %d shares the factor %d with the modulus %d; it must be coprime to it",
				montgomery.ErrNotInvertible, a[1], common, m)
		}
	}
	c, err := start(dst, a, a, m, opts)
	if err != nil {
		return nil, err
	}
	if len(a) > 1 {
		c.out[1] = first
		h := hyperbola[T]{Ops: c.Ops, c: c.out, a: a, b: c.out, inverting: true}
		for lo := 2; lo < len(a); lo *= 2 { // proper divisors of indices below 2·lo lie below lo
			h.run(lo, min(2*lo, len(a)), c.limit)
		}
	}
	return c.finish(), nil
}

// invert returns the greatest common divisor of x and m, and 1/x modulo m if
// that is 1. Euclid's cofactors alternate in sign, so their magnitudes suffice.
// Package montgomery inverts only modulo odd numbers.
func invert[T backend.Word](x, m T) (inverse, common T) {
	var next T = 1
	negative := true
	for common, x = m, x%m; x != 0; negative = !negative {
		inverse, next = next, inverse+common/x*next
		common, x = x, common%x
	}
	if negative {
		inverse = (m - inverse) % m
	}
	return inverse, common
}

// A hyperbola sums a[i]·b[j] into c[i·j]. One of i and j is at most the square
// root of the index, so a short loop over that one leaves vectors of the other.
type hyperbola[T backend.Word] struct {
	*vector.Ops[T]
	c, a, b []T
	// inverting says that b is c, whose terms are to make each sum zero.
	inverting bool
}

// run writes the terms lo to hi, for lo ≥ 2.
func (h hyperbola[T]) run(lo, hi, limit int) {
	if goroutines := workers.Count(limit, (hi-lo)/share); goroutines > 1 {
		h.inParallel(lo, hi, goroutines)
	} else {
		h.segments(lo, hi)
	}
}

func (h hyperbola[T]) inParallel(lo, hi, goroutines int) {
	workers.Ranges(goroutines, hi-lo, share, func(i, j int) { h.segments(lo+i, lo+j) })
}

func (h hyperbola[T]) segments(lo, hi int) {
	m := &h.Modulus
	size := max(segment[T](), 32*floorSqrt(hi)) // keeps the shortest vectors worth a call
	products := scratch.Get[T](min(size, hi-lo))
	for ; lo < hi; lo += size {
		end := min(lo+size, hi)
		c := h.c[lo:end]
		h.Scale(c, h.a[lo:], h.Modulus.Factor(h.b[1]))
		if !h.inverting {
			h.ScaleAdd(c, h.b[lo:], c, h.Modulus.Factor(h.a[1]))
		}
		for i := 2; i*i < end; i++ {
			if i*i >= lo {
				h.c[i*i] = m.Add(h.c[i*i], m.Mul(h.a[i], m.Reduce(h.b[i])))
			}
			if from, to := max(intmath.CeilDiv(lo, i), i+1), intmath.CeilDiv(end, i); from < to {
				addStrided(h.c[from*i:end], i, h.crossProducts(products.Data, i, from, to), m.P)
			}
		}
		if h.inverting {
			h.Scale(c, c, h.Modulus.Factor(m.Sub(0, h.b[1])))
		}
	}
	products.Release()
}

// crossProducts returns a[i]·b[j] + b[i]·a[j] for j in [from, to), in the buffer.
func (h hyperbola[T]) crossProducts(buffer []T, i, from, to int) []T {
	// Whole vectors are faster, and the terms just before from are safe to read.
	extra := (from - to) & (h.Kernels.Lanes - 1)
	if extra >= from || to-from+extra > len(buffer) {
		extra = 0
	}
	buffer = buffer[:to-from+extra]
	h.Scale(buffer, h.b[from-extra:], h.Modulus.Factor(h.a[i]))
	h.ScaleAdd(buffer, h.a[from-extra:], buffer, h.Modulus.Factor(h.b[i]))
	return buffer[extra:]
}
