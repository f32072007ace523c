package numfile

import (
	"math"
	"math/big"
	"math/bits"
	"slices"
	"strconv"

	"github.com/butterfly/butterfly/internal/scratch"
)

// HasDecimals reports whether any number is written with a decimal mark or an
// exponent, or is NaN or Inf. Such a file asks for floats, unless there is a modulus.
func (f *File) HasDecimals() bool { return slices.ContainsFunc(f.numbers, entry.isDecimal) }

// Int64 returns the numbers exactly, or [ErrNotInteger] or [ErrRange].
// An integer may be written as 12.0 or 1.2e1.
func (f *File) Int64() ([]int64, error) { return convert(f, f.toInt64) }

// Float64 returns the nearest float to each number, or [ErrRange] if a finite
// one is too large. It adds a note if that cuts a long integer.
func (f *File) Float64() ([]float64, error) { return convert(f, f.toFloat64) }

// BigInts returns the numbers exactly, or [ErrNotInteger]. An exponent can make one
// far longer than its text, so it is for files without decimals.
func (f *File) BigInts() ([]*big.Int, error) {
	values := make([]*big.Int, len(f.numbers))
	for i, e := range f.numbers {
		if x, ok := e.small(); ok {
			values[i] = big.NewInt(x)
			continue
		}
		n, err := f.integerOf(e)
		if err != nil {
			return nil, err
		}
		values[i] = n.exactly()
	}
	return values, nil
}

// Widths returns about how many digits each number is written with, and no fewer.
func (f *File) Widths() []int32 {
	widths := make([]int32, len(f.numbers))
	for i, e := range f.numbers {
		if x, ok := e.small(); ok {
			widths[i] = int32(bits.Len64(uint64(max(x, -x)))*31/100 + 1)
		} else {
			widths[i] = int32(len(f.textOf(e)))
		}
	}
	return widths
}

func convert[T int64 | float64](f *File, convertLarge func(entry) (T, error)) ([]T, error) {
	values := scratch.Fresh[T](len(f.numbers))
	for i, e := range f.numbers {
		if x, ok := e.small(); ok {
			values[i] = T(x)
			continue
		}
		var err error
		if values[i], err = convertLarge(e); err != nil {
			return nil, err
		}
	}
	return values, nil
}

// Mod returns the numbers of f reduced into [0, m), or [ErrNotInteger]. They may
// be negative, of any length, and written as 12.0 or 1.2e1. An m of 0 stands for 2^64.
func Mod[T uint32 | uint64](f *File, m T) ([]T, error) {
	modulus := uint64(m)
	reciprocal := math.MaxUint64 / max(modulus, 1)
	values := scratch.Fresh[T](len(f.numbers))
	for i, e := range f.numbers {
		small, ok := e.small()
		x, isNegative := uint64(max(small, -small)), small < 0
		if !ok {
			n, err := f.integerOf(e)
			if err != nil {
				return nil, err
			}
			x, isNegative = n.congruentWord(modulus), n.negative
		}
		quotient, _ := bits.Mul64(x, reciprocal) // short by at most 1
		if x -= quotient * modulus; x >= modulus {
			x -= modulus
		}
		if isNegative && x != 0 {
			x = modulus - x
		}
		values[i] = T(x)
	}
	return values, nil
}

func (f *File) toInt64(e entry) (int64, error) {
	n, err := f.integerOf(e)
	if err != nil {
		return 0, err
	}
	switch x, fits := n.magnitude(); {
	case fits && n.negative && x <= 1<<63:
		return int64(-x), nil
	case fits && x <= math.MaxInt64:
		return int64(x), nil
	}
	return 0, f.errorAt(e.offset(), ErrRange, "%s does not fit a signed 64-bit integer", excerpt(f.textOf(e)))
}

func (f *File) toFloat64(e entry) (x float64, err error) {
	n := f.numberOf(e)
	switch {
	case n.form&notANumber != 0:
		return math.NaN(), nil
	case n.form&infinite != 0:
		x = math.Inf(1)
	case n.form&long != 0:
		x, err = strconv.ParseFloat(f.unsignedText(e), 64)
		f.noteRounded(e)
	default:
		x, err = nearestFloat(n.mantissa, int(n.exponent))
	}
	if err != nil {
		return 0, f.errorAt(e.offset(), ErrRange, "%s is past the largest float, about 1.8e308; scale the input down", excerpt(f.textOf(e)))
	}
	return math.Float64frombits(math.Float64bits(x) | uint64(n.form&negative)<<63), nil
}

// noteRounded points out the first whole number with more digits than any float is printed with.
func (f *File) noteRounded(e entry) {
	const printedDigits = 19
	if digits, zeros, _ := splitLong(f.unsignedText(e)); !f.rounded && zeros >= 0 && len(digits) > printedDigits {
		f.rounded = true
		f.noteAt(e.offset(), "rounded %s to a float; integers stay exact if neither file has a decimal mark or an exponent", excerpt(f.textOf(e)))
	}
}

// unsignedText returns the plain spelling of a long number, without its sign.
func (f *File) unsignedText(e entry) string {
	_, text := cutSign(f.opts.plain(f.textOf(e)))
	return text
}

var powersOf5 = powers(5)

// nearestFloat rounds mantissa·10^exponent correctly.
func nearestFloat(mantissa uint64, exponent int) (float64, error) {
	if mantissa == 0 || exponent == 0 {
		return float64(mantissa), nil
	}
	if max(exponent, -exponent) >= len(powersOf5) {
		text := strconv.AppendUint(make([]byte, 0, 32), mantissa, 10)
		text = strconv.AppendInt(append(text, 'e'), int64(exponent), 10)
		return strconv.ParseFloat(string(text), 64)
	}
	// 10^e is 5^e·2^e. Multiply or divide by the power of 5 exactly, both operands
	// shifted to the top, so that head has 61 to 63 bits and tail is what lies below.
	power := powersOf5[max(exponent, -exponent)]
	mantissaShift, powerShift := bits.LeadingZeros64(mantissa), bits.LeadingZeros64(power)
	mantissa <<= mantissaShift
	power <<= powerShift
	var head, tail uint64
	if exponent > 0 {
		head, tail = bits.Mul64(mantissa, power>>1) // the bit shifted out is 0, as 5^27 < 2^63
		exponent += 65 - mantissaShift - powerShift
	} else {
		head, tail = bits.Div64(mantissa>>2, mantissa<<62, power)
		exponent += powerShift - mantissaShift - 62
	}
	if tail != 0 {
		head |= 1 // far below the 53 bits kept, where it only breaks a false tie
	}
	return float64(int64(head)) * math.Float64frombits(uint64(1023+exponent)<<52), nil
}
