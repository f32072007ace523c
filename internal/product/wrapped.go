package product

import (
	"github.com/butterfly/butterfly/internal/nttsched"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/window"
	"github.com/butterfly/butterfly/internal/workers"
)

// Wrapping is the polynomial that a product of n terms is taken modulo. Its
// value is the node of the tree that has that modulus.
type Wrapping int

// The wrappings.
const (
	Cyclic     Wrapping = iota // x^n - 1
	Negacyclic                 // x^n + 1
)

// Wrapped sets dst to a·b under a wrapping, for any words and one length from 1.
func (r *Ring[T]) Wrapped(dst, a, b []T, w Wrapping, limit int) {
	n := len(dst)
	if n < minSize || n&(n-1) != 0 || n < r.neverSchoolbook && r.SchoolbookCost(window.Full(n, n))+tileCost < r.CyclicCost(n, 3) {
		r.foldLinear(dst, a, b, w, limit)
		return
	}
	if narrow := r.Narrow(n); narrow != nil {
		var c NarrowCall[T]
		c.Start(narrow, n, a, b, dst, limit)
		narrow.Wrapped(c.Dst, c.A, c.B, w, limit)
		c.Finish(dst)
		return
	}
	size, goroutines := n<<w, Goroutines[T](limit, n)
	basis := r.basis(size, size) // lifted negacyclic terms span twice the range
	residues, buffer := newResidues(basis, dst), scratch.GetHot[T](2*n)
	t := task[T]{a: r.input(basis, a, nttsched.Unsigned), b: r.input(basis, b, nttsched.Unsigned), goroutines: goroutines}
	t.workIn(buffer.Data)
	for i, f := range basis {
		t.field, t.twiddles = f, f.tree(size)
		t.multiply(int(w), t.x, f.output(residues.rows[i], 0, n))
		if w == Negacyclic && !r.isOwn(basis) {
			r.lift(f, residues.rows[i], t.x[:min(n, columnStep)])
		}
	}
	buffer.Release()
	r.recombine(&residues, goroutines)
}

func (r *Ring[T]) foldLinear(dst, a, b []T, w Wrapping, limit int) {
	n, full := len(dst), scratch.Get[T](2*len(dst))
	r.Linear(full.Data[:2*n-1], a, b, limit)
	full.Data[2*n-1] = 0
	if w == Cyclic {
		r.Add(dst, full.Data, full.Data[n:])
	} else {
		r.Sub(dst, full.Data, full.Data[n:])
	}
	full.Release()
}

// lift adds a multiple of the modulus m to a row of n negacyclic terms, just
// enough that none stands for a negative number. Terms lie between
// -(n-1)·(m-1)² and n·(m-1)², so adding the least multiple of m from (n-1)·(m-1)²
// keeps them within 2n·(m-1)².
func (r *Ring[T]) lift(f *field[T], row, spare []T) {
	p := &f.Modulus
	unit := p.Mul(f.scales[0].W, p.Pow(f.Radix.W, uint64(p.P-2))) // what the row is scaled by
	m, wrapped := r.Modulus.P, T(len(row)-1)
	excess := r.Modulus.Sub(0, r.Modulus.Reduce(wrapped)) // as (m-1)² ≡ 1
	offset := p.Add(p.Mul(m-1, p.Mul(m-1, p.Mul(wrapped, unit))), p.Mul(excess, unit))
	for i := range spare {
		spare[i] = offset
	}
	for lo := 0; lo < len(row); lo += len(spare) {
		workers.Checkpoint()
		f.Add(row[lo:lo+len(spare)], row[lo:], spare)
	}
}
