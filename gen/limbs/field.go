package limbs

import (
	"math"
	"unsafe"

	"github.com/butterfly/butterfly/gen/ir"
	"github.com/butterfly/butterfly/gen/simd"
	"github.com/butterfly/butterfly/internal/backend"
)

// A field is arithmetic on numbers modulo a backend.WideModulus.
type field struct {
	lanes
	mul multiplier

	prime, long             number
	primeDigits, longDigits [count]digit
	negInverse              digit
	reciprocal              ir.Vec

	// So many Longs as centre take a product by a twiddle to within reach of zero.
	centre int
	reach  float64
}

// capacity is how many units five digits hold.
const capacity = radix / topRadix

func newField(unit simd.Unit, form backend.WideForm, modulus ir.Scalar) *field {
	u := lanes{unit}
	f := &field{lanes: u, mul: newMultiplier(u, form), reach: 1.75}
	if form == backend.WideIntegers {
		f.centre, f.reach = -3, 3
	}
	word := func(offset uintptr) ir.Vec {
		return u.Repeat(ir.Address{Base: modulus, Offset: int(offset), Constant: true}, 1)
	}
	var m backend.WideModulus
	read := func(offset uintptr) (x number, digits [count]digit) {
		x.lo, x.hi = 1, 1
		for i := range x.limbs {
			at := offset + 8*uintptr(i)
			x.limbs[i] = limb{lane: word(at + unsafe.Offsetof(m.Prime.Integers)), hi: radix - 1}
			if digits[i] = f.digitOf(x.limbs[i].lane, i); form == backend.WideDoubles {
				digits[i].vec = word(at + unsafe.Offsetof(m.Prime.Doubles))
			}
		}
		return x, digits
	}
	f.prime, f.primeDigits = read(unsafe.Offsetof(m.Prime))
	f.long, f.longDigits = read(unsafe.Offsetof(m.Long))
	f.negInverse = f.residue(limb{lane: word(unsafe.Offsetof(m.NegInverse))})
	f.reciprocal = word(unsafe.Offsetof(m.Reciprocal))
	return f
}

func (f *field) signed() bool { return f.mul.least() < 0 }

// lift returns how many Longs take a number from lo to where five digits hold it.
func (f *field) lift(lo float64) int {
	if f.signed() {
		return 0
	}
	return int(math.Ceil(-min(lo, 0)))
}

// digitOf gives the range of digit i of a constant below 2^256.
func (f *field) digitOf(v ir.Vec, i int) digit {
	switch least := f.mul.least(); {
	case i < top:
		return digit{v, least, least + radix - 1}
	case least < 0:
		return digit{v, -topRadix, topRadix}
	}
	return digit{v, 0, topRadix - 1}
}

// residue returns a digit that is x modulo 2^52.
func (f *field) residue(x limb) digit { return f.mul.wrapped(f.add(x, constant(-f.mul.least()))) }

// digits returns those of x + k, for a k that is the same throughout a loop.
func (f *field) digits(x, k number) (digits [count]digit) {
	// What wrapped takes off the lower limbs goes in first. It is below 2^208.
	if least := f.mul.least(); least < 0 {
		for i := range top {
			k.limbs[i] = f.add(k.limbs[i], constant(-least))
		}
	}
	sums := f.rippled(f.positive(x, k))
	for i := range top {
		digits[i] = f.mul.wrapped(sums[i])
	}
	if f.signed() {
		sums[top].hi++
	}
	digits[top] = f.mul.exact(sums[top])
	return digits
}

