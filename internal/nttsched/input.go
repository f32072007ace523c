package nttsched

import (
	"unsafe"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/sliceops"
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
	Modulo *sliceops.Ops[T]
	// Factor, unless zero, multiplies them. It is free except on Reduced terms
	// of 64 bits.
	Factor backend.Twiddle[T]
}

// Slice returns the input with only terms lo to hi.
func (in Input[T]) Slice(lo, hi int) Input[T] {
	in.Terms = in.Terms[lo:hi]
	return in
}

// IsWords reports whether the terms can be read as they are, as unsigned words.
func (in *Input[T]) IsWords() bool { return in.Reading != Signed && in.Modulo == nil }

// factor returns what to multiply an input by.
func (j *Job[T]) factor(in *Input[T]) backend.Twiddle[T] {
	if in.Factor.W == 0 {
		return j.Modulus.One
	}
	return in.Factor
}

// isReady reports whether an input already lies in its buffer as forward values.
func (t *twiddles[T]) isReady(buffer, terms []T, reading Reading) bool {
	return reading == Reduced && t.Kernels.Encoding != backend.EncodingFloat && overlap.Same(terms, buffer)
}

// firstPass returns the top pass for a whole input, which needs no factor.
func (t *twiddles[T]) firstPass(reading Reading) func(dst, a []T, stride, width, node int, t *backend.Table[T]) {
	if reading == Reduced {
		return t.Kernels.ForwardFirst
	}
	return t.Kernels.ForwardWords
}

// isWhole reports whether the pass that firstPass returns suits input i.
func (j *Job[T]) isWhole(i int) bool {
	in := &j.Inputs[i]
	return len(in.Terms) == j.Size && in.Factor.W == 0 && in.IsWords() &&
		(in.Reading == Reduced || j.Modulus.TakesWords()) && !j.isReady(j.Down[i], in.Terms, in.Reading)
}

// enterWhole runs that pass on columns lo to hi.
func (j *Job[T]) enterWhole(buffer []T, in *Input[T], lo, hi int) {
	for ; lo < hi; lo += topStep {
		workers.Checkpoint()
		j.firstPass(in.Reading)(buffer[lo:], in.Terms[lo:], j.Size/4, min(topStep, hi-lo), j.Node, &j.forward)
	}
}

// canFuse reports whether ForwardTop suits input i. Reduced terms need none of
// its extra multiplications, which only in 32 bits cost less than a copy.
func (j *Job[T]) canFuse(i int) bool {
	in := &j.Inputs[i]
	return j.Down[i] != nil && len(in.Terms) <= j.Size &&
		(in.Reading != Reduced || backend.Bits[T]() == 32 && !overlap.Same(in.Terms, j.Down[i]))
}

// zeros stands for the rows past the end of an input.
var zeros [1024]uint64

// enterFused runs the top pass on columns lo to hi straight from the input, so
// that its arithmetic hides the wait for memory.
func (j *Job[T]) enterFused(buffer []T, in *Input[T], lo, hi int) {
	m, stride, k := &j.Modulus, j.Size/4, j.factor(in)
	kw := k
	if j.Node != 0 {
		kw = m.Twiddle(m.Mul(k.W, j.Constant(2*j.Node)))
	}
	for ; lo < hi; lo += len(zeros) {
		workers.Checkpoint()
		width := min(len(zeros), hi-lo)
		var rows [4][]T
		for i := range rows {
			switch start := i*stride + lo; {
			case start >= len(in.Terms):
				rows[i] = unsafe.Slice((*T)(unsafe.Pointer(&zeros)), width)
			case start+width <= len(in.Terms) && in.IsWords():
				rows[i] = in.Terms[start : start+width]
			default:
				rows[i] = in.words(buffer[start:start+width], start, m.P)
			}
		}
		if j.Node == 0 && len(in.Terms) <= 2*stride+lo {
			j.Kernels.ForwardHalf(buffer[lo:], stride, rows[0], rows[1], k, 0, &j.forward)
		} else {
			j.Kernels.ForwardTop(buffer[lo:], stride, rows[0], rows[1], rows[2], rows[3], k, kw, j.Node, &j.forward)
		}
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
func (j *Job[T]) enterBand(buffer []T, in *Input[T], stride, column, width int) {
	if in.Factor.W == 0 && j.isReady(buffer, in.Terms, in.Reading) {
		return
	}
	if width == stride { // the rows touch
		stride, width = j.Size, j.Size
	}
	for lo := column; lo < j.Size; lo += stride {
		j.enter(buffer[lo:lo+width], in, lo)
	}
}

// enter sets dst to the forward values of the input from term lo.
func (j *Job[T]) enter(dst []T, in *Input[T], lo int) {
	k, m := j.Kernels, &j.Modulus
	// Only a partial vector at the end of the input needs padding.
	present := min(max(len(in.Terms)-lo, 0), len(dst))
	whole := present &^ (k.Lanes - 1)
	padded := intmath.RoundUp(present, k.Lanes)
	for _, part := range [2][2]int{{0, whole}, {whole, padded}} {
		switch dst := dst[part[0]:part[1]]; {
		case len(dst) == 0:
		case in.Reading == Reduced && in.Factor.W == 0:
			k.Enter(dst, in.words(dst, lo+part[0], m.P), m)
		default:
			k.EnterScaled(dst, in.words(dst, lo+part[0], m.P), j.factor(in), m)
		}
	}
	clear(dst[padded:])
	if lo+j.Size < len(in.Terms) {
		j.enterWrapped(dst, in, lo)
	}
}

// enterWrapped adds the terms past the size of the job, for x^Size is a constant.
func (j *Job[T]) enterWrapped(dst []T, in *Input[T], lo int) {
	m, spare := &j.Modulus, scratch.Get[T](len(dst))
	c, power := j.Constant(j.Node), j.factor(in).W
	for lo += j.Size; lo < len(in.Terms); lo += j.Size {
		power = m.Mul(power, c)
		n := min(len(dst), intmath.RoundUp(len(in.Terms)-lo, j.Kernels.Lanes))
		j.Kernels.EnterAdd(dst[:n], in.words(spare.Data[:n], lo, m.P), dst[:n], m.Twiddle(power), m)
	}
	spare.Release()
}
