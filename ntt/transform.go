package ntt

import (
	"fmt"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/nttsched"
	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
	"github.com/butterfly/butterfly/montgomery"
)

// Forward transforms a in place, in O(n log n) time: a[i] becomes A(w^rev(i)),
// or A(w^(2·rev(i)+1)) if the plan is negacyclic, where rev reverses the bits
// of an index. [WithCoset] multiplies those points by its shift. It panics unless
// a has n terms, or n rows under [WithColumns].
func (p *Plan[T]) Forward(a []T) { p.ForwardTo(a, a) }

// Inverse undoes [Plan.Forward], the division by n included.
func (p *Plan[T]) Inverse(a []T) { p.InverseTo(a, a) }

// ForwardTo is [Plan.Forward] from src into dst, which may overlap.
func (p *Plan[T]) ForwardTo(dst, src []T) { p.single(dst, src, forward, nttsched.Reduced) }

// InverseTo is [Plan.Inverse] from src into dst, which may overlap.
func (p *Plan[T]) InverseTo(dst, src []T) { p.single(dst, src, inverse, nttsched.Reduced) }

// ForwardWords is [Plan.ForwardTo] for any values in src, which it reads modulo
// p. That costs little more, as the first pass reduces them on its way.
func (p *Plan[T]) ForwardWords(dst, src []T) { p.single(dst, src, forward, nttsched.Unsigned) }

// InverseWords is [Plan.ForwardWords] for [Plan.InverseTo].
func (p *Plan[T]) InverseWords(dst, src []T) { p.single(dst, src, inverse, nttsched.Unsigned) }

// ForwardBatch calls [Plan.Forward] on each of the slices, which must not
// overlap, and shares them among the goroutines that [WithWorkers] allows. If a
// length is wrong, it panics before changing any.
func (p *Plan[T]) ForwardBatch(batch [][]T) { p.batch(batch, forward) }

// InverseBatch is [Plan.ForwardBatch] for [Plan.Inverse].
func (p *Plan[T]) InverseBatch(batch [][]T) { p.batch(batch, inverse) }

// ForwardReversed is [Plan.Forward] with the two orders exchanged: a holds the
// coefficients in bit-reversed order, and gets the values in natural order.
func (p *Plan[T]) ForwardReversed(a []T) { p.reversed(a, forward) }

// InverseReversed undoes [Plan.ForwardReversed].
func (p *Plan[T]) InverseReversed(a []T) { p.reversed(a, inverse) }

// Extend sets dst to the spectrum of the polynomial of m terms whose cyclic
// spectrum, with no coset, is values. Their number of rows m is a power of two
// up to n, and their root is the power of [Plan.Root] that has order m, as the
// default roots are. It takes O(n log m) time, and the slices may overlap.
func (p *Plan[T]) Extend(dst, values []T) {
	p.made().check(dst)
	if m := len(values) / p.columns; m < 1 || m > p.n || m&(m-1) != 0 || m*p.columns != len(values) {
		panic(fmt.Sprintf("ntt: a plan of %s cannot extend %d values, whose rows must be a power of two up to its own", p.shape(), len(values)))
	}
	if overlap.Shifted(dst, values) {
		values = move(dst, values)
	}
	p.transform.Extend(dst, values, p.columns, p.goroutines(len(dst)))
}

type direction bool

const forward, inverse direction = true, false

func (p *Plan[T]) check(a []T) {
	if len(a) != p.n*p.columns {
		p.refuse(a)
	}
}

func (p *Plan[T]) refuse(a []T) {
	panic(fmt.Sprintf("ntt: a plan of %s was given %d values", p.shape(), len(a)))
}

func (p *Plan[T]) shape() string {
	if p.columns == 1 {
		return fmt.Sprint("length ", p.n)
	}
	return fmt.Sprintf("%d rows and %d columns", p.n, p.columns)
}

func (p *Plan[T]) single(dst, src []T, d direction, reading nttsched.Reading) {
	p.made().check(dst)
	p.check(src)
	if overlap.Shifted(dst, src) {
		src = move(dst, src)
	}
	goroutines := 1
	if p.workers != 1 { // spares the shortest transforms two calls
		goroutines = p.goroutines(len(dst))
	}
	switch {
	case p.columns > 1:
		p.transform.Run(dst, src, nttsched.Task{Columns: p.columns, Goroutines: goroutines, Reading: reading, Inverse: d == inverse})
	case d == forward:
		p.transform.Forward(dst, src, reading, goroutines)
	default:
		p.transform.Inverse(dst, src, reading, goroutines)
	}
}

func (p *Plan[T]) reversed(a []T, d direction) {
	p.made().check(a)
	p.transform.Run(a, a, nttsched.Task{
		Columns: p.columns, Goroutines: p.goroutines(len(a)), Reading: nttsched.Reduced, Inverse: d == inverse, Reversed: true,
	})
}

// move copies src to the start of dst, which it may overlap, and returns the copy.
func move[T montgomery.Word](dst, src []T) []T {
	spare := scratch.Clone(src)
	workers.Copy(dst[:len(src)], spare.Data)
	spare.Release()
	return dst[:len(src)]
}

// goroutines returns how many to use for so many words.
func (p *Plan[T]) goroutines(words int) int {
	return workers.Count(p.workers, words/backend.WordsIn[T](nttsched.ParallelBytes))
}

func (p *Plan[T]) batch(batch [][]T, d direction) {
	p.made()
	for _, a := range batch {
		p.check(a)
	}
	words := p.n * p.columns
	goroutines := p.goroutines(min(len(batch), MaxLen/words+1) * words)
	if goroutines > 1 && len(batch) >= goroutines {
		workers.Ranges(goroutines, len(batch), 1, func(lo, hi int) { p.each(batch[lo:hi], d, 1) })
	} else {
		p.each(batch, d, p.goroutines(words))
	}
}

func (p *Plan[T]) each(batch [][]T, d direction, goroutines int) {
	switch {
	case p.columns > 1:
		for _, a := range batch {
			p.transform.Run(a, a, nttsched.Task{Columns: p.columns, Goroutines: goroutines, Reading: nttsched.Reduced, Inverse: d == inverse})
		}
	case d == forward:
		p.transform.ForwardBatch(batch, goroutines)
	default:
		p.transform.InverseBatch(batch, goroutines)
	}
}