// montgomery returns the limbs of start plus a sum over 2^(52·steps), after adding
// the multiple of the prime that makes that exact. terms fills each of its columns.
func (f *field) montgomery(start number, steps int, terms func(c column, k int)) (limbs [count]limb) {
	var quotient []digit
	var carried limb
	for k := range steps + top {
		var first limb
		if k >= steps {
			first = start.limbs[k-steps]
		}
		c := f.mul.column(first)
		terms(c, k)
		for i := max(k-top, 0); i < len(quotient); i++ {
			c.add(quotient[i], f.primeDigits[k-i])
		}
		if k >= steps {
			limbs[k-steps], carried = f.add(c.low(), carried), c.high()
			continue
		}
		sum := f.add(c.low(), carried)
		q := f.mul.mulLow(f.residue(sum), f.negInverse)
		quotient = append(quotient, q)
		if c.add(q, f.primeDigits[0]); f.signed() {
			sum = f.add(c.low(), carried)
		} else { // the low part only rounds the sum up, so it is not computed
			sum = f.add(sum, constant(radix-1))
		}
		loan := -(min(sum.lo, 0) >> width)
		carried = f.add(c.high(), f.add(f.carry(f.add(sum, constant(loan*radix))), constant(-loan)))
	}
	limbs[top] = f.add(carried, start.limbs[top])
	return limbs
}

// quotientRange returns that of montgomery's multiple over its divisor, in primes.
func (f *field) quotientRange() (lo, hi float64) {
	if f.signed() {
		return -0.5 - slack, 0.5 + slack
	}
	return 0, 1
}

// twiddled returns x times the twiddle at an address.
func (f *field) twiddled(x number, twiddle ir.Address) number {
	digits, start := f.digits(x, f.multiple(f.long, f.lift(x.lo))), f.multiple(f.long, f.centre)
	product := number{limbs: f.montgomery(start, 1, func(c column, k int) {
		for i, d := range digits {
			c.add(d, f.digitOf(f.Repeat(twiddle.Plus(8*(i*count+k)), 1), k))
		}
	})}
	product.lo, product.hi = f.quotientRange()
	for _, d := range digits {
		if f.signed() { // the twiddle is within half a prime of zero
			product.lo, product.hi = product.lo-d.size()/radix/2, product.hi+d.size()/radix/2
		} else {
			product.hi += d.size() / radix
		}
	}
	product.lo, product.hi = product.lo+start.lo, product.hi+start.hi
	return f.offset(product, number{})
}

// product returns x·y / 2^260 in units of the prime, which must be the unit of y.
func (f *field) product(x, y number) number {
	lift := f.multiple(f.long, f.lift(x.lo))
	a, b := f.digits(x, lift), f.digits(y, number{})
	lo, hi := f.quotientRange()
	return number{f.montgomery(number{}, count, func(c column, k int) {
		for i := max(k-top, 0); i <= min(k, top); i++ {
			c.add(a[i], b[k-i])
		}
	}), lo + min(x.lo+lift.lo, 0)*y.hi/capacity, hi + (x.hi+lift.hi)*y.hi/capacity}
}

// reduced returns x less the nearest multiple of Long, as judged by its top limb.
// The result is the sum of the two numbers, of which k is the same throughout a loop.
func (f *field) reduced(x number) (sum, k number) {
	lift := f.lift(-x.hi)
	q := digit{
		f.mul.nearest(f.toDouble(x.leading()), f.reciprocal, int64(lift)),
		int64(lift) - int64(math.Round(x.hi+slack)), int64(lift) - int64(math.Round(x.lo-slack)),
	}
	var carried limb
	for i, l := range x.limbs {
		c := f.mul.column(l)
		c.add(q, f.longDigits[i])
		sum.limbs[i], carried = f.add(c.low(), carried), c.high()
	}
	require("the carry from a top limb", carried.lo, carried.hi, 0, 0)
	sum.lo, sum.hi = float64(lift)-0.5-slack, float64(lift)+0.5+slack
	return sum, f.multiple(f.long, -lift)
}

// folded returns x with its negative values moved up among its positive ones. That
// halves its range without a product.
func (f *field) folded(x number) number {
	k := f.multiple(f.long, int(-x.lo))
	return number{f.plusIfNegative(x, k, x.leading()), min(x.lo+k.lo, -slack), max(x.hi, k.hi+slack)}
}

// canonical returns the words of the residue of x + k, whose unit is the prime.
func (f *field) canonical(x, k number) [4]ir.Vec {
	excess := int(math.Ceil(x.hi+k.hi)) - 1
	x = f.positive(x, f.plus(k, f.multiple(f.prime, -excess)))
	for x.lo < 0 {
		x = number{f.plusIfNegative(x, f.prime, f.rippled(x)[top]), min(x.lo+1, 0), 1}
	}
	return f.packed(x)
}
