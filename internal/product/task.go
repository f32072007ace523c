package product

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/nttsched"
	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/scratch"
)

// A task is the product of a and b modulo one prime at a time.
type task[T backend.Word] struct {
	*field[T]
	twiddles   *nttsched.Tree[T]
	a, b       nttsched.Input[T]
	goroutines int
	// x and y are scratch for the largest node.
	x, y []T
}

// workIn makes the halves of a buffer x and y.
func (t *task[T]) workIn(buffer []T) { t.x, t.y = buffer[:len(buffer)/2], buffer[len(buffer)/2:] }

// linear sets a row to a·b for each of the primes, by a plan. It takes over a
// buffer of twice the first node.
func (t *task[T]) linear(rows [][]T, primes Basis[T], p plan, buffer scratch.Buffer[T]) {
	t.workIn(buffer.Data)
	for i, f := range primes {
		if p.blocks {
			f.forward(t.y, t.b, Goroutines[T](t.goroutines, p.size))
			f.blocksFrom(rows[i], 0, t.a, t.y, len(t.b.Terms), t.goroutines)
		} else {
			t.field, t.twiddles = f, f.tree(p.size)
			t.whole(rows[i], p)
		}
	}
	buffer.Release()
}

// whole sets dst to a·b by a plan without blocks.
func (t *task[T]) whole(dst []T, p plan) {
	covered := min(p.first+p.rest, len(dst))
	switch {
	case p.isShort() && !overlap.Same(t.a.Terms, t.b.Terms) && t.a.IsWords() && t.b.IsWords():
		t.twiddles.MultiplyShort(dst, t.a.Terms, t.b.Terms, t.x, t.y, t.scale(p.size))
	case p.rest == 0:
		t.multiply(0, t.x, t.output(dst[:covered], 0, p.first))
	case p.rest == p.first:
		t.inHalves(dst)
	default:
		t.inParts(dst[:covered], p)
	}
	if covered < len(dst) {
		t.addQuotient(dst, covered)
	}
}

// multiply writes a·b modulo a node, working in x, which has its size, and in
// t.y. A square takes one transform fewer.
func (t *task[T]) multiply(node int, x []T, out nttsched.Output[T]) {
	var job nttsched.Job[T] // filled in place, as a copy shows in short products
	job.Tree, job.Node, job.Size, job.Bottom = t.twiddles, node, len(x), nttsched.Multiply
	job.Down[0], job.Inputs[0] = x, t.a
	job.X, job.Y, job.Up, job.Output = x, x, x, out
	if !overlap.Same(t.a.Terms, t.b.Terms) {
		job.Y = t.y[:len(x)]
		job.Down[1], job.Inputs[1] = job.Y, t.b
		job.Inputs[1].Factor, job.Output.Factor = out.Factor, backend.Twiddle[T]{} // free there
	}
	job.Run(Goroutines[T](t.goroutines, len(x)))
}

// inHalves sets dst to a·b from its values modulo x^n - 1 and x^n + 1, where n
// is the size of t.x. That is a whole transform in half the memory.
func (t *task[T]) inHalves(dst []T) {
	out := t.output(dst[:len(t.x)], 0, 2*len(t.x))
	t.multiply(0, t.x, out)
	out.Terms, out.Join = dst, true
	t.multiply(1, t.x, out)
}
