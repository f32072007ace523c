package lift

import (
	"fmt"
	"math"
	"math/bits"

	"github.com/butterfly/butterfly/montgomery"
)

// An operand is a list of integers, all to be multiplied by 2^exponent.
type operand struct {
	len, exponent int
	// width bounds each integer: its magnitude is below 2^width.
	width int
	at    func(i int) integer
}

// An integer is ±magnitude·2^shift.
type integer struct {
	magnitude uint64
	shift     int
	negative  bool
}

func integers[T int64 | uint32 | uint64](values []T) operand {
	o := operand{len: len(values), at: func(i int) integer {
		if values[i] < 0 {
			return integer{magnitude: -uint64(values[i]), negative: true}
		}
		return integer{magnitude: uint64(values[i])}
	}}
	for i := range values {
		o.width = max(o.width, bits.Len64(o.at(i).magnitude))
	}
	return o
}

func floats(values []float64) (operand, error) {
	lowest, highest := math.MaxInt16, math.MinInt16
	for _, x := range values {
		if math.IsNaN(x) || math.IsInf(x, 0) {
			return operand{}, fmt.Errorf("%w: %v; an exact convolution cannot carry it, so replace it", ErrNotFinite, x)
		}
		if x != 0 {
			odd, exponent := split(x)
			lowest, highest = min(lowest, exponent), max(highest, exponent+bits.Len64(odd))
		}
	}
	return operand{len: len(values), exponent: lowest, width: max(highest-lowest, 0), at: func(i int) integer {
		if values[i] == 0 {
			return integer{}
		}
		odd, exponent := split(values[i])
		return integer{odd, exponent - lowest, values[i] < 0}
	}}, nil
}

// split writes |x| as odd·2^exponent, for a finite x other than 0.
func split(x float64) (odd uint64, exponent int) {
	fraction, exponent := math.Frexp(math.Abs(x))
	mantissa := uint64(fraction * (1 << 53))
	zeros := bits.TrailingZeros64(mantissa)
	return mantissa >> zeros, exponent - 53 + zeros
}

// reduce sets dst to the integers modulo m.
func (o operand) reduce(dst []uint64, m montgomery.Modulus[uint64]) {
	powersOf2 := []uint64{m.To(1)}
	for i := range o.width {
		powersOf2 = append(powersOf2, m.Add(powersOf2[i], powersOf2[i]))
	}
	for i := range dst {
		x := o.at(i)
		if dst[i] = m.Mul(x.magnitude, powersOf2[x.shift]); x.negative {
			dst[i] = m.Neg(dst[i])
		}
	}
}
