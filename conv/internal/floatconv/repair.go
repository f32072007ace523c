package floatconv

import (
	"math"

	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// isTame reports whether a transform can take terms with this sum of magnitudes:
// nothing in it overflows, and what underflows is far below its rounding errors.
func isTame(norm float64) bool { return norm == 0 || 0x1p-400 <= norm && norm <= 0x1p400 }

func areTame[E floats.Number](s options.Settings, terms []E) bool {
	return isTame(floats.Norm(floats.Widest(s.Backend), terms, s.Workers))
}

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// isSafe reports whether a method can take its inputs as they are. The direct
// sum only needs finite taps.
func isSafe[E floats.Number](s options.Settings, isDirect bool, signal, taps []E) bool {
	if isDirect {
		return isFinite(floats.Norm(floats.Widest(s.Backend), taps, s.Workers))
	}
	return areTame(s, taps) && areTame(s, signal)
}

// A bilinear is any kind of convolution, for real inputs that are safe.
type bilinear func(dst, a, b []float64)

// repair extends a convolution to all inputs, at a constant factor in time.
// Complex ones take four real convolutions, just as their product is defined.
func repair[E floats.Number](s options.Settings, dst, a, b []E, convolve bilinear) {
	out, x, y := floats.View[float64](dst), floats.View[float64](a), floats.View[float64](b)
	if floats.Parts[E]() == 1 {
		repairReal(s, out, x, y, convolve)
		return
	}
	left, right, term := scratch.Get[float64](len(a)), scratch.Get[float64](len(b)), scratch.Get[float64](len(dst))
	workers.Clear(out)
	for partA := range 2 {
		for partB := range 2 {
			for i := range a {
				left.Data[i] = x[2*i+partA]
			}
			for i := range b {
				right.Data[i] = y[2*i+partB]
			}
			repairReal(s, term.Data, left.Data, right.Data, convolve)
			for i, t := range term.Data {
				out[2*i+(partA^partB)] += t * float64(1-2*partA*partB)
			}
		}
	}
	left.Release()
	right.Release()
	term.Release()
}

// A side is one input, with room for what is convolved in its place.
type side struct {
	terms    []float64
	stand    scratch.Buffer[float64]
	finite   bool
	exponent int
}

// newSide stands in for the terms by the finite ones, which it scales by
// 2^-exponent if they must be tame.
func newSide(terms []float64, tame bool) side {
	s, largest := side{terms: terms, stand: scratch.Get[float64](len(terms)), finite: true}, 0.0
	for i, x := range terms {
		if !isFinite(x) {
			x, s.finite = 0, false
		}
		if s.stand.Data[i] = x; math.Abs(x) > largest {
			largest = math.Abs(x)
		}
	}
	if tame && (!isTame(largest) || !isTame(largest*float64(len(terms)))) {
		_, s.exponent = math.Frexp(largest)
		for i, x := range s.stand.Data {
			s.stand.Data[i] = math.Ldexp(x, -s.exponent)
		}
	}
	return s
}

// mark stands in for the finite terms or the others, or both, by 1 or by their
// signs, and for the rest by 0.
func (s side) mark(finite, others, signed bool) []float64 {
	for i, x := range s.terms {
		var mark float64
		switch {
		case isFinite(x) && !finite, !isFinite(x) && !others:
		case !signed, x > 0:
			mark = 1
		case x < 0:
			mark = -1
		}
		s.stand.Data[i] = mark
	}
	return s.stand.Data
}

func repairReal(s options.Settings, dst, a, b []float64, convolve bilinear) {
	x, y := newSide(a, !s.Direct), newSide(b, !s.Direct)
	convolve(dst, x.stand.Data, y.stand.Data)
	if exponent := x.exponent + y.exponent; exponent != 0 {
		// Rounding errors around a true 0 must not be scaled up to infinities.
		const noise = 0x1p-46
		floor := noise * euclidean(x.stand.Data) * euclidean(y.stand.Data)
		for i, c := range dst {
			if dst[i] = math.Ldexp(c, exponent); !isFinite(dst[i]) && math.Abs(c) < floor {
				dst[i] = 0
			}
		}
	}
	if !x.finite || !y.finite {
		addInfinities(dst, x, y, convolve)
	}
	x.stand.Release()
	y.stand.Release()
}

func euclidean(a []float64) (norm float64) {
	for _, x := range a {
		norm += x * x
	}
	return math.Sqrt(norm)
}

// addInfinities adds the products that have a factor which is not finite. It
// counts them for each result, and sums their signs, where a NaN has the sign 0.
// They are all infinities of one sign exactly if the two totals match. Totals
// are integers, and the errors of a transform stay far below 1/2.
func addInfinities(dst []float64, x, y side, convolve bilinear) {
	term := scratch.Get[float64](len(dst))
	total := func(signed bool) scratch.Buffer[int32] {
		sum := scratch.Get[int32](len(dst))
		workers.Clear(sum.Data)
		add := func(a, b []float64) {
			convolve(term.Data, a, b)
			for i, t := range term.Data {
				sum.Data[i] += int32(math.RoundToEven(t))
			}
		}
		if !x.finite {
			add(x.mark(false, true, signed), y.mark(true, true, signed))
		}
		if !y.finite {
			add(x.mark(true, false, signed), y.mark(false, true, signed))
		}
		return sum
	}
	counts, signs := total(false), total(true)
	for i, count := range counts.Data {
		switch sign := signs.Data[i]; count {
		case 0:
		case sign, -sign:
			dst[i] += math.Inf(int(sign))
		default:
			dst[i] = math.NaN()
		}
	}
	counts.Release()
	signs.Release()
	term.Release()
}
