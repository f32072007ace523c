package floatconv

import (
	"math"

	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/scratch"
)

// A format is what scaling needs to know about a precision.
type format struct {
	// Terms are tame if their norm lies between least and most: nothing in a
	// transform overflows, and what underflows is far below its rounding errors.
	least, most float64
	largest     float64
	// noise bounds the error of a transform, over the Euclidean norms of its inputs.
	noise float64
	// stride is an exponent whose power of two, and its inverse, are normal.
	stride int
}

var (
	single = format{0x1p-60, 0x1p100, math.MaxFloat32, 0x1p-17, 120}
	double = format{0x1p-800, 0x1p900, math.MaxFloat64, 0x1p-46, 1000}
)

func formatOf[E floats.Number]() *format {
	if floats.Single[E]() {
		return &single
	}
	return &double
}

// reals reads and writes the parts of terms. Only one of its slices is set.
type reals struct {
	singles []float32
	doubles []float64
}

func realsOf[E floats.Number](terms []E) reals {
	if floats.Single[E]() {
		return reals{singles: floats.View[float32](terms)}
	}
	return reals{doubles: floats.View[float64](terms)}
}

func (r *reals) len() int { return len(r.singles) + len(r.doubles) }

func (r *reals) at(i int) float64 {
	if r.singles != nil {
		return float64(r.singles[i])
	}
	return r.doubles[i]
}

func (r *reals) set(i int, x float64) {
	if r.singles != nil {
		r.singles[i] = float32(x)
	} else {
		r.doubles[i] = x
	}
}

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// norm returns the sum of the magnitudes of all the parts.
func (e *engine[E]) norm(terms []E) float64 { return floats.Norm(e.k, terms, e.limit) }

// areTame reports whether a transform can take inputs with these norms as they are.
func areTame[E floats.Number](normA, normB float64) bool {
	f := formatOf[E]()
	within := func(norm float64) bool { return f.least <= norm && norm <= f.most }
	return (normA == 0 || within(normA)) && (normB == 0 || within(normB)) && (normA == 0 || normB == 0 || within(normA*normB))
}

// A standIn is what a transform takes in place of some terms: the finite ones,
// times 2^-exponent. If they need no change, it borrows nothing.
type standIn[E floats.Number] struct {
	scratch.Buffer[E]
	norm     float64
	exponent int
}

// standIn makes terms with a norm tame, beside other tame ones.
func (e *engine[E]) standIn(terms []E, norm, other float64) standIn[E] {
	if areTame[E](norm, other) {
		return standIn[E]{scratch.Buffer[E]{Data: terms}, norm, 0}
	}
	s := standIn[E]{norm: norm}
	if isFinite(norm) {
		s.Buffer = scratch.Get[E](len(terms))
	} else {
		s.Buffer = e.finiteCopy(terms)
		terms, s.norm = s.Data, e.norm(s.Data)
	}
	if !isFinite(s.norm) { // the sum overflows
		s.exponent = formatOf[E]().stride
		scale(terms, terms, -s.exponent)
		s.norm = e.norm(terms)
	}
	if !areTame[E](s.norm, other) {
		fraction, exponent := math.Frexp(s.norm)
		scale(s.Data, terms, -exponent)
		s.norm, s.exponent = fraction, s.exponent+exponent
	}
	return s
}

// standIns makes both inputs tame. Those of a square stay one slice.
func (e *engine[E]) standIns(a, b []E) (x, y standIn[E]) {
	y = e.standIn(b, e.norm(b), 1)
	if overlap.Same(a, b) && areTame[E](y.norm, y.norm) {
		return standIn[E]{scratch.Buffer[E]{Data: y.Data}, y.norm, y.exponent}, y
	}
	return e.standIn(a, e.norm(a), y.norm), y
}

// scale sets dst, which may be src, to src times 2^exponent.
func scale[E floats.Number](dst, src []E, exponent int) {
	for stride := formatOf[E]().stride; ; src = dst {
		step := min(max(exponent, -stride), stride)
		to, from, factor := realsOf(dst), realsOf(src), math.Ldexp(1, step)
		multiply(to.singles, from.singles, float32(factor))
		multiply(to.doubles, from.doubles, factor)
		if exponent -= step; exponent == 0 {
			return
		}
	}
}

func multiply[F floats.Real](dst, src []F, factor F) {
	for ; len(src) >= 4 && len(dst) >= 4; dst, src = dst[4:], src[4:] {
		dst[0], dst[1], dst[2], dst[3] = src[0]*factor, src[1]*factor, src[2]*factor, src[3]*factor
	}
	for i, x := range src {
		dst[i] = x * factor
	}
}

// scaleBack turns terms of the convolution of two stand-ins into the true ones.
func (e *engine[E]) scaleBack(dst []E, x, y standIn[E]) {
	exponent, f := x.exponent+y.exponent, formatOf[E]()
	if exponent == 0 {
		return
	}
	// Rounding errors around a true 0 must not be scaled up to infinities.
	if overflows := math.Ldexp(f.largest, -exponent); f.noise*x.norm*y.norm > overflows {
		floor, parts := f.noise*x.euclidean()*y.euclidean(), realsOf(dst)
		for i := range parts.len() {
			if size := math.Abs(parts.at(i)); overflows < size && size < floor {
				parts.set(i, 0)
			}
		}
	}
	scale(dst, dst, exponent)
}

func (s standIn[E]) euclidean() float64 {
	sum, parts, unit := 0.0, realsOf(s.Data), 1/s.norm
	for i := range parts.len() {
		x := parts.at(i) * unit // whose square cannot overflow
		sum += x * x
	}
	return math.Sqrt(sum) * s.norm
}
