package bitwise

import (
	"math/bits"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
	"github.com/butterfly/butterfly/montgomery"
)

// Subset returns the terms c[k] = Σ a[i]·b[j] over i|j = k with i&j = 0, modulo
// m. Time is O(n log² n), and on one goroutine it borrows only O(n) words.
// [conv.WithBackend] and [conv.WithWorkers] apply.
func Subset[T montgomery.Word](dst, a, b []T, m T, opts ...conv.Option) ([]T, error) {
	if err := checkInputs(a, b, m); err != nil {
		return nil, err
	}
	n := len(a)
	if dst = overlap.Resize(dst, n); n == 0 {
		return dst, nil
	}
	s := options.Resolve(opts)
	r := newArithmetic(s.Backend, m, n)
	if n <= directSize || n <= directScalarSize && r.bitwise.Lanes == 1 {
		subsetDirectly(dst, a, b, &r.Modulus)
		return dst, nil
	}
	x, y := scratch.Get[T](n), scratch.Get[T](n)
	goroutines := workers.Count(s.Workers, n/subsetShare)
	r.load(x.Data, a, r.Modulus.One, goroutines)
	r.load(y.Data, b, r.Modulus.One, goroutines)
	var whole ranked[T]
	whole.inputs[0][0], whole.inputs[1][0], whole.output[0] = x.Data, y.Data, dst
	if goroutines > 1 {
		r.solveInParallel([]ranked[T]{whole}, goroutines)
	} else {
		r.solve(&whole)
	}
	x.Release()
	y.Release()
	return dst, nil
}

// subsetDirectly takes the n^1.58 products of the definition.
func subsetDirectly[T backend.Word](dst, a, b []T, m *backend.Modulus[T]) {
	buffer := scratch.Get[T](len(a))
	c := buffer.Data
	clear(c)
	for i, x := range a {
		weight, others := m.Factor(x), len(a)-1-i
		for j := others; ; j = (j - 1) & others {
			if c[i|j] = m.Add(c[i|j], weight.Times(b[j], m.P)); j == 0 {
				break
			}
		}
	}
	copy(dst, c)
	buffer.Release()
}

const (
	// The definition beats vectors up to directSize, and scalar transforms for longer.
	directSize, directScalarSize = 32, 1024
	// subsetShare is the least number of terms that is worth a goroutine.
	subsetShare = 1 << 12
	// leafSize is where the recursion gives way to ranked transforms.
	leafSize = 128
	// maxRows exceeds the depth of the recursion at conv.MaxLen.
	maxRows = 24
)

// A ranked problem is a subset convolution whose terms are polynomials in z,
// held as one row of residues for each power.
//
// Halve the inputs on their top bit. The lower half of the result is a0·b0, and
// the upper half, a0·b1 + a1·b0, is the part of (a0 + z·a1)·(b0 + z·b1) - a0·b0
// with one more z. These two products are the ranked zeta transform taken depth
// first, so only one path of it is in memory at a time.
type ranked[T backend.Word] struct {
	// depth counts the halvings so far, and degree those that took a factor z.
	depth, degree int
	// The inputs have the powers 0 to degree. Of the output, only the powers
	// degree to depth are wanted.
	inputs [2][maxRows][]T
	output [maxRows][]T
}

func (p *ranked[T]) size() int { return len(p.inputs[0][0]) }

func (r arithmetic[T]) solve(p *ranked[T]) {
	if p.size() <= leafSize {
		r.solveLeaf(p)
		return
	}
	var lower, upper ranked[T]
	borrowed := r.halve(p, &lower, &upper)
	r.solve(&lower)
	r.solve(&upper)
	r.join(&lower, &upper)
	borrowed.Release()
}

