package tree

import (
	"unsafe"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/vector"
	"github.com/butterfly/butterfly/internal/workers"
)

// Reading says how the words of an Input stand for numbers.
type Reading uint8

// The readings.
const (
	Unsigned Reading = iota // any value
	Reduced                 // already below the prime of the tree
	Signed                  // two's complement
)

// Input is a polynomial on its way into a job. It may be shorter than the job
// or longer, and is then taken modulo the polynomial of the job's node. It is
// either the buffer that it fills or apart from it.
type Input[T backend.Word] struct {
	Terms   []T
	Reading Reading
	// Modulo, unless nil, reduces the terms by another modulus first.
	Modulo *vector.Ops[T]
	// Factor, unless zero, multiplies them. It is free except on Reduced terms
	// of 64 bits.
	Factor backend.Twiddle[T]
}

// Slice returns the input with only terms lo to hi.
func (in Input[T]) Slice(lo, hi int) Input[T] {
	in.Terms = in.Terms[lo:hi]
	return in
}

// factor returns what to multiply an input by.
func (w *walk[T]) factor(in *Input[T]) backend.Twiddle[T] {
	if in.Factor.W == 0 {
		return w.Modulus.One
	}
	return in.Factor
}

// canFuse reports whether ForwardTop suits input i. Reduced terms need none of
// its extra multiplications, which only in 32 bits cost less than a copy.
func (w *walk[T]) canFuse(i int) bool {
	in := &w.Inputs[i]
	return w.Down[i] != nil && len(in.Terms) <= w.Size &&
		(in.Reading != Reduced || backend.Bits[T]() == 32 && !overlap.Same(in.Terms, w.Down[i]))
}

// zeros stands for the rows past the end of an input.
var zeros [1024]uint64

// enterFused runs the top pass on columns lo to hi straight from the input, so
// that its arithmetic hides the wait for memory.
func (w *walk[T]) enterFused(buffer []T, in *Input[T], lo, hi int) {
	m, stride, k := &w.Modulus, w.Size/4, w.factor(in)
	kw := k
	if w.Node != 0 {
		kw = m.Twiddle(m.Mul(k.W, w.Constant(2*w.Node)))
	}
	// Bands stop around the vector in which the input ends, so only it is copied.
	partial := len(in.Terms) & (stride - 1)
	isolate, last := partial != 0 && stride > 16*w.Kernels.Lanes, partial&^(w.Kernels.Lanes-1)
	for lo < hi {
		workers.Checkpoint()
		end := min(lo+len(zeros), hi)
		if isolate && lo <= last {
			end = min(end, max(last, lo+w.Kernels.Lanes))
		}
		row := func(i int) []T {
			switch start, stop := i*stride+lo, i*stride+end; {
			case stop <= len(in.Terms) && in.Reading != Signed && in.Modulo == nil:
				return in.Terms[start:stop]
			case start < len(in.Terms):
				return in.words(buffer[start:stop], start, m.P)
			}
			return unsafe.Slice((*T)(unsafe.Pointer(&zeros)), end-lo)
		}
		w.Kernels.ForwardTop(buffer[lo:], stride, row(0), row(1), row(2), row(3), k, kw, w.Node, &w.forward)
		lo = end
	}
}

// words returns len(spare) terms from lo as unsigned words, zero past the end.
// It uses spare unless they can be read where they are.
func (in *Input[T]) words(spare []T, lo int, p T) []T {
	terms := in.Terms[lo:min(lo+len(spare), len(in.Terms))]
	switch {
	case in.Modulo != nil:
		in.Modulo.Reduce(spare[:len(terms)], terms)
	case in.Reading == Signed:
		top := backend.Bits[T]() - 1
		lift := ^T(0) / p * p // a multiple of p above 2^top
		for i, x := range terms {
			spare[i] = x + lift&-(x>>top)
		}
	case len(terms) < len(spare):
		copy(spare, terms)
	default:
		return terms
	}
	clear(spare[len(terms):])
	return spare
}

// enterBand fills width columns of each row of the top node.
func (w *walk[T]) enterBand(buffer []T, in *Input[T], stride, column, width int) {
	if in.Reading == Reduced && in.Factor.W == 0 && w.Kernels.Encoding != backend.EncodingFloat && overlap.Same(in.Terms, buffer) {
		return
	}
	if width == stride { // the rows touch
		stride, width = w.Size, w.Size
	}
	for lo := column; lo < w.Size; lo += stride {
		w.enter(buffer[lo:lo+width], in, lo)
	}
}

// enter sets dst to the forward values of the input from term lo.
func (w *walk[T]) enter(dst []T, in *Input[T], lo int) {
	k, m := w.Kernels, &w.Modulus
	// Only a partial vector at the end of the input needs padding.
	present := min(max(len(in.Terms)-lo, 0), len(dst))
	whole := present &^ (k.Lanes - 1)
	padded := (present + k.Lanes - 1) &^ (k.Lanes - 1)
	for _, part := range [2][2]int{{0, whole}, {whole, padded}} {
		switch dst := dst[part[0]:part[1]]; {
		case len(dst) == 0:
		case in.Reading == Reduced && in.Factor.W == 0:
			k.Enter(dst, in.words(dst, lo+part[0], m.P), m)
		default:
			k.EnterScaled(dst, in.words(dst, lo+part[0], m.P), w.factor(in), m)
		}
	}
	clear(dst[padded:])
	if lo+w.Size < len(in.Terms) {
		w.enterWrapped(dst, in, lo)
	}
}

// enterWrapped adds the terms past the size of the job, for x^Size is a constant.
func (w *walk[T]) enterWrapped(dst []T, in *Input[T], lo int) {
	m, spare := &w.Modulus, scratch.Get[T](len(dst))
	c, power := w.Constant(w.Node), w.factor(in).W
	for lo += w.Size; lo < len(in.Terms); lo += w.Size {
		power = m.Mul(power, c)
		n := min(len(dst), (len(in.Terms)-lo+w.Kernels.Lanes-1)&^(w.Kernels.Lanes-1))
		w.Kernels.EnterAdd(dst[:n], in.words(spare.Data[:n], lo, m.P), dst[:n], m.Twiddle(power), m)
	}
	spare.Release()
}
