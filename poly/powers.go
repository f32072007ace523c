package poly

import (
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/montgomery"
)

// Few points or few terms need no tree: quadratic time, with a point in each
// lane, is faster.

// powers is a table with x^k in row k, for a column of each point. Rows up to
// about the square root of the terms leave few general products to do, as in the
// method of Paterson and Stockmeyer. The last row is for work.
type powers[T montgomery.Word] struct {
	tile[T]
	ring *Ring[T]
	// step is the highest power.
	step int
}

func stepFor(terms int) int { return min(1<<(intmath.Log2(max(terms, 1))/2), 8) }

// newPowers borrows the table of up to tableLen points, for so many terms.
func (r *Ring[T]) newPowers(xs []T, terms int) powers[T] {
	step := stepFor(terms)
	t := powers[T]{newTile[T](len(xs), step+2), r, step}
	copy(t.row(0), r.ones[:])
	copy(t.row(1), xs)
	for k := 2; k <= step; k++ {
		r.ops.Mul(t.row(k), t.row(k/2), t.row(k-k/2))
	}
	return t
}

// powersCost is that of making tables and evaluating there.
func (r *Ring[T]) powersCost(points, terms int) float64 {
	tables, step := max(intmath.CeilDiv(points, tableLen), 1), stepFor(terms)
	row := r.ops.PointwiseCost(intmath.RoundUp(points/tables, tileAlign)) + scalarCost
	return float64(tables) * row * float64(terms+generalFactor*(step+terms/step+1))
}

// evaluate sets dst to the values of f, by Horner's rule in x^step.
func (t *powers[T]) evaluate(dst, f []T) {
	r, values := t.ring, t.row(t.step+1)
	clear(values)
	for k := len(f) - 1; k >= 0; k-- {
		power := k & (t.step - 1)
		r.ops.ScaleAdd(values, t.row(power), values, r.mod.Twiddle(f[k]))
		if power == 0 && k > 0 {
			r.ops.Mul(values, values, t.row(t.step))
		}
	}
	copy(dst, values)
}

// sums sets dst[k] to the sum of w·x^k, for a weight w at each point. That is the
// transpose of evaluate, for odd p.
func (t *powers[T]) sums(dst, weights []T) {
	r, scaled := t.ring, t.row(t.step+1)
	clear(scaled[copy(scaled, weights):])
	for k := range dst {
		power := k & (t.step - 1)
		if power == 0 && k > 0 {
			r.ops.Mul(scaled, scaled, t.row(t.step))
		}
		dst[k] = r.ops.Dot(scaled, t.row(power))
	}
}

// vanishing sets the len(xs)+1 terms of dst to the product of every x - xs[i].
// It grows downwards from the top, so the product with x is already in place.
func (r *Ring[T]) vanishing(dst, xs []T) {
	room := len(dst) + tileAlign
	buffer := scratch.Get[T](2 * room)
	clear(buffer.Data)
	f, next := buffer.Data[:room], buffer.Data[room:]
	top := room - 2
	f[top] = 1
	for i, x := range xs {
		lo := top + 1 - intmath.RoundUp(i+2, tileAlign)
		r.ops.ScaleAdd(next[lo:top+1], f[lo+1:], f[lo:], r.mod.Twiddle(r.mod.Sub(0, x)))
		f, next = next, f
	}
	copy(dst, f[top-len(xs):])
	buffer.Release()
}
