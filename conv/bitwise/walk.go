package bitwise

import (
	"fmt"
	"math/bits"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/product"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// A recipe is a transform, or a convolution by transforms.
type recipe struct {
	// If multiply is set, both inputs go through down and are multiplied term
	// by term. That product, or else the one input, goes through up.
	down, up backend.BitwiseOp
	multiply bool
	// divide asks for a factor of 1/n.
	divide bool
}

// A walk follows a recipe depth first: it splits a block into eight until the
// parts fit the first-level cache, and finishes each part before the next.
type walk[T backend.Word] struct {
	arithmetic[T]
	recipe
	// x holds a, and ends as the result. y holds b, or is nil if that is a too.
	x, y []T
	// factor is 1, or the inverse of the length if the recipe divides.
	factor backend.Twiddle[T]
}

// tileBytes is the most of each buffer that is worked on at a time.
const tileBytes = 1 << 14

func tile[T backend.Word]() int { return backend.WordsIn[T](tileBytes) }

func run[T backend.Word](dst, a, b []T, m T, r recipe, opts []conv.Option) ([]T, error) {
	if err := checkInputs(a, b, m); err != nil {
		return nil, err
	}
	if r.divide && m&1 == 0 {
		return nil, fmt.Errorf("%w: %d is even, and the inverse Walsh-Hadamard transform divides by the length; use an odd one",
			conv.ErrModulus, m)
	}
	n := len(a)
	if dst = overlap.Resize(dst, n); n == 0 {
		return dst, nil
	}
	s := options.Resolve(opts)
	w := walk[T]{arithmetic: newArithmetic(s.Backend, m, n), recipe: r}
	if w.factor = w.Modulus.One; r.divide {
		divisor := n
		if r.multiply { // the way down fills the padding too
			divisor = max(n, w.shortest())
		}
		w.factor = w.Modulus.Twiddle(w.Modulus.Halve(w.factor.W, bits.TrailingZeros(uint(divisor))))
	}
	if n < w.shortest() {
		w.padded(dst, a, b)
		return dst, nil
	}
	var out overlap.Output[T]
	w.follow(out.InPlace(dst, a), a, b, product.Goroutines[T](s.Workers, n))
	return out.Finish(), nil
}

// padded adds sets with further bits, whose zeros change no other term.
func (w *walk[T]) padded(dst, a, b []T) {
	n := w.shortest()
	buffer := scratch.Get[T](2 * n)
	x, y := buffer.Data[:n], buffer.Data[n:]
	clear(buffer.Data)
	copy(x, a)
	if copy(y, b); !w.multiply {
		y = x
	}
	w.follow(x, x, y, 1)
	copy(dst, x)
	buffer.Release()
}

// follow sets dst, which is a or apart from it, to the result of the recipe.
func (w *walk[T]) follow(dst, a, b []T, goroutines int) {
	n, one := len(dst), w.Modulus.One
	w.x = dst
	var second scratch.Buffer[T]
	if !overlap.Same(a, b) {
		second = scratch.Get[T](n)
		w.y = second.Data
		w.load(w.y, b, one, goroutines)
	}
	if w.multiply && w.y == nil { // a factor on the input would be squared
		w.load(w.x, a, one, goroutines)
	} else {
		w.load(w.x, a, w.factor, goroutines)
	}
	if goroutines > 1 {
		w.inParallel(n, goroutines)
	} else {
		w.depthFirst(0, n)
	}
	second.Release()
}

// depthFirst does all the work for the block of a size at an offset.
func (w *walk[T]) depthFirst(offset, size int) {
	if size <= tile[T]() {
		w.inTile(offset, offset+size)
		return
	}
	stride := size / 8
	if w.multiply {
		w.split(offset, offset+stride, stride)
	}
	for part := range 8 {
		w.depthFirst(offset+part*stride, stride)
	}
	w.merge(offset, offset+stride, stride)
}

func (w *walk[T]) inTile(lo, hi int) {
	x := w.x[lo:hi]
	switch {
	case w.y != nil:
		y := w.y[lo:hi]
		w.transformEach(w.down, y, len(y))
		w.transformEach(w.down, x, len(x))
		w.Mul(x, x, y)
	case w.multiply:
		w.transformEach(w.down, x, len(x))
		if w.Mul(x, x, x); w.divide {
			w.Scale(x, x, w.factor)
		}
	}
	w.transformEach(w.up, x, len(x))
}

// split runs the top three levels of a block on the way down, for the columns
// whose first terms are lo to hi.
func (w *walk[T]) split(lo, hi, stride int) {
	if w.y != nil {
		w.columns(w.down, w.y, lo, hi, stride)
	}
	w.columns(w.down, w.x, lo, hi, stride)
}

// merge is split for the way up.
func (w *walk[T]) merge(lo, hi, stride int) { w.columns(w.up, w.x, lo, hi, stride) }

func (w *walk[T]) columns(op backend.BitwiseOp, buffer []T, lo, hi, stride int) {
	for width := min(workers.Step/8, hi-lo); lo < hi; lo += width {
		workers.Checkpoint()
		w.bitwise.Octets[op](buffer[lo:], stride, width, 1, &w.Modulus)
	}
}

// inParallel does the work for all blocks of a size. It shares their columns
// until there are several blocks for every goroutine, and then shares the
// blocks. Its receiver is a copy so that only this path moves the walk to the heap.
func (w walk[T]) inParallel(size, goroutines int) {
	blocks, stride := len(w.x)/size, size/8
	if blocks >= 4*goroutines || size <= tile[T]() {
		workers.Each(goroutines, blocks, func(i int) { w.depthFirst(i*size, size) })
		return
	}
	width := min(stride, tile[T]())
	shareColumns := func(pass func(lo, hi, stride int)) {
		workers.Each(goroutines, blocks*stride/width, func(i int) {
			lo := i*width/stride*size + i*width%stride
			pass(lo, lo+width, stride)
		})
	}
	if w.multiply {
		shareColumns(w.split)
	}
	w.inParallel(stride, goroutines)
	shareColumns(w.merge)
}
