package lift

import (
	"fmt"
	"math/big"
	"math/bits"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/montgomery"
)

const (
	// primeBits is the size of the primes. Each adds more than primeBits-1 bits to their product.
	primeBits = 62
	// maxResidues bounds the words that are held for all primes together.
	maxResidues = conv.MaxLen
)

// terms holds a result modulo several primes, whose product is more than twice
// the magnitude of any term.
type terms struct {
	primes   []uint64
	residues [][]uint64
	// units[i] is 1 modulo primes[i], and 0 modulo the others.
	units         []*big.Int
	product, half *big.Int

	term, sum, factor, spare big.Int
}

func convolve(f Convolution, a, b operand) (*terms, error) {
	width := a.width + b.width + bits.Len(uint(a.len)) + bits.Len(uint(b.len))
	if err := checkSize(int64(max(a.len, b.len)), width); err != nil {
		return nil, err
	}
	primes, err := montgomery.NTTPrimes[uint64](primeBits, conv.MaxLen, primesFor(width))
	if err != nil {
		return nil, err
	}
	t := newTerms(primes)
	x, y := scratch.Fresh[uint64](a.len), scratch.Fresh[uint64](b.len)
	for i, p := range primes {
		m, err := montgomery.New(p)
		if err != nil {
			return nil, err
		}
		a.reduce(x, m)
		b.reduce(y, m)
		if t.residues[i], err = f(scratch.Fresh[uint64](a.len), x, y, p); err != nil {
			return nil, err
		}
	}
	return t, nil
}

func primesFor(width int) int { return width/(primeBits-1) + 1 }

func checkSize(terms int64, width int) error {
	if terms > int64(maxResidues/primesFor(width)) {
		return fmt.Errorf("%w: %d exact terms of %d bits; use fewer values, or values closer in size", conv.ErrTooLarge, terms, width)
	}
	return nil
}

func newTerms(primes []uint64) *terms {
	t := &terms{primes: primes, residues: make([][]uint64, len(primes)), product: big.NewInt(1)}
	for _, p := range primes {
		t.product.Mul(t.product, big.NewInt(int64(p)))
	}
	t.half = new(big.Int).Rsh(t.product, 1)
	for _, p := range primes {
		prime := big.NewInt(int64(p))
		others := new(big.Int).Quo(t.product, prime)
		t.units = append(t.units, others.Mul(others, new(big.Int).ModInverse(others, prime)))
	}
	return t
}

func (t *terms) len() int { return len(t.residues[0]) }

// at returns term k, which is valid until the next call.
func (t *terms) at(k int) *big.Int {
	if x, ok := t.small(k); ok {
		return t.term.SetInt64(x)
	}
	t.sum.SetInt64(0)
	for i, unit := range t.units {
		t.sum.Add(&t.sum, t.spare.Mul(unit, t.factor.SetUint64(t.residues[i][k])))
	}
	if t.spare.QuoRem(&t.sum, t.product, &t.term); t.term.Cmp(t.half) > 0 {
		t.term.Sub(&t.term, t.product)
	}
	return &t.term
}

// small returns term k if its residues nearest to 0 agree, for it is then that residue.
func (t *terms) small(k int) (x int64, ok bool) {
	for i, p := range t.primes {
		r := int64(t.residues[i][k])
		if r > int64(p/2) {
			r -= int64(p)
		}
		if i > 0 && r != x {
			return 0, false
		}
		x = r
	}
	return x, true
}
