package wide

import (
	"math/big"
	"sync"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// A dft evaluates at shift times each power of a root of order n ≥ 2, or undoes
// that. It reads the data as a matrix, and sweeps it twice: it transforms each
// column, multiplies each element by a twist, and transforms each row.
//
// A sweep takes as many lines as a vector has lanes into a strip, which stays in
// cache for all its levels. So every lane of a butterfly shares its twiddle, there
// are only about √n of those, and limbs exist only in the strip.
type dft struct {
	*field
	n           int
	root, shift *big.Int
	inverse     bool

	built   sync.Once
	kernels *backend.WideKernels
	sweeps  [2]sweep
}

// An order is that of the input. The output has the other.
type order int

const (
	natural order = iota
	reversed
)

// A sweep is the transforms of all lines in one direction of the matrix.
type sweep struct {
	// size is the length of a line.
	size int
	// twiddles has a table for each level. If ones is set, each starts with 1.
	twiddles [][]uint64
	ones     bool
	// factors multiply the results, unless there are none. Those of each strip lie
	// factorStep after those of the one before.
	factors    []element
	factorStep int
	routes     [2]route // by order
}

// A route is where the lines of a sweep lie in the data.
type route struct {
	// starts has the first element of each strip. The terms of a line lie stride apart.
	starts []int
	lanes  backend.WideLanes
	stride int
	// load and store are the arguments of the kernels of those names.
	load, store []int
}

const (
	// tileVectors is the most that stay in the first-level cache with their twiddles.
	tileVectors = 64
	// parallelShare is the fewest elements that are worth a goroutine.
	parallelShare = 1 << 10
)

// run transforms src into dst, which may overlap it.
func (d *dft) run(dst, src []element, o order, limit int) {
	d.runPadded(dst, aligned(dst, src), o, d.n, limit)
}

// runPadded takes all but the first terms of src for zero. They are a power of two,
// and in natural order if fewer than n. dst is src or does not overlap it.
func (d *dft) runPadded(dst, src []element, o order, terms, limit int) {
	goroutines := workers.Count(limit, d.n/parallelShare)
	d.built.Do(func() { d.build(goroutines) })
	height, width := d.sweeps[0].size, d.sweeps[1].size
	rows, columns := max(terms/width, 1), min(terms, width)
	job{d, &d.sweeps[0], o, dst, src, rows}.run(goroutines, columns)
	if width > 1 {
		job{d, &d.sweeps[1], o, dst, dst, columns}.run(goroutines, height)
	}
}

// A job is one sweep over some data.
type job struct {
	*dft
	*sweep
	order    order
	dst, src []element
	// terms is how many of each line are not known to be zero.
	terms int
}

// run transforms so many of the first lines, and any others that share their strip.
func (j job) run(goroutines, lines int) {
	strips := max(lines/j.kernels.Lanes, 1)
	// Two strips or more for each goroutine keep all their buffers within the size of the data.
	if goroutines = min(goroutines, strips/2); goroutines > 1 {
		j.share(goroutines, strips)
	} else {
		j.strips(0, strips)
	}
}

func (j job) share(goroutines, strips int) { workers.Ranges(goroutines, strips, 1, j.strips) }

func (j job) strips(lo, hi int) {
	k, r := j.kernels, &j.routes[j.order]
	buffer := scratch.Get[uint64](j.size * k.VectorWords())
	strip, part := buffer.Data, j.terms*k.VectorWords()
	for s := lo; s < hi; s++ {
		start := r.starts[s]
		k.Load(strip, j.src[start:], r.load[:j.terms], r.stride, r.lanes)
		// Levels whose second halves are zero only copy.
		parts := j.size / j.terms
		for node := parts - 1; node >= 0; node-- {
			if node > 0 {
				copy(strip[node*part:], strip[:part])
			}
			j.transform(strip[node*part:][:part], intmath.Log2(parts), node)
		}
		if j.factors == nil {
			k.Store(j.dst[start:], strip, r.store, r.lanes, j.m)
		} else {
			k.MulStore(j.dst[start:], strip, r.store, r.lanes, j.m, j.factors[s*j.factorStep:])
		}
	}
	buffer.Release()
}

// transform runs all levels of one node, from the given one, depth first.
func (j *job) transform(strip []uint64, level, node int) {
	for nodes := 1; level < len(j.twiddles); {
		levels := 2 - (len(j.twiddles)-level)%2
		span := len(strip) / nodes >> levels
		j.pass(strip, levels, level, node, nodes, span)
		level, node, nodes = level+levels, node<<levels, nodes<<levels
		if len(strip) > tileVectors*j.kernels.VectorWords() {
			for i := range nodes {
				j.transform(strip[i*span:][:span], level, node+i)
			}
			return
		}
	}
}

// pass runs one or two levels on so many nodes.
func (j *job) pass(strip []uint64, levels, level, node, nodes, span int) {
	k, outer, inner := j.kernels, j.twiddles[level], j.twiddles[level+levels-1]
	if j.ones && level == 0 {
		k.First[levels-1](strip, 1, span, outer, inner, j.m)
		return
	}
	if j.ones && node == 0 && levels == 2 {
		k.Ones(strip, 1, span, outer, inner, j.m)
		strip, node, nodes = strip[span<<levels:], 1, nodes-1
	}
	if at := node * k.TwiddleWords(); nodes > 0 {
		k.Pass[levels-1](strip, nodes, span, outer[at:], inner[at*levels:], j.m)
	}
}