// solveInParallel halves the problems until there are several for every goroutine.
func (r arithmetic[T]) solveInParallel(problems []ranked[T], goroutines int) {
	if len(problems) >= 4*goroutines || problems[0].size() <= subsetShare {
		// The later problems have the higher degrees, so they start first.
		workers.Each(goroutines, len(problems), func(i int) { r.solve(&problems[len(problems)-1-i]) })
		return
	}
	halves, borrowed := make([]ranked[T], 2*len(problems)), make([]scratch.Buffer[T], len(problems))
	workers.Each(goroutines, len(problems), func(i int) { borrowed[i] = r.halve(&problems[i], &halves[2*i], &halves[2*i+1]) })
	r.solveInParallel(halves, goroutines)
	workers.Each(goroutines, len(problems), func(i int) {
		r.join(&halves[2*i], &halves[2*i+1])
		borrowed[i].Release()
	})
}

// halve sets up the two products. They write to the output of p, and to the
// buffer that it returns.
func (r arithmetic[T]) halve(p, lower, upper *ranked[T]) scratch.Buffer[T] {
	half := p.size() / 2
	borrowed := scratch.Get[T]((2*p.degree + 1) * half)
	lower.depth, lower.degree = p.depth+1, p.degree
	upper.depth, upper.degree = p.depth+1, p.degree+1
	for side := range p.inputs {
		rows := &p.inputs[side]
		for power := range p.degree + 1 {
			lower.inputs[side][power] = rows[power][:half]
		}
		upper.inputs[side][0], upper.inputs[side][p.degree+1] = rows[0][:half], rows[p.degree][half:]
		for power := 1; power <= p.degree; power++ {
			sum := borrowed.Data[(side*p.degree+power)*half:][:half]
			r.Add(sum, rows[power], rows[power-1][half:])
			upper.inputs[side][power] = sum
		}
	}
	for power := p.degree; power <= p.depth; power++ {
		lower.output[power], upper.output[power+1] = p.output[power][:half], p.output[power][half:]
	}
	lower.output[lower.depth] = borrowed.Data[:half]
	return borrowed
}

// join finishes a problem whose halves are solved.
func (r arithmetic[T]) join(lower, upper *ranked[T]) {
	for power := upper.degree; power <= upper.depth; power++ {
		r.Sub(upper.output[power], upper.output[power], lower.output[power])
	}
}

// solveLeaf gives each term one more z for each bit of its index, and takes the
// Or convolution. The disjoint pairs are those with no z to spare.
func (r arithmetic[T]) solveLeaf(p *ranked[T]) {
	size := p.size()
	indexBits := bits.TrailingZeros(uint(size))
	degree, top := p.degree+indexBits, p.depth+indexBits
	rows := degree + 1
	buffer := scratch.Get[T]((2*rows + top - p.degree + 1) * size)
	inputs, output := buffer.Data[:2*rows*size], buffer.Data[2*rows*size:]
	clear(buffer.Data)

	var table [leafSize]uint16
	places := table[:size]
	for i := range places {
		places[i] = uint16(bits.OnesCount(uint(i))*size + i)
	}
	for power := range p.degree + 1 {
		scatter(inputs[power*size:], inputs[(rows+power)*size:], p.inputs[0][power], p.inputs[1][power], places)
	}
	r.transformEach(backend.SubsetZeta, inputs, size)
	for power := p.degree; power <= top; power++ {
		sum := output[(power-p.degree)*size:][:size]
		for i := max(power-degree, 0); i <= min(power, degree); i++ {
			r.Kernels.MulAdd(sum, inputs[i*size:][:size], inputs[(rows+power-i)*size:][:size], sum, &r.Modulus) // too short to need steps
		}
		workers.Checkpoint()
	}
	r.transformEach(backend.SubsetMobius, output, size)
	for power := p.degree; power <= p.depth; power++ {
		gather(p.output[power], output[(power-p.degree)*size:], places)
	}
	buffer.Release()
}

// scatter and gather stay out of line so that their loops have all the registers.
//
//go:noinline
func scatter[T backend.Word](x, y, a, b []T, places []uint16) {
	x, a, b = x[:len(y)], a[:len(places)], b[:len(places)]
	for i, place := range places {
		x[place], y[place] = a[i], b[i]
	}
}

//go:noinline
func gather[T backend.Word](c, x []T, places []uint16) {
	c = c[:len(places)]
	for i, place := range places {
		c[i] = x[place]
	}
}
