package poly

import (
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
	"github.com/butterfly/butterfly/montgomery"
)

// The half-GCD, in the form of Bernstein and Yang's division steps. A step is
// Euclid's algorithm for one term: it cancels the highest term of a polynomial g
// with that of f, after swapping the two if g has the lower degree.
//
// Both are held backwards, so f(0) ≠ 0, and a step divides g by x. Then n steps
// depend only on the first n terms, whatever the degrees of the quotients are,
// and they multiply (f, g) by a matrix of polynomials over x^n.

// degrees has the degree of f, and a bound on that of g.
type degrees struct{ f, g int }

// directSteps is the most steps to take one by one. The matrix of n steps mostly
// has n/2+2 terms, so those of 2^k times as many fit a power of two.
const directSteps = 124

// stepsWithin returns the most steps of that form up to n ≥ directSteps.
func stepsWithin(n int) int { return directSteps << intmath.Log2(n/directSteps) }

// jump returns the matrix of n ≥ 1 steps from (f, g), and brings the degrees up to date.
func (r *Ring[T]) jump(n int, d *degrees, v pair[T]) matrix[T] {
	v = pair[T]{head(v[0], n), r.trim(head(v[1], n))}
	switch {
	case len(v[1]) == 0: // nothing to cancel
		m := newMatrix[T](n + 1)
		workers.Clear(m.buffer.Data)
		m.at[0][0].terms[n], m.at[1][1].terms[0] = 1, 1
		d.g -= n
		return m
	case n <= directSteps:
		return r.stepDirectly(n, d, v)
	}
	half := stepsWithin(n - 1)
	first := r.jump(half, d, v)
	rest, buffer := newPair[T](n - half)
	r.apply(rest, half, first.rows(), v)
	second := r.jump(n-half, d, rest)
	buffer.Release()

	m := newMatrix[T](first.length() + second.length() - 1)
	for i := range 2 {
		r.apply(m.row(i), 0, first.columns(), second.row(i))
	}
	first.release()
	second.release()
	m.trim()
	return m
}

// A stepRow holds f or g, with its row (u, v) of the matrix, in one run of words,
// so that a step is two vector operations. Of n steps, each frees the place of a
// term and gives v one more. So v comes first and grows into the n terms after
// it, and u follows. Moving the start down multiplies them all by x.
type stepRow[T montgomery.Word] struct {
	words []T
	start int
	lenU  int
}

// stepDirectly is jump in quadratic time. It scales g rather than invert f(0).
func (r *Ring[T]) stepDirectly(n int, d *degrees, v pair[T]) matrix[T] {
	room := 3*n + 2 + tileAlign
	buffer := scratch.Get[T](2 * room)
	clear(buffer.Data)
	f, g := &stepRow[T]{buffer.Data[:room], n, 1}, &stepRow[T]{buffer.Data[room:], n, 0}
	copy(f.words[n+1:], v[0])
	copy(g.words[n+1:], v[1])
	f.words[2*n+1], g.words[n] = 1, 1
	for i := 1; i <= n; i++ {
		if g.words[g.start+i] != 0 {
			if d.g < d.f {
				f, g, d.f, d.g = g, f, d.g, d.f
			}
			g.lenU = max(g.lenU, f.lenU)
			width := intmath.RoundUp(n+1+g.lenU, tileAlign)
			x, y := f.words[f.start:][:width], g.words[g.start:][:width]
			scale, cancel := r.mod.Twiddle(x[i]), r.mod.Twiddle(r.mod.P-y[i])
			r.ops.Scale(y, y, scale)
			r.ops.ScaleAdd(y, x, y, cancel)
		}
		f.words[f.start+n] = 0 // no step reads that term any more, and u moves onto it
		f.start, f.lenU, d.g = f.start-1, f.lenU+1, d.g-1
	}
	m := newMatrix[T](n + 1)
	for i, row := range [2]*stepRow[T]{f, g} {
		copy(m.at[i][1].terms, row.words[row.start:])
		copy(m.at[i][0].terms, row.words[row.start+n+1:])
	}
	buffer.Release()
	m.trim()
	return m
}

// euclid takes steps, in place, until g is 0 and so f is the greatest common
// divisor. If asked, it returns the row of their matrix that gives f.
func (r *Ring[T]) euclid(d *degrees, v pair[T], wantsRow bool) (row pair[T], room scratch.Buffer[T]) {
	v = pair[T]{v[0][:d.f+1], v[1][:max(d.g+1, 0)]}
	if len(r.trim(v[1])) == 0 {
		row, room = newPair[T](1)
		row[0][0], row[1][0] = 1, 0
		return row, room
	}
	// About half of the steps that remain leave polynomials of half the degree.
	n := d.f + d.g + 1
	if n > directSteps {
		n = stepsWithin(max(n*2/3, directSteps))
	}
	m := r.jump(n, d, v)
	next, buffer := newPair[T](max(d.f, d.g) + 1)
	r.apply(next, n, m.rows(), v)
	workers.Copy(v[0][:cap(v[0])], next[0])
	workers.Copy(v[1][:cap(v[1])], next[1])
	buffer.Release()
	later, laterRoom := r.euclid(d, v, wantsRow)
	if wantsRow {
		row, room = newPair[T](len(later[0]) + m.length() - 1)
		r.apply(row, 0, m.columns(), later)
	}
	laterRoom.Release()
	m.release()
	return row, room
}
