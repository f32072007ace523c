package fftsched

import (
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/workers"
)

// A job is a walk that begins with the caller's terms and ends with them. They
// are copied band by band next to the top pass, so they cross the cache once.
type job[F floats.Real] struct {
	walk[F]
	// parts is how many reals make a term of the inputs and of dst.
	parts  int
	inputs [2][]F
	dst    []F
	from   int
}

func (j *job[F]) run(limit int) {
	n := j.cells * j.k.Lanes
	if n <= j.tile {
		for i, cells := range &j.split {
			if cells != nil {
				j.load(cells, j.inputs[i], 0, n)
			}
		}
		j.visitTile(0, 0, 1)
		j.store(0, n)
		return
	}
	if goroutines := Goroutines(limit, n); goroutines > 1 {
		j.runOn(goroutines)
		return
	}
	for band := range j.bands(0) {
		j.enter(band)
	}
	j.visit(1, 0, j.levels[0].radix)
	for band := range j.bands(0) {
		j.leave(band)
	}
}

func (j *job[F]) enter(band int) {
	start, width, stride := j.band(0, 0, band)
	for i, cells := range &j.split {
		for lo := start; lo < len(cells); lo += stride {
			j.load(cells, j.inputs[i], lo, lo+width)
		}
		j.passBand(j.k.Split[j.levels[0].pass], cells, 0, 0, band)
	}
}

func (j *job[F]) leave(band int) {
	j.mergeBand(0, 0, band)
	start, width, stride := j.band(0, 0, band)
	for lo := start; lo < len(j.merged); lo += stride {
		j.store(lo, lo+width)
	}
}

// runOn shares out the bands of the top levels, until there are enough subtrees
// to go round. Its receiver is a copy, so that only this path allocates.
func (j job[F]) runOn(goroutines int) {
	each := func(n int, do func(int)) { Run(goroutines, n, taskFunc(do)) }
	eachBand := func(depth int, do func(depth, node, band int)) {
		bands := j.bands(depth)
		each(j.cells/j.size(depth)*bands, func(i int) { do(depth, i/bands, i%bands) })
	}
	each(j.bands(0), j.enter)
	depth := 1
	for ; j.cells/j.size(depth) < tasksEach*goroutines && j.size(depth)*j.k.Lanes > j.tile; depth++ {
		eachBand(depth, j.splitBand)
	}
	workers.Each(goroutines, j.cells/j.size(depth), func(node int) { j.visit(depth, node, 1) })
	if j.merged != nil {
		for depth--; depth > 0; depth-- {
			eachBand(depth, j.mergeBand)
		}
		each(j.bands(0), j.leave)
	}
}
