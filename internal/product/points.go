package product

import (
	"slices"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/nttsched"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// Points is a Domain whose transforms go down to single points. They cost a
// little more, and products far less, which suits sums of many products. Its
// spectra and those of a Domain do not mix.
type Points[T backend.Word] struct{ domain Domain[T] }

// Points is Domain for a Points.
func (r *Ring[T]) Points(size, products, limit int) Points[T] {
	// A domain needs fewer roots than points do, so ask for more until they suffice.
	basis := r.basis(size, products)
	lacksRoots := func(f *field[T]) bool { return f.rootLog < intmath.Log2(size) }
	for more := size; slices.ContainsFunc(basis, lacksRoots); more *= 2 {
		basis = r.borrowedBasis(more, products)
	}
	return Points[T]{Domain[T]{ring: r, basis: basis, size: size, goroutines: Goroutines[T](limit, size)}}
}

// Forward returns the spectrum of a, which the caller releases.
func (p *Points[T]) Forward(a []T) Spectrum[T] {
	d := &p.domain
	buffer := scratch.Get[T](len(d.basis) * d.size)
	for i, f := range d.basis {
		job := nttsched.Job[T]{
			Tree: f.tree(d.size * f.Kernels.Lanes), Size: d.size, Bottom: nttsched.ForwardLanes,
			Down: [2][]T{d.row(buffer, i)}, Inputs: [2]nttsched.Input[T]{d.ring.input(d.basis, a, nttsched.Reduced)},
		}
		job.Run(d.goroutines)
	}
	return Spectrum[T]{buffer}
}

// SumOfProducts sets dst to the first terms of the sum of x·y, over at least one
// pair of spectra.
func (p *Points[T]) SumOfProducts(dst []T, pairs [][2]Spectrum[T]) {
	d := &p.domain
	residues, sum := newResidues(d.basis, dst), scratch.Get[T](d.size)
	for i, f := range d.basis {
		if d.goroutines > 1 {
			p.sumInParallel(sum.Data, i, pairs)
		} else {
			p.sumRange(sum.Data, 0, i, pairs)
		}
		// The scales undo the radix of Leaf, and these products have that of a word.
		factor := f.scales[intmath.Log2(d.size)]
		if shift := backend.Bits[T]() - f.Kernels.ProductShift; shift > 0 {
			factor = f.Modulus.Twiddle(f.Modulus.Mul(factor.W, f.PowerOfTwo(shift)))
		}
		job := nttsched.Job[T]{
			Tree: f.tree(d.size * f.Kernels.Lanes), Size: d.size, Bottom: nttsched.InverseLanes, X: sum.Data, Up: sum.Data,
			Output: nttsched.Output[T]{Terms: residues.rows[i], Factor: factor},
		}
		job.Run(d.goroutines)
	}
	sum.Release()
	d.ring.recombine(&residues, d.goroutines)
}

// pointStep is how many points of a sum stay in the cache for all its products.
const pointStep = 1024

func (p *Points[T]) sumInParallel(sum []T, prime int, pairs [][2]Spectrum[T]) {
	workers.Ranges(p.domain.goroutines, len(sum), pointStep, func(lo, hi int) { p.sumRange(sum[:hi], lo, prime, pairs) })
}

// sumRange writes the points of a sum from lo, modulo one prime.
func (p *Points[T]) sumRange(sum []T, lo, prime int, pairs [][2]Spectrum[T]) {
	d := &p.domain
	k, m, step := d.basis[prime].Kernels, &d.basis[prime].Modulus, min(d.size, pointStep)
	spare := scratch.Get[T](step)
	for ; lo < len(sum); lo += step {
		workers.Checkpoint()
		part, at := sum[lo:lo+step], prime*d.size+lo
		for i := range pairs {
			x, y := pairs[i][0].buffer.Data[at:at+step], pairs[i][1].buffer.Data[at:at+step]
			if i == 0 {
				k.MulMontgomery(part, x, y, m)
			} else {
				k.MulMontgomery(spare.Data, x, y, m)
				k.Add(part, part, spare.Data, m)
			}
		}
	}
	spare.Release()
}
