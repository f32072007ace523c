package product

import (
	"math"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/nttsched"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/window"
	"github.com/butterfly/butterfly/internal/workers"
)

// Terms sets dst to the terms of a·b from a first one, for any words. There is
// at least one, and all exist. It reads only the inputs that reach them, and the
// cycle of that window is at most backend.MaxLen.
func (r *Ring[T]) Terms(dst []T, from int, a, b []T, limit int) {
	if len(dst) == len(a)+len(b)-1 {
		r.Linear(dst, a, b, limit)
		return
	}
	a, b, w := window.Trim(a, b, from, len(dst))
	if narrow := r.Narrow(min(w.LenB, w.N)); narrow != nil {
		var c NarrowCall[T]
		c.Start(narrow, w.N, a, b, dst, limit)
		narrow.Terms(c.Dst, w.From, c.A, c.B, limit)
		c.Finish(dst)
		return
	}
	goroutines := Goroutines[T](limit, w.Cycle())
	p, basis := r.planTerms(w)
	if basis == nil {
		r.direct(dst, a, b, w, goroutines)
		return
	}
	residues := termsModulo(basis, p, dst, w.From, r.words(basis, a, w.LenB), r.words(basis, b, w.LenB), goroutines)
	r.recombine(&residues, Goroutines[T](limit, w.N))
}

// A termsMethod is a way to get a window by transforms.
type termsMethod uint8

const (
	fromWhole termsMethod = iota // the whole product, of which little is left over
	fromCycle                    // one cyclic product, in which only other terms wrap
	byBlocks                     // a goes through the spectrum of b
	byPieces                     // few terms: a sum of short cyclic products, one for each piece of b
)

type termsPlan struct {
	method termsMethod
	// size is the cyclic length that the twiddles must cover.
	size int
	cost float64
}

// planTerms returns the cheapest plan for a trimmed window whose a is the longer,
// up to a largest size. If there is none, the cost is infinite.
func planTerms(w window.Window, largest int) termsPlan {
	best := termsPlan{cost: math.Inf(1)}
	consider := func(method termsMethod, size int, cost float64) {
		if cost < best.cost && size <= largest {
			best = termsPlan{method, size, cost}
		}
	}
	cycle := max(intmath.CeilPow2(w.Cycle()), minSize)
	if p := planLinear(w.LenA, w.LenB); !p.blocks {
		cost := transformCost(p.first+p.rest, 3)
		if p.rest != 0 && p.rest != p.first {
			cost += foldCost*float64(w.Total()+p.first) + partCost
		}
		consider(fromWhole, p.size, cost)
	}
	consider(fromCycle, cycle, transformCost(cycle, 3))
	if size, cost := cheapestBlocks(w, min(cycle/2, largest)); size > 0 {
		consider(byBlocks, size, cost+transformCost(size, 1))
	}
	for size := max(intmath.CeilPow2(w.N+w.N/2), minSize); size < cycle; size *= 2 {
		consider(byPieces, size, float64(intmath.CeilDiv(w.LenB, size-w.N+1))*transformCost(size, 3))
	}
	return best
}

// planTerms also picks the primes, or none for the direct sum. Its cost is for them
// all, in the unit of SchoolbookCost.
func (r *Ring[T]) planTerms(w window.Window) (best termsPlan, primes Basis[T]) {
	if best.cost = r.directCost(w); best.cost < 2*traversalCost {
		return best, nil
	}
	consider := func(p termsPlan, basis Basis[T]) {
		if p.cost *= r.levelCost(basis); p.cost < best.cost {
			best, primes = p, basis
		}
	}
	p := planTerms(w, backend.MaxLen)
	consider(p, r.basis(p.size, w.LenB))
	if r.own != nil && p.size > r.own.maxSize() {
		consider(planTerms(w, r.own.maxSize()), r.own)
	}
	return best, primes
}

// TermsCost returns the cost of Terms for a window, in the unit of SchoolbookCost.
func (r *Ring[T]) TermsCost(w window.Window) float64 {
	w, _, _ = w.Trim()
	if narrow := r.Narrow(min(w.LenA, w.LenB, w.N)); narrow != nil {
		return narrow.TermsCost(w) + narrow.conversionCost(w.LenA+w.LenB+w.N)
	}
	p, _ := r.planTerms(w.LongerFirst())
	return p.cost
}

// levelCost is that of a unit of transformCost, modulo each prime of a basis.
func (r *Ring[T]) levelCost(basis Basis[T]) float64 {
	if r.isOwn(basis) {
		return r.speeds.level
	}
	return float64(len(basis)) * r.borrowedSpeeds.level
}

// termsModulo returns terms of a·b modulo each prime of a basis, by a plan. Those
// modulo the first are in dst. The caller releases the result.
func termsModulo[T backend.Word](basis Basis[T], p termsPlan, dst []T, from int, a, b nttsched.Input[T], goroutines int) Residues[T] {
	total := len(a.Terms) + len(b.Terms) - 1
	if p.method == fromWhole {
		whole := scratch.Buffer[T]{Data: dst}
		if len(dst) < total {
			whole = scratch.Get[T](total)
		}
		r := newResidues(basis, whole.Data)
		r.linear(planLinear(len(a.Terms), len(b.Terms)), a, b, goroutines)
		for i := range basis {
			r.rows[i] = r.rows[i][from:][:len(dst)]
		}
		if len(dst) < total {
			workers.Copy(dst, r.rows[0])
			r.rows[0] = dst
			whole.Release()
		}
		return r
	}
	r, t, buffer := newResidues(basis, dst), task[T]{a: a, b: b, goroutines: goroutines}, scratch.GetHot[T](2*p.size)
	t.workIn(buffer.Data)
	for i, f := range basis {
		t.field, t.twiddles = f, f.tree(p.size)
		switch p.method {
		case fromCycle:
			t.multiply(0, t.x, f.output(r.rows[i], from, p.size))
		case byBlocks:
			f.forward(t.y, b, Goroutines[T](goroutines, p.size))
			f.blocksFrom(r.rows[i], from, a, t.y, len(b.Terms), goroutines)
		default:
			t.inPieces(r.rows[i], from)
		}
	}
	buffer.Release()
	return r
}
