package multiplicative

import (
	"slices"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/product"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// By the Chinese remainder theorem, an index modulo n has a part modulo each prime
// power of n. One with no part 0 is d·u, for a divisor d that leaves every prime
// in n/d, and a unit u modulo n/d. Two of those multiply to d·d'·uu', so their
// terms meet in a convolution over the units modulo n/(d·d'). The terms with a
// part 0 are what is then missing from the result modulo the other prime powers.

// composite multiplies indices modulo any number. All its terms are residues.
type composite[T backend.Word] struct {
	*product.Ring[T]
	settings options.Settings
}

func modComposite[T backend.Word](dst, a, b []T, r *product.Ring[T], s options.Settings) {
	c, x, y := composite[T]{r, s}, scratch.Get[T](len(a)), scratch.Get[T](len(b))
	r.Reduce(x.Data, a)
	r.Reduce(y.Data, b)
	c.multiply(dst, x.Data, y.Data, factorize(len(a)), 0)
	x.Release()
	y.Release()
}

// multiply sets the terms of dst whose indices have no part 0 before prime i of
// the length n, and clears the others.
func (c *composite[T]) multiply(dst, a, b []T, n factors, i int) {
	if i == n.count {
		workers.Clear(dst)
		c.multiplyRows(dst, a, b, n, 0)
		return
	}
	c.multiply(dst, a, b, n, i+1)

	power := n.of[i].power
	n.of[i].power = 1
	rest := n.value()
	room := scratch.Get[T](3 * rest)
	x, y, missing := room.Data[:rest], room.Data[rest:2*rest], room.Data[2*rest:]
	c.fold(x, a)
	c.fold(y, b)
	c.multiply(missing, x, y, n, i+1)
	c.fold(x, dst)
	c.Sub(missing, missing, x)
	for k, j, step := 0, 0, power%rest; k < len(dst); k += power {
		dst[k] = missing[j]
		if j += step; j >= rest {
			j -= rest
		}
	}
	room.Release()
}

// multiplyRows sets the terms of dst at D times the units modulo q, where
// D·q = len(dst), and then those for each q that has less of the primes from i on.
// The inputs have a row for each divisor d of D, with the terms at d·u summed by u
// modulo q. The divisors of a row and of the same row from the end multiply to D.
func (c *composite[T]) multiplyRows(dst, a, b []T, q factors, i int) {
	if i == q.count {
		c.multiplyUnits(dst, a, b, &q)
		return
	}
	c.multiplyRows(dst, a, b, q, i+1)

	var held scratch.Buffer[T]
	p, width := q.of[i].prime, q.value()
	for newest := len(a) / width; q.of[i].power > p; width /= p {
		size := (len(a) + newest*width) / p
		next := scratch.Get[T](2 * size)
		c.narrow(next.Data[:size], a, width, p)
		c.narrow(next.Data[size:], b, width, p)
		held.Release()
		held, a, b = next, next.Data[:size], next.Data[size:]
		q.of[i].power /= p
		c.multiplyRows(dst, a, b, q, i+1)
	}
	held.Release()
}

// narrow folds each row to a p-th of its width. The rest of dst gets the rows of
// the new divisors, which are p times the last ones.
func (c *composite[T]) narrow(dst, rows []T, width, p int) {
	for row := range slices.Chunk(rows, width) {
		c.fold(dst[:width/p], row)
		dst = dst[width/p:]
	}
	last := rows[len(rows)-p*len(dst):]
	for u := range dst {
		dst[u] = last[p*u]
	}
}

// fold sums the terms of src by their indices modulo len(dst), which divides len(src).
func (c *composite[T]) fold(dst, src []T) {
	const shortestVector = 32
	workers.Copy(dst, src[:len(dst)])
	for block := range slices.Chunk(src[len(dst):], len(dst)) {
		if len(dst) >= shortestVector {
			c.Add(dst, dst, block)
			continue
		}
		for k, x := range block {
			dst[k] = c.Modulus.Add(dst[k], x)
		}
	}
}

// multiplyUnits is multiplyRows for q alone.
func (c *composite[T]) multiplyUnits(dst, a, b []T, q *factors) {
	g := unitsOf(q)
	n, width := g.shape.Len(), g.modulus
	list, room := scratch.Get[uint32](n), scratch.Get[T](4*n)
	units, x, y, product, sum := list.Data, room.Data[:n], room.Data[n:2*n], room.Data[2*n:3*n], room.Data[3*n:]
	g.list(units)
	workers.Clear(sum)
	for row := 0; row < len(a); row += width {
		left, right := a[row:][:width], b[len(b)-width-row:][:width]
		for t, u := range units {
			x[t], y[t] = left[u], right[u]
		}
		c.cyclic(product, x, y, g.shape)
		c.Add(sum, sum, product)
	}
	d := len(dst) / width
	for t, u := range units {
		dst[d*int(u)] = sum[t]
	}
	list.Release()
	room.Release()
}
