package fftsched

import (
	"unsafe"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/workers"
)

// tileBytes is what each of two slices may take of the first-level cache.
var tileBytes = dispatch.CPU().L1 / 3

func tile[F floats.Real]() int {
	return min(tileBytes/int(unsafe.Sizeof(backend.Complex[F]{})), workers.Step/2)
}

// A walk goes down a tree depth first and up again, so that all the levels of a
// tile run while it is in the cache. It skips the steps whose slices are nil.
type walk[F floats.Real] struct {
	*tree[F]
	k *backend.FloatKernels[F]
	// tile is the most elements of one slice to work on at a time.
	tile int
	// split goes down the tree. Then, if there is a factor, merged is multiplied
	// by it. Then merged goes up.
	split          [2][]backend.Complex[F]
	factor, merged []backend.Complex[F]
}

// visit walks so many consecutive nodes at a depth.
func (w *walk[F]) visit(depth, first, nodes int) {
	if size := w.size(depth) * w.k.Lanes; size <= w.tile {
		for node, group := first, w.tile/size; node < first+nodes; node += group {
			w.visitTile(depth, node, min(group, first+nodes-node))
		}
		return
	}
	radix, bands := w.levels[depth].radix, w.bands(depth)
	for node := first; node < first+nodes; node++ {
		for band := range bands {
			w.splitBand(depth, node, band)
		}
		w.visit(depth+1, node*radix, radix)
		for band := range bands {
			w.mergeBand(depth, node, band)
		}
	}
}

// visitTile walks consecutive nodes level by level.
func (w *walk[F]) visitTile(depth, first, nodes int) {
	cells := w.size(depth)
	start, end := first*cells*w.k.Lanes, (first+nodes)*cells*w.k.Lanes
	for _, a := range &w.split {
		if a != nil {
			w.splitTile(a[start:], depth, first, nodes)
		}
	}
	if w.merged == nil {
		return
	}
	a := w.merged[start:end]
	if w.factor != nil {
		w.k.Product(a, a, w.factor[start:], w.constants[first*cells:], 1/F(w.cells))
	}
	w.mergeTile(a, depth, first, nodes)
}

// splitTile runs every level under the consecutive nodes at a depth that a starts with.
func (w *walk[F]) splitTile(a []backend.Complex[F], depth, first, nodes int) {
	for i := depth; i < len(w.levels); i++ {
		l := &w.levels[i]
		w.k.Split[l.pass](a, l.twiddles[first*(l.radix-1):], l.row*w.k.Lanes, l.row*w.k.Lanes, nodes)
		first, nodes = first*l.radix, nodes*l.radix
	}
}

// mergeTile undoes splitTile.
func (w *walk[F]) mergeTile(a []backend.Complex[F], depth, first, nodes int) {
	if depth < len(w.levels) {
		l := &w.levels[depth]
		w.mergeTile(a, depth+1, first*l.radix, nodes*l.radix)
		w.k.Merge[l.pass](a, l.twiddles[first*(l.radix-1):], l.row*w.k.Lanes, l.row*w.k.Lanes, nodes)
	}
}

// bandWidth is how many columns of a node that is larger than a tile are passed
// at a time. Long rows suit the prefetcher, and those of the widest radix make
// one step. It is a multiple of every number of lanes.
const bandWidth = workers.Step / 8

func (w *walk[F]) bands(depth int) int {
	return (w.levels[depth].row*w.k.Lanes + bandWidth - 1) / bandWidth
}

// band returns where the columns of a band start, their width and their stride.
func (w *walk[F]) band(depth, node, band int) (start, width, stride int) {
	l := &w.levels[depth]
	stride = l.row * w.k.Lanes
	return node*l.radix*stride + band*bandWidth, min(bandWidth, stride-band*bandWidth), stride
}

func (w *walk[F]) splitBand(depth, node, band int) {
	for _, a := range &w.split {
		w.passBand(w.k.Split[w.levels[depth].pass], a, depth, node, band)
	}
}

func (w *walk[F]) mergeBand(depth, node, band int) {
	w.passBand(w.k.Merge[w.levels[depth].pass], w.merged, depth, node, band)
}

func (w *walk[F]) passBand(pass backend.FloatPass[F], a []backend.Complex[F], depth, node, band int) {
	if a != nil {
		workers.Checkpoint()
		l := &w.levels[depth]
		start, width, stride := w.band(depth, node, band)
		pass(a[start:], l.twiddles[node*(l.radix-1):], stride, width, 1)
	}
}
