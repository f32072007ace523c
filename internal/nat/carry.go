package nat

import (
	"math/bits"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/product"
	"github.com/butterfly/butterfly/internal/workers"
)

// A chain turns the terms of a convolution into limbs.
//
// Term k is d0[k] + p0·(d1[k] + p1·d2[k]). Read each row of digits as the limbs
// of one long number, and the product is D0 + p0·(D1 + p1·D2). That is two
// multiplications by a word, each with a carry of one word, and no term is ever
// put together.
type chain[T backend.Word] struct {
	p0, p1       T
	outer, inner T // the carries
	width        int
}

// carryTerms sets the limbs of dst from n terms, whose first row starts dst. It
// must have room for the carries.
func carryTerms[T backend.Word](dst []T, terms *product.Residues[T], n, width, goroutines int) {
	c := chain[T]{p0: terms.Basis.Prime(0), p1: terms.Basis.Prime(1), width: width}
	clear(dst[n:])
	if goroutines > 1 {
		c.inParallel(dst, *terms, n, goroutines)
		return
	}
	c.convert(terms, 0, n)
	c.drain(dst[n:])
}

// carryShare is how many terms a goroutine takes at a time.
const carryShare = 16 * product.DigitStep

// inParallel starts a chain for each share, and then adds what each is left with
// to the next. That seldom touches more than three limbs.
func (c chain[T]) inParallel(dst []T, terms product.Residues[T], n, goroutines int) {
	chains := make([]chain[T], (n+carryShare-1)/carryShare)
	workers.Each(goroutines, len(chains), func(i int) {
		own := c
		own.convert(&terms, i*carryShare, min((i+1)*carryShare, n))
		chains[i] = own
	})
	for i := range chains {
		chains[i].drain(dst[min((i+1)*carryShare, n):])
	}
}

// convert replaces terms lo to hi, in the first row, by limbs.
func (c *chain[T]) convert(terms *product.Residues[T], lo, hi int) {
	for ; lo < hi; lo += product.DigitStep {
		d := terms.Digits(lo, min(lo+product.DigitStep, hi))
		c.run(d[0], d[1], d[2])
	}
}

// drain adds the carries to the limbs, which must have room for the sum.
func (c *chain[T]) drain(limbs []T) {
	var zero [1]T
	for k := 0; c.outer|c.inner != 0; k++ {
		c.run(limbs[k:k+1], zero[:], zero[:])
	}
}

// run replaces the first row of digits by limbs.
func (c *chain[T]) run(d0, d1, d2 []T) {
	if c.width == backend.Bits[T]() {
		c.outer, c.inner = carryWords(d0, d1, d2, c.p0, c.p1, c.outer, c.inner)
	} else {
		c.outer, c.inner = carryLimbs(d0, d1, d2, c.p0, c.p1, c.outer, c.inner, c.width)
	}
}

// The loops are functions of their own so that the carries stay in registers.

//go:noinline
func carryWords[T backend.Word](d0, d1, d2 []T, p0, p1, outer, inner T) (T, T) {
	d1, d2 = d1[:len(d0)], d2[:len(d0)]
	for k := range d0 {
		var limb T
		inner, limb = mulAdd(d2[k], p1, d1[k], inner)
		outer, d0[k] = mulAdd(limb, p0, d0[k], outer)
	}
	return outer, inner
}

// carryLimbs moves everything up by the spare bits of a word, so that sums split
// into a limb and a carry where they split into words. The primes fit a limb.
//
//go:noinline
func carryLimbs[T backend.Word](d0, d1, d2 []T, p0, p1, outer, inner T, width int) (T, T) {
	spare := (backend.Bits[T]() - width) & 63
	d1, d2, p1 = d1[:len(d0)], d2[:len(d0)], p1<<spare
	for k := range d0 {
		var limb T
		inner, limb = mulAdd(d2[k], p1, d1[k]<<spare, inner<<spare)
		outer, limb = mulAdd(limb, p0, d0[k]<<spare, outer<<spare)
		d0[k] = limb >> spare
	}
	return outer, inner
}

// mulAdd returns the two words of x·y + a + b.
func mulAdd[T backend.Word](x, y, a, b T) (T, T) {
	hi, lo := bits.Mul(uint(x), uint(y))
	lo, over := bits.Add(lo, uint(a), 0)
	hi, _ = bits.Add(hi, 0, over)
	lo, over = bits.Add(lo, uint(b), 0)
	hi, _ = bits.Add(hi, 0, over)
	return T(hi), T(lo)
}
