package poly

import (
	"fmt"
	"math"
	"slices"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

const (
	// widestFold is the longest remainder that Eval keeps in the cache.
	widestFold = 1024
	// fewPoints is how many never pay for a tree.
	fewPoints = 16
)

// Eval returns f(x), which is 0 if f is empty. Time is O(len(f)).
func (r *Ring[T]) Eval(f []T, x T) T {
	r.mustBeMade()
	if len(f) <= r.shortHorner {
		return horner(&r.scalars, f, x)
	}
	m := r.mod
	x = m.Reduce(x)
	// The remainder by t^width - x^width has the same value.
	width := foldWidth(len(f))
	rest, stride, power := r.load(f[:width]), m.Pow(x, uint64(width)), T(1)
	for block := range slices.Chunk(f[width:], width) {
		power = m.Mul(power, stride)
		r.ops.ScaleAdd(rest.Data[:len(block)], block, rest.Data, m.Twiddle(power))
	}
	value := r.Eval(rest.Data, x)
	rest.Release()
	return value
}

func foldWidth(terms int) int {
	return min(intmath.CeilPow2(terms)/4, 1<<(intmath.Log2(terms)/2+2), widestFold)
}

// evalCost is that of Eval.
func (r *Ring[T]) evalCost(terms int) float64 {
	if terms <= r.shortHorner {
		return hornerCost(terms)
	}
	return r.foldCost(terms) + r.evalCost(foldWidth(terms))
}

func hornerCost(terms int) float64 { return 2*scalarCost + 2*sumCost*float64(terms+2) }

func (r *Ring[T]) foldCost(terms int) float64 {
	width := foldWidth(terms)
	return float64(terms/width+4) * (r.ops.PointwiseCost(width) + 2*scalarCost)
}

// longestHorner returns where folding overtakes Horner's rule, if it ever does.
func (r *Ring[T]) longestHorner() int {
	for terms := 64; terms < 1<<14; terms += terms / 4 {
		if r.foldCost(terms)+hornerCost(foldWidth(terms)) < hornerCost(terms) {
			return terms
		}
	}
	return math.MaxInt
}

// EvalMany returns f(x) for each x of xs, which may repeat. Time is O(n log² n)
// for n terms and points. The error is [conv.ErrTooLarge], for more than
// [MaxLen] of either.
func (r *Ring[T]) EvalMany(dst, f, xs []T) ([]T, error) {
	if err := r.checkLen(max(len(f), len(xs)), MaxLen); err != nil {
		return nil, err
	}
	if f = r.trim(f); len(f) <= fewPoints && len(xs) <= fewPoints {
		var values [fewPoints]T // on the stack, as the costs would show
		for i, x := range xs {
			values[i] = horner(&r.scalars, f, x)
		}
		return deliver(dst, values[:len(xs)]), nil
	}
	if min(len(f), len(xs)) > 4 && r.prefersNarrow(max(len(f), len(xs))) {
		c := r.narrowed(dst, len(xs), f, xs)
		return c.finish(r.narrow.EvalMany(c.Dst, c.A, c.B))
	}
	terms, points := r.load(f), r.load(xs)
	dst = overlap.Resize(dst, len(xs))
	// A tree of more points than f has terms would only add levels.
	group := min(intmath.CeilPow2(max(len(f), 1)), MaxPoints)
	byPowers, oneByOne, byTrees := r.powersCost(len(xs), len(f)), float64(len(xs))*r.evalCost(len(f)), math.Inf(1)
	if n := min(len(xs), group); n > fewPoints {
		byTrees = float64(len(xs)) / float64(n) * r.treeCost(n, len(f))
	}
	switch min(byPowers, oneByOne, byTrees) {
	case oneByOne:
		for i, x := range points.Data {
			dst[i] = r.Eval(terms.Data, x)
		}
	case byPowers:
		for lo := 0; lo < len(xs); lo += tableLen {
			table := r.newPowers(head(points.Data[lo:], tableLen), len(f))
			table.evaluate(head(dst[lo:], tableLen), terms.Data)
			table.Release()
		}
	default:
		slices.Reverse(terms.Data)
		for lo := 0; lo < len(xs); lo += group {
			t := r.newSubproducts(head(points.Data[lo:], group))
			t.evaluate(head(dst[lo:], group), terms.Data)
			t.release()
		}
	}
	terms.Release()
	points.Release()
	return dst, nil
}

// Interpolate returns the one f of len(xs) terms with f(xs[i]) = ys[i] for every
// i; its highest terms may be 0. Time is O(n log² n) and memory O(n log n).
//
// The errors are [ErrRepeatedPoint] if two of xs are equal modulo p,
// [conv.ErrLength] if the lengths differ, and [conv.ErrTooLarge] for more than
// [MaxPoints].
func (r *Ring[T]) Interpolate(dst, xs, ys []T) ([]T, error) {
	r.mustBeMade()
	n := len(xs)
	if len(ys) != n {
		return nil, fmt.Errorf("%w: %d points and %d values; give as many of each", conv.ErrLength, n, len(ys))
	}
	if err := r.checkLen(n, MaxPoints); err != nil {
		return nil, err
	}
	if n == 0 {
		return dst[:0], nil
	}
	if r.prefersNarrow(n) {
		c := r.narrowed(dst, n, xs, ys)
		return c.finish(r.narrow.Interpolate(c.Dst, c.A, c.B))
	}
	buffer := scratch.Get[T](2 * n)
	defer buffer.Release()
	points, terms := buffer.Data[:n], buffer.Data[n:]
	r.ops.Reduce(points, xs)
	r.ops.Reduce(terms, ys)
	var err error
	if r.mod.P != 2 && (n <= fewPoints || n <= tableLen && 2.5*r.powersCost(n, n) < 1.6*r.treeCost(n, n)) {
		err = r.interpolateByPowers(terms, points)
	} else {
		err = r.interpolateByTree(terms, points)
	}
	if err != nil {
		return nil, err
	}
	dst = overlap.Resize(dst, n)
	workers.Reverse(dst, terms)
	return dst, nil
}

// The interpolations replace the values by f backwards. By Lagrange, f is the sum
// of ys[i]/M'(xs[i]) times M/(x - xs[i]), where M is the product of every x - xs[i].

func (r *Ring[T]) interpolateByTree(ys, xs []T) error {
	n := len(xs)
	t, buffer := r.newSubproducts(xs), scratch.Get[T](2*n)
	defer t.release()
	defer buffer.Release()
	work, slopes := buffer.Data[:n], buffer.Data[n:]
	r.count(work, 1)
	slices.Reverse(work)
	r.ops.Mul(work, work, t.root()) // which is M backwards
	t.evaluate(slopes, work)
	if err := r.overSlopes(ys, slopes, xs, work); err != nil {
		return err
	}
	t.combine(ys)
	return nil
}

// interpolateByPowers takes quadratic time, for odd p and up to tableLen points.
// The sum of w/(1 - x·t) is the series of the sums of w·x^k.
func (r *Ring[T]) interpolateByPowers(ys, xs []T) error {
	n := len(xs)
	table, buffer := r.newPowers(xs, n), scratch.Get[T](3*n+1)
	defer table.Release()
	defer buffer.Release()
	work, slopes, master := buffer.Data[:n], buffer.Data[n:2*n], buffer.Data[2*n:]
	r.vanishing(master, xs)
	r.timesIndex(work, master[1:], 1)
	table.evaluate(slopes, work)
	if err := r.overSlopes(ys, slopes, xs, work); err != nil {
		return err
	}
	table.sums(work, ys)
	slices.Reverse(master)
	r.window(ys, 0, work, master)
	return nil
}

// overSlopes divides each value by M' at its point, which is 0 only if that repeats.
func (r *Ring[T]) overSlopes(ys, slopes, xs, spare []T) error {
	if i := slices.Index(slopes, 0); i >= 0 {
		return fmt.Errorf("%w: xs[%d] and xs[%d] are both %d modulo %d; drop one",
			ErrRepeatedPoint, i, i+1+slices.Index(xs[i+1:], xs[i]), xs[i], r.mod.P)
	}
	r.invertEach(spare, slopes)
	r.ops.Mul(ys, ys, spare)
	return nil
}
