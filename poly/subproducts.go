package poly

import (
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
	"github.com/butterfly/butterfly/montgomery"
)

// subproducts is the binary tree whose nodes are the products of 1 - x·t over
// runs of points x. The points are padded to whole leaves with zeros, whose
// factor is 1. All nodes but the last of a level cover a power of two.
type subproducts[T montgomery.Word] struct {
	ring   *Ring[T]
	points []T
	// leaf is the points in a node of level 0, and top the level of the root.
	leaf, top     int
	padded, nodes scratch.Buffer[T]
}

// bestLeaf returns where products overtake quadratic work on full tiles.
func (r *Ring[T]) bestLeaf() int {
	leaf := 8
	for leaf < 32 && r.leafCost(2*leaf) < 2*r.leafCost(leaf)+r.nodeCost(2*leaf) {
		leaf *= 2
	}
	return leaf
}

// leafFor gives few points leaves near their cube root, which balances the tile
// with the nodes above.
func (r *Ring[T]) leafFor(points int) int { return min(points, 2<<(intmath.Log2(points)/3), r.maxLeaf) }

// leafCost is that of building a leaf in a full tile and evaluating there, and
// nodeCost is that for a node above.
func (r *Ring[T]) leafCost(points int) float64 {
	return 1.5 * float64(points*points) * generalFactor * r.ops.PointwiseCost(tileLeaves) / tileLeaves
}

func (r *Ring[T]) nodeCost(points int) float64 {
	return 3 * (r.productCost(points/2) + windowCost)
}

// treeCost is that of building a tree, and of evaluating so many terms on it.
func (r *Ring[T]) treeCost(points, terms int) float64 {
	leaf := r.leafFor(points)
	leaves := intmath.CeilDiv(points, leaf)
	cost := float64(leaves)*(r.leafCost(leaf)+r.nodeCost(2*leaf)/3) + 1.5*float64(leaf*leaf)*r.ops.PointwiseCost(0)
	for span := 2 * leaf; span < 2*points; span *= 2 {
		cost += float64(points) / float64(span) * r.nodeCost(span)
	}
	return cost + r.quotientCost(terms, points)
}

// newSubproducts builds the tree of at least one point, from any words.
func (r *Ring[T]) newSubproducts(xs []T) subproducts[T] {
	leaf := r.leafFor(len(xs))
	leaves := intmath.CeilDiv(len(xs), leaf)
	t := subproducts[T]{ring: r, leaf: leaf, top: intmath.Log2(intmath.CeilPow2(leaves)), padded: r.loadPadded(xs, leaves*leaf)}
	t.points, t.nodes = t.padded.Data, scratch.Get[T]((t.top+1)*leaves*(leaf+1))
	r.expandLeaves(t.nodes.Data, nil, t.points, leaf)
	for level := 1; level <= t.top; level++ {
		for lo := 0; lo < len(t.points); lo += leaf << level {
			left, right := t.children(level, lo)
			r.window(t.node(level, lo), 0, left, right)
		}
	}
	return t
}

func (t *subproducts[T]) release() {
	t.padded.Release()
	t.nodes.Release()
}

// node returns the node of a level whose points start at lo. Past the last
// point that is 1.
func (t *subproducts[T]) node(level, lo int) []T {
	n, span := len(t.points), t.leaf<<level
	if lo >= n {
		return t.ring.ones[:1]
	}
	return t.nodes.Data[level*(n+n/t.leaf)+lo+lo/span:][:min(span, n-lo)+1]
}

func (t *subproducts[T]) children(level, lo int) (left, right []T) {
	return t.node(level-1, lo), t.node(level-1, lo+t.leaf<<(level-1))
}

func (t *subproducts[T]) root() []T { return t.node(t.top, 0) }

// evaluate sets dst to the values at the first points of a polynomial of at
// least one term, given backwards as g.
//
// The value at x is the last term of g/(1 - x·t) to len(g) terms. A node of k
// points holds the last k terms of g over its product, from which a middle
// product with one child gives those of the other. So only the root divides.
// This is the transposed algorithm of Bostan, Lecerf and Schost.
func (t *subproducts[T]) evaluate(dst, g []T) {
	r, n := t.ring, len(t.points)
	quotient, spare := scratch.Get[T](max(n, len(g))), scratch.Get[T](n)
	zeros := len(quotient.Data) - len(g)
	workers.Clear(quotient.Data[:zeros])
	r.quotient(quotient.Data[zeros:], g, t.root())
	held, next := quotient.Data[len(quotient.Data)-n:], spare.Data
	var parent operand[T]
	for level := t.top; level > 0; level-- {
		for lo := 0; lo < n; lo += t.leaf << level {
			left, right := t.children(level, lo)
			k, l := len(left)-1, len(right)-1
			parent.reset(held[lo:][:k+l])
			r.windowOf(next[lo:][:k], l, &operand[T]{terms: right}, &parent)
			r.windowOf(next[lo+k:][:l], k, &operand[T]{terms: left}, &parent)
		}
		held, next = next, held
	}
	parent.release()
	// Times its product, a leaf holds the remainder by its points, backwards.
	for lo := 0; lo < n; lo += t.leaf {
		r.window(next[lo:][:t.leaf], 0, held[lo:][:t.leaf], t.node(0, lo))
	}
	r.evaluateLeaves(next, t.points, t.leaf)
	workers.Copy(dst, next)
	quotient.Release()
	spare.Release()
}

// combine replaces weights w for the first points by the numerator of the sum of
// w/(1 - x·t), over the root.
func (t *subproducts[T]) combine(weights []T) {
	r, n := t.ring, len(t.points)
	sums, spare := r.loadPadded(weights, n), scratch.Get[T](2*n)
	r.expandLeaves(nil, sums.Data, t.points, t.leaf)
	for level := 1; level <= t.top; level++ {
		for lo := 0; lo+t.leaf<<(level-1) < n; lo += t.leaf << level {
			left, right := t.children(level, lo)
			sum, k := head(sums.Data[lo:], t.leaf<<level), len(left)-1
			first, second := spare.Data[:len(sum)], spare.Data[len(sum):2*len(sum)]
			r.window(first, 0, sum[:k], right)
			r.window(second, 0, sum[k:], left)
			r.ops.Add(sum, first, second)
		}
	}
	workers.Copy(weights, sums.Data)
	sums.Release()
	spare.Release()
}
