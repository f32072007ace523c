package numfile

import (
	"math/big"
	"math/bits"
	"strconv"
	"strings"

	"github.com/butterfly/butterfly/bigmul"
)

// An integer of any size is written as the digits of head, those of tail, and zeros.
type integer struct {
	negative bool
	head     uint64
	tail     string
	zeros    int64
}

// integerOf returns the exact value of an entry that is not small.
func (f *File) integerOf(e entry) (x integer, err error) {
	n := f.numberOf(e)
	x.negative = n.form&negative != 0
	switch {
	case n.form&long != 0:
		if x.tail, x.zeros, err = splitLong(f.unsignedText(e)); err != nil {
			return x, f.errorAt(e.offset(), ErrRange, "the exponent of %s is past 2^31", excerpt(f.textOf(e)))
		}
	case n.form&(infinite|notANumber) != 0:
		return x, f.notInteger(e)
	case n.mantissa != 0:
		x.head, x.zeros = n.mantissa, int64(n.exponent)
		if places := -x.zeros; 0 < places && places < int64(len(powersOf10)) && x.head%powersOf10[places] == 0 {
			x.head, x.zeros = x.head/powersOf10[places], 0
		}
	}
	if x.zeros < 0 {
		return x, f.notInteger(e)
	}
	return x, nil
}

func (f *File) notInteger(e entry) error {
	advice := "only products of floats, without --mod, take such values"
	if isGroupedByPoints(f.textOf(e)) {
		advice += "; if the point separates thousands, pass " + f.opts.flag(flagPoint) + " " + string(roleThousands)
	}
	return f.errorAt(e.offset(), ErrNotInteger, "%s; %s", excerpt(f.textOf(e)), advice)
}

// splitLong takes an unsigned number apart into digits·10^exponent, where the
// digits do not end in 0.
func splitLong(text string) (digits string, exponent int64, err error) {
	if e := strings.IndexAny(text, "eE"); e >= 0 {
		exponent, err = strconv.ParseInt(text[e+1:], 10, 32)
		text = text[:e]
	}
	whole, fraction, _ := strings.Cut(text, ".")
	if digits = strings.TrimRight(whole+fraction, "0"); digits == "" {
		return "", 0, nil
	}
	return digits, exponent + int64(len(whole)-len(digits)), err
}

func (n integer) magnitude() (x uint64, fits bool) {
	if n.zeros >= int64(len(powersOf10)) {
		return 0, false
	}
	x, _, overflow := scanDigits(n.tail, 0, n.head)
	hi, x := bits.Mul64(x, powersOf10[n.zeros])
	return x, overflow|hi == 0
}

func (n integer) exactly() *big.Int {
	x, _ := bigmul.SetString(new(big.Int), strconv.FormatUint(n.head, 10)+n.tail+strings.Repeat("0", int(n.zeros)), 10)
	if n.negative {
		x.Neg(x)
	}
	return x
}

// congruentWord returns a word that is congruent to the magnitude modulo m, or 2^64 for 0.
func (n integer) congruentWord(m uint64) uint64 {
	mulAdd := func(x, y, z uint64) uint64 {
		hi, lo := bits.Mul64(x, y)
		lo, carry := bits.Add64(lo, z, 0)
		if m == 0 {
			return lo
		}
		return bits.Rem64(hi+carry, lo, m)
	}
	x := n.head
	for tail := n.tail; tail != ""; {
		chunk, length, _ := scanDigits(tail[:min(len(tail), len(powersOf10)-1)], 0, 0)
		x, tail = mulAdd(x, powersOf10[length], chunk), tail[length:]
	}
	for power, zeros := uint64(10), n.zeros; zeros != 0; zeros >>= 1 {
		if zeros&1 != 0 {
			x = mulAdd(x, power, 0)
		}
		power = mulAdd(power, power, 0)
	}
	return x
}
