package bigmul

import (
	"math/big"
	"math/bits"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/nat"
	"github.com/butterfly/butterfly/internal/scratch"
)

// QuoRem sets z to x/y, rounded towards zero, and r to x - y·z, and returns z and
// r, as z.QuoRem(x, y, r) does. Either result may be an operand. It panics if y is 0.
//
// Time is O(n log m) for x of n words and y of m: about three products of m by m
// words if n is 2m.
func QuoRem(z, x, y, r *big.Int) (*big.Int, *big.Int) {
	return quoRemBy(z, x, y, r, (*big.Int).QuoRem, quoRemLarge)
}

// quoRemBy is to QuoRem what either is to Mul.
func quoRemBy(z, x, y, r *big.Int, small, large func(z, x, y, r *big.Int) (*big.Int, *big.Int)) (*big.Int, *big.Int) {
	if len(x.Bits()) >= shortDividend {
		small = large
	}
	return small(z, x, y, r)
}

// shortDividend is a number of words below which every back end leaves a division to math/big.
const shortDividend = 16

// isShortDivisor reports whether a divisor of so many words suits nat.DivideShort. From
// two words, math/big spends most of its time on calls for each word of the quotient.
func isShortDivisor(words int) bool { return 2 <= words && words <= 8 }

func quoRemLarge(z, x, y, r *big.Int) (*big.Int, *big.Int) { return standard.quoRem(z, x, y, r) }

// DivMod sets z and m so that x = y·z + m with 0 ≤ m < |y|, and returns z and m, as
// z.DivMod(x, y, m) does. It is otherwise like [QuoRem]. Of the options,
// [conv.WithWorkers] and [conv.WithBackend] apply.
func DivMod(z, x, y, m *big.Int, opts ...conv.Option) (*big.Int, *big.Int) {
	if (y == z || y == m) && x.Sign() < 0 {
		y = new(big.Int).Set(y)
	}
	if len(x.Bits()) < shortDividend {
		z.QuoRem(x, y, m)
	} else {
		engineFor(opts).quoRem(z, x, y, m)
	}
	switch {
	case m.Sign() >= 0:
		return z, m
	case y.Sign() < 0:
		return z.Add(z, one), m.Sub(m, y)
	}
	return z.Sub(z, one), m.Add(m, y)
}

// divides reports whether e beats math/big on operands of these lengths.
func (e engine) divides(dividend, divisor int) bool {
	quotient := dividend - divisor + 1
	switch {
	case quotient <= 0:
		return false
	case isShortDivisor(divisor) && dividend >= shortDividend:
		return true
	case divisor >= 512 && quotient <= divisor/32: // little more than one product, on any back end
		return true
	case divisor >= 40 && divisor <= quotient/64: // math/big's recursion takes time past linear in the quotient
		return true
	}
	return e.from.division.Passed(max(quotient, divisor), min(quotient, divisor))
}

func (e engine) quoRem(z, x, y, r *big.Int) (*big.Int, *big.Int) {
	n, m := len(x.Bits()), len(y.Bits())
	if !e.divides(n, m) {
		return z.QuoRem(x, y, r)
	}
	d := e.newDivisor(y, n-m+1, 1)
	d.quoRem(z, x, r)
	d.release()
	return z, r
}

// A divisor finds quotients a block of words at a time, each from the top of the
// remainder and a reciprocal of that length. All blocks share both spectra. A short one
// needs neither.
type divisor struct {
	engine
	given    []big.Word
	negative bool
	// words is the given ones shifted left until the top bit is set.
	words                 []big.Word
	shift                 uint
	block                 int
	byWords, byReciprocal nat.Factor
	buffer                scratch.Buffer[big.Word]
}

// newDivisor prepares y for about so many divisions, with quotients of so many words.
func (e engine) newDivisor(y *big.Int, quotient, divisions int) divisor {
	d := divisor{engine: e, given: y.Bits(), negative: y.Sign() < 0}
	n := len(d.given)
	size := nat.WrapSize(n + 1)
	// A longer block needs a dearer reciprocal, and saves products by the divisor.
	blocks := intmath.CeilDiv(quotient, max(size/2-1, 1))
	if divisions > 4 {
		blocks = 1
	} else if blocks > 8 {
		blocks = intmath.CeilDiv(quotient, size-1)
	}
	if !isShortDivisor(n) {
		d.block = intmath.CeilDiv(quotient, blocks)
	}

	d.buffer, d.shift = scratch.Get[big.Word](n+1+d.block+2), uint(bits.LeadingZeros(uint(d.given[n-1])))
	nat.ShiftLeft(d.buffer.Data[:n+1], d.given, d.shift)
	if d.words = d.buffer.Data[:n]; isShortDivisor(n) {
		return d
	}
	reciprocal := d.buffer.Data[n+1:]
	e.invert(reciprocal, d.words)
	d.byReciprocal = e.Prepare(reciprocal, d.block+1, intmath.CeilPow2(2*d.block+2), blocks*divisions)
	d.byWords = e.Prepare(d.words, d.block, size, blocks*divisions)
	return d
}

func (d *divisor) release() {
	d.byWords.Release()
	d.byReciprocal.Release()
	d.buffer.Release()
}

// quoRem is QuoRem for an x that has at least the words of the divisor.
func (d *divisor) quoRem(z, x, r *big.Int) {
	dividend, negative, n := x.Bits(), x.Sign() < 0, len(d.words)
	rest := scratch.Get[big.Word](len(dividend) + 1)
	nat.ShiftLeft(rest.Data, dividend, d.shift)
	quotient := nat.Storage(z, len(dividend)+1-n, dividend, d.given)
	if isShortDivisor(n) {
		nat.DivideShort(quotient, rest.Data, d.words)
	} else {
		for hi := len(quotient); hi > 0; hi -= d.block {
			lo := max(hi-d.block, 0)
			d.divideBlock(quotient[lo:hi], rest.Data[lo:hi+n])
		}
	}
	nat.SetSigned(z, quotient, negative != d.negative)
	remainder := nat.Storage(r, n, dividend, d.given)
	nat.ShiftRight(remainder, rest.Data[:n], d.shift)
	nat.SetSigned(r, remainder, negative)
	rest.Release()
}

// divideBlock sets q to the quotient of rest, which fits, and leaves the remainder
// in the low words of rest. The estimate of q is short by two at most.
func (d *divisor) divideBlock(q, rest []big.Word) {
	n := len(d.words)
	d.Window(q, d.block+2, rest[n-1:], &d.byReciprocal)
	remainder := rest[:n+1]
	d.SubProduct(remainder, rest, 0, q, &d.byWords)
	for !nat.Less(remainder, d.words) {
		nat.Sub(remainder, d.words)
		nat.AddWord(q, 1)
	}
}
