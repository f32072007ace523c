package tree

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/vector"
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
}

// Slice returns the input with only terms lo to hi.
func (in Input[T]) Slice(lo, hi int) Input[T] {
	in.Terms = in.Terms[lo:hi]
	return in
}

// Output says where the result of a job goes: Terms[i] is Factor times term
// From+i. Terms is either that very part of the merged buffer or apart from it.
type Output[T backend.Word] struct {
	Terms  []T
	From   int
	Factor backend.Twiddle[T]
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

// enterBand fills width columns of each row of the top node. If the upper half
// of the input is zero, the first level is a copy: it does that and returns 1.
func (w *walk[T]) enterBand(buffer []T, in *Input[T], stride, column, width int) (levelsDone int) {
	inPlace := len(in.Terms) == w.Size && &in.Terms[0] == &buffer[0]
	if inPlace && in.Reading == Reduced && w.Kernels.Encoding != backend.EncodingFloat {
		return 0
	}
	filled := w.Size
	if len(in.Terms) <= w.Size/2 {
		filled, levelsDone = w.Size/2, 1
	}
	if width == stride { // the rows touch
		stride, width = filled, filled
	}
	for lo := column; lo < filled; lo += stride {
		dst := buffer[lo : lo+width]
		w.enter(dst, in, lo)
		if levelsDone == 1 {
			copy(buffer[lo+filled:], dst)
		}
	}
	return levelsDone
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
		case in.Reading == Reduced:
			k.Enter(dst, in.words(dst, lo+part[0], m.P), m)
		default:
			k.EnterScaled(dst, in.words(dst, lo+part[0], m.P), m.One, m)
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
	c, power := w.Constant(w.Node), T(1)
	for lo += w.Size; lo < len(in.Terms); lo += w.Size {
		power = m.Mul(power, c)
		n := min(len(dst), (len(in.Terms)-lo+w.Kernels.Lanes-1)&^(w.Kernels.Lanes-1))
		w.Kernels.EnterAdd(dst[:n], in.words(spare.Data[:n], lo, m.P), dst[:n], m.Twiddle(power), m)
	}
	spare.Release()
}

// leaveBand writes out width columns of each row of the top node.
func (w *walk[T]) leaveBand(stride, column, width int) {
	if width == stride {
		stride, width = w.Size, w.Size
	}
	k, out := w.Kernels, &w.Output
	for start := column; start < w.Size; start += stride {
		lo, hi := max(start, out.From), min(start+width, out.From+len(out.Terms))
		if lo >= hi {
			continue
		}
		// Partial vectors at either end are converted where they are, and copied.
		first, last := (lo+k.Lanes-1)&^(k.Lanes-1), hi&^(k.Lanes-1)
		if first < last {
			k.LeaveScaled(out.Terms[first-out.From:last-out.From], w.Up[first:last], out.Factor, &w.Modulus)
		}
		if lo < first {
			w.leavePartial(first-k.Lanes, lo, min(first, hi))
		}
		if first <= last && last < hi {
			w.leavePartial(last, last, hi)
		}
	}
}

// leavePartial writes out terms lo to hi of the vector at start.
func (w *walk[T]) leavePartial(start, lo, hi int) {
	vec := w.Up[start : start+w.Kernels.Lanes]
	w.Kernels.LeaveScaled(vec, vec, w.Output.Factor, &w.Modulus)
	copy(w.Output.Terms[lo-w.Output.From:], w.Up[lo:hi])
}
