package rns

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/lattice"
	"github.com/butterfly/butterfly/internal/scratch"
)

// stride keeps the rows of a tile from sharing sets of the cache.
const stride = lattice.Tile + 32

// A source writes numbers in a basis of moduli q[i], with product Q, as
//
//	x + offset = Σ y[i]·Q/q[i] - v·Q.
//
// The digit y[i] is a residue modulo q[i]. The last digit, v, is the floor of
// Σ y[i]/q[i], which brings the right side into [0, Q); Approximate leaves it out.
// The offset is (Q-1)/2 for the centred methods, and otherwise 0.
type source struct {
	method          Method
	moduli          []*lattice.Ops
	product, offset *big.Int
	// y[i] = x·factors[i] + addends[i].
	factors  []backend.Twiddle[uint64]
	addends  []uint64
	divisors []float64
	// weights has the factor of each digit: Q/q[i], and then -Q.
	weights   []*big.Int
	digitBits int
}

func newSource(basis []uint64, method Method, opts []Option) (*source, error) {
	moduli, err := arithmetic(basis, opts)
	if err != nil {
		return nil, err
	}
	s := &source{method: method, moduli: moduli, product: big.NewInt(1), offset: new(big.Int)}
	for _, q := range basis {
		s.product.Mul(s.product, bigWord(q))
		s.digitBits = max(s.digitBits, bits.Len64(q))
	}
	if method == Centered || method == CenteredFloat {
		s.offset.Rsh(s.product, 1)
	}
	for i, q := range basis {
		cofactor := new(big.Int).Quo(s.product, bigWord(q))
		factor, err := inverse(cofactor, q)
		if err != nil {
			return nil, err
		}
		m := modulusOf(moduli[i])
		s.weights = append(s.weights, cofactor)
		s.factors = append(s.factors, m.Twiddle(factor))
		s.addends = append(s.addends, m.Mul(residue(s.offset, q), factor))
		s.divisors = append(s.divisors, float64(q))
	}
	if method != Approximate {
		s.weights = append(s.weights, new(big.Int).Neg(s.product))
	}
	return s, nil
}

// combination returns the map from digits to scale·x, for a residue scale.
func (s *source) combination(target *lattice.Ops, scale uint64) lattice.Combination {
	m := modulusOf(target)
	factors := make([]uint64, len(s.weights))
	for i, weight := range s.weights {
		factors[i] = m.Mul(residue(weight, m.P), scale)
	}
	return target.NewCombination(m.Sub(0, m.Mul(residue(s.offset, m.P), scale)), factors, s.digitBits)
}

func (s *source) tileWords() int { return len(s.weights) * stride }

// eachTile splits each tile of src, and calls use for each row of dst that is not
// nil, while the digits are in the first-level cache.
func (s *source) eachTile(dst, src [][]uint64, use func(j, lo, hi int, digits []uint64)) {
	digits := scratch.Get[uint64](s.tileWords())
	for lo, n := 0, len(src[0]); lo < n; lo += lattice.Tile {
		hi := min(lo+lattice.Tile, n)
		s.split(digits.Data, src, lo, hi)
		for j, row := range dst {
			if row != nil {
				use(j, lo, hi, digits.Data)
			}
		}
	}
	digits.Release()
}

// split writes the digits of the numbers from lo to hi, a row for each digit.
func (s *source) split(digits []uint64, src [][]uint64, lo, hi int) {
	for i, o := range s.moduli {
		y := digits[i*stride:][:hi-lo]
		o.Residues.Scale(y, src[i][lo:hi], s.factors[i])
		if s.addends[i] != 0 {
			o.AddScalar(y, y, s.addends[i], modulusOf(o).P)
		}
	}
	if s.method == Approximate {
		return
	}
	v := digits[len(s.moduli)*stride:][:hi-lo]
	if doubt := s.moduli[0].Quotients(v, digits, stride, s.divisors); doubt && s.method != CenteredFloat {
		for j := range v {
			v[j] = s.exactQuotient(digits[j:])
		}
	}
}

// exactQuotient returns v for the digits that start a column.
//
// Where doubles cannot tell on which side of an integer Σ y[i]/q[i] lies, long
// division does. After t words of each fraction, excess is 2^(64t) times how far
// their sum lies above that integer, and what is left of them adds less than k.
// The true distance is 0 or at least 1/Q, so it is 0 if k+1 words leave it open.
func (s *source) exactQuotient(column []uint64) uint64 {
	k, sum := len(s.moduli), 0.0
	for i, q := range s.divisors {
		sum += float64(column[i*stride]) / q
	}
	nearest := math.Round(sum)
	if math.Abs(sum-nearest) >= backend.Doubt {
		return uint64(sum)
	}
	remainders := scratch.Get[uint64](k)
	defer remainders.Release()
	for i := range k {
		remainders.Data[i] = column[i*stride]
	}
	excess := -int64(nearest)
	for range k + 1 {
		var low uint64
		for i, o := range s.moduli {
			word, rest := bits.Div64(remainders.Data[i], 0, modulusOf(o).P)
			total, carry := bits.Add64(low, word, 0)
			remainders.Data[i], low, excess = rest, total, excess+int64(carry)
		}
		switch {
		case excess >= 0:
			return uint64(nearest)
		case excess < -1 || low <= -uint64(k):
			return uint64(nearest) - 1
		}
		excess = int64(low)
	}
	return uint64(nearest)
}
