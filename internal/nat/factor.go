package nat

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/product"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// A Factor is one side of products of which only a part is unknown or wanted. Where
// it pays, they are taken modulo B^size - 1, and share its spectrum. Products only
// read it.
type Factor struct {
	words []big.Word
	// size is 0 if all products are taken in full.
	size, uses int
	// bound exceeds the terms of the wrapped products.
	bound    float64
	spectrum scratch.Buffer[big.Word]
}

// primes is how many hold a product of two words.
const primes = 3

// WrapSize returns the size that suits SubProduct for a result of n words. It may
// be a little less than n.
func WrapSize(n int) int { return intmath.CeilPow2(n - n/5) }

// Prepare returns the factor for about so many uses with others of at most so many
// words. The size is a power of two. It keeps the words, and the caller releases it.
func (m Multiplier) Prepare(words []big.Word, other, size, uses int) Factor {
	long, short := max(len(words), other), min(len(words), other)
	f := Factor{words: words, size: max(size, product.MinDomain), uses: uses}
	f.bound = termBound(short, bits.UintSize) * float64(intmath.CeilDiv(long, f.size))
	switch {
	case !m.wraps(&f, other) || f.bound > m.largestTerm || f.size > m.longest:
		f.size = 0
	case uses > 1:
		f.spectrum = scratch.Get[big.Word](primes * f.size)
		if bits.UintSize == 32 {
			cyclicFor[uint32](m, &f).Forward(as[uint32](f.spectrum.Data), as[uint32](words))
		} else {
			cyclicFor[uint64](m, &f).Forward(as[uint64](f.spectrum.Data), as[uint64](words))
		}
	}
	return f
}

// Release gives back the spectrum.
func (f *Factor) Release() { f.spectrum.Release() }

// wraps reports whether a wrapped product by so many words costs less than a full one.
func (l *limits) wraps(f *Factor, other int) bool {
	long, short := max(len(f.words), other), min(len(f.words), other)
	if f.size == 0 || short == 0 || 3*short < l.transform.Lopsided {
		return false
	}
	// The costs are in words times levels. A lopsided product has shorter transforms, and two for each block.
	full := float64(long+short) * (2 + float64(short)/float64(long)) * float64(intmath.Log2(short)+3)
	gain := full / (float64(f.size) * (2 + 1/float64(f.uses)) * float64(intmath.Log2(f.size)+1))
	// Cheaper transforms overtake the quadratic methods that much sooner.
	return gain >= 1 && l.transform.Passed(int(float64(long)*gain), int(float64(short)*gain))
}

func cyclicFor[T backend.Word](m Multiplier, f *Factor) product.ExactCyclic[T] {
	return product.NewExactCyclic[T](m.Set, f.size, f.bound, product.Goroutines[T](m.Workers, f.size))
}

// carryWordCount is how far a sum of terms reaches past the last one.
const carryWordCount = 2

// wrapped sets dst to the sum of the terms of a·f modulo x^size - 1, from a first
// one, at x = B. It takes carryWordCount fewer terms than dst has words.
func (m Multiplier) wrapped(dst []big.Word, from int, a []big.Word, f *Factor) {
	if bits.UintSize == 32 {
		wrappedAs(m, as[uint32](dst), from, as[uint32](a), f)
	} else {
		wrappedAs(m, as[uint64](dst), from, as[uint64](a), f)
	}
}

func wrappedAs[T backend.Word](m Multiplier, dst []T, from int, a []T, f *Factor) {
	c, n := cyclicFor[T](m, f), len(dst)-carryWordCount
	var terms product.Residues[T]
	if f.spectrum.Data != nil {
		terms = c.Convolve(dst[:n], from, a, as[T](f.spectrum.Data))
	} else {
		terms = c.Multiply(dst[:n], from, a, as[T](f.words))
	}
	carryTerms(dst, &terms, n, bits.UintSize, product.Goroutines[T](m.Workers, n))
	terms.Release()
}

// Window sets dst to the words of a·f from a first one, and ends within the product.
// Unless it starts at 0, it may be one too small, though not below zero. If the
// product reaches past dst, it may also be one too large, modulo B^len(dst).
//
// A wrapped product serves if the size covers dst and what wraps lands below it.
func (m Multiplier) Window(dst []big.Word, from int, a []big.Word, f *Factor) {
	var buffer scratch.Buffer[big.Word]
	switch n := len(a) + len(f.words); {
	case from+len(dst) <= f.size && n-f.size <= from && m.wraps(f, len(a)):
		below := min(from, carryWordCount) // earlier terms carry less than one into dst
		buffer = scratch.Get[big.Word](below + len(dst) + carryWordCount)
		m.wrapped(buffer.Data, from-below, a, f)
		from = below
	case len(dst) == n:
		m.Multiply(dst, a, f.words)
		return
	default:
		buffer = scratch.Get[big.Word](n)
		m.Multiply(buffer.Data, a, f.words)
	}
	workers.Copy(dst, buffer.Data[from:])
	buffer.Release()
}

// SubProduct sets dst to x·B^shift - a·f, which must lie in [0, B^len(dst)/2). So
// small a number follows from its residues modulo B^size - 1, and modulo a power of
// B for any words past the size. With no shift, dst may start where x does.
func (m Multiplier) SubProduct(dst, x []big.Word, shift int, a []big.Word, f *Factor) {
	excess := max(len(dst)-f.size, 0)
	if excess > f.size || !m.wraps(f, len(a)) {
		m.subLowProduct(dst, x, shift, a, f.words)
		return
	}
	buffer := scratch.Get[big.Word](f.size + max(excess, carryWordCount))
	m.wrapped(buffer.Data[:f.size+carryWordCount], 0, a, f)
	residue, top := buffer.Data[:f.size], buffer.Data[f.size:][:excess]
	addWrapped(residue, buffer.Data[f.size:][:carryWordCount], 0)
	complement(residue)
	addWrapped(residue, x, shift)
	if excess > 0 { // add the multiple of B^size - 1 that makes the low words right
		m.subLowProduct(top, x, shift, a, f.words)
		Negate(top)
		Add(top, residue[:excess])
		SubWord(top, Sub(residue, top))
	}
	if result := buffer.Data[:f.size+excess]; result[len(result)-1] == math.MaxUint {
		workers.Clear(dst) // the modulus itself stands for zero
	} else {
		workers.Copy(dst, result)
	}
	buffer.Release()
}

// subLowProduct sets dst to x·B^shift - a·b modulo B^len(dst).
func (m Multiplier) subLowProduct(dst, x []big.Word, shift int, a, b []big.Word) {
	low := func(words []big.Word) []big.Word { return words[:min(len(words), len(dst))] }
	a, b, shift = low(a), low(b), min(shift, len(dst))
	full := scratch.Get[big.Word](len(a) + len(b))
	m.Multiply(full.Data, a, b)
	workers.Clear(dst[:shift])
	Fill(dst[shift:], x)
	Sub(dst, low(full.Data))
	full.Release()
}

// addWrapped adds x·B^shift to sum, modulo B^len(sum) - 1.
func addWrapped(sum, x []big.Word, shift int) {
	for shift %= len(sum); len(x) > 0; shift = 0 {
		n := min(len(x), len(sum)-shift)
		AddWord(sum, Add(sum[shift:], x[:n]))
		x = x[n:]
	}
}
