package match

import (
	"github.com/butterfly/butterfly/internal/product"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// primes have a product above 2^89, and each exceeds every rank and count.
var primes = [...]uint32{998244353, 897581057, 880803841}

// keptSpectra is how many spectra of the pattern serve block after block. The
// limit keeps memory O(m) for any alphabet.
const keptSpectra = 3 * len(primes)

// A correlator sums correlations of a block of text with the pattern, modulo a
// prime. It multiplies cyclically by the reversed pattern: the terms from m-1 do
// not wrap, and are those of the block's offsets.
type correlator struct {
	// A block has up to size symbols and step offsets.
	size, step int
	ring       *product.Ring[uint32]
	domain     product.Domain[uint32]
	sum        product.Sum[uint32]
	spectra    [keptSpectra]product.Spectrum[uint32]
	kept       [keptSpectra]bool
}

// usePrime picks the modulus of the next sum.
func (s *searcher[S]) usePrime(i int) {
	if s.ring == nil || s.ring.Modulus.P != primes[i] {
		s.ring = product.For(s.set, primes[i])
		s.domain = s.ring.Domain(s.size, 3*len(s.symbols), s.workers)
	}
}

// add adds a correlation to the sum. The key names the values of the pattern,
// which fill writes at their places in a slice of zeros if they are needed.
func (c *correlator) add(text []uint32, key int, fill func(pattern []uint32)) {
	var pattern product.Spectrum[uint32]
	if key < keptSpectra && c.kept[key] {
		pattern = c.spectra[key]
	} else {
		values := scratch.Get[uint32](c.size - c.step + 1)
		workers.Clear(values.Data)
		fill(values.Data)
		pattern = c.domain.Forward(values.Data)
		values.Release()
	}
	spectrum := c.domain.Forward(text)
	c.domain.AddProduct(&c.sum, spectrum, pattern)
	spectrum.Release()
	if key < keptSpectra {
		c.spectra[key], c.kept[key] = pattern, true
	} else {
		pattern.Release()
	}
}

// addPartners adds the correlation with the pattern that is 1 where a symbol of
// this rank matches it, wildcards of the pattern aside.
func (s *searcher[S]) addPartners(text []uint32, rank uint32) {
	s.add(text, int(rank), func(pattern []uint32) {
		for _, place := range s.index.partners(rank) {
			pattern[place] = 1
		}
	})
}

// finish sets dst to the sum at the first offsets of the block, and empties it.
func (c *correlator) finish(dst []uint32) { c.domain.Inverse(dst, c.size-c.step, &c.sum) }

func (c *correlator) release() {
	for _, spectrum := range c.spectra {
		spectrum.Release()
	}
}
