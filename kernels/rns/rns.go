// Package rns changes the basis of numbers in a residue number system, as
// lattice cryptography does to the coefficients of its polynomials.
//
// A basis is a list of odd moduli from 3 to 2^62, pairwise coprime. Numbers are
// held as a row for each modulus: rows[i][j] is number j modulo modulus i. Inputs
// may be any words, and outputs are residues. The rows of a call have one length,
// any length, or it panics before writing. Setting up a row takes as long as
// some tens of its numbers, and least long if they are a multiple of 32.
//
// Results are the same on every back end, and warm calls do not allocate.
// Constant time is not promised.
package rns

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/lattice"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/overlap"
)

// Errors that this package wraps; match them with errors.Is.
var (
	// ErrBasis means that a modulus is even, below 3 or too large, that two share
	// a factor, or that there are too few or too many.
	ErrBasis = errors.New("bad basis")
	// ErrMethod means that a Method is none of this package's.
	ErrMethod = errors.New("unknown method")
)

// maxModuli keeps the error of a sum of fractions far below backend.Doubt.
const maxModuli = 1024

// Option changes one setting of an Extender or a Divider.
type Option struct{ backend dispatch.Backend }

// WithBackend runs the kernels on b instead of the default back end.
func WithBackend(b dispatch.Backend) Option { return Option{b} }

// arithmetic checks each modulus, and returns its kernels.
func arithmetic(moduli []uint64, opts []Option) ([]*lattice.Ops, error) {
	if len(moduli) == 0 || len(moduli) > maxModuli {
		return nil, fmt.Errorf("%w: %d moduli; use from 1 to %d", ErrBasis, len(moduli), maxModuli)
	}
	var chosen Option
	if len(opts) > 0 {
		chosen = opts[len(opts)-1]
	}
	all := make([]*lattice.Ops, len(moduli))
	for i, m := range moduli {
		if m < 3 || m%2 == 0 || m>>backend.LatticeModulusBits != 0 {
			return nil, fmt.Errorf("%w: modulus %d; use odd ones from 3 to 2^%d", ErrBasis, m, backend.LatticeModulusBits)
		}
		all[i] = lattice.New(options.SetOf(chosen.backend), m)
	}
	return all, nil
}

func modulusOf(o *lattice.Ops) *backend.Modulus[uint64] { return &o.Residues.Modulus }

func bigWord(x uint64) *big.Int { return new(big.Int).SetUint64(x) }

// residue returns x modulo m.
func residue(x *big.Int, m uint64) uint64 { return new(big.Int).Mod(x, bigWord(m)).Uint64() }

// inverse returns 1/x modulo m, where x is a product of other moduli of m's basis.
func inverse(x *big.Int, m uint64) (uint64, error) {
	y := new(big.Int).ModInverse(x, bigWord(m))
	if y == nil {
		return 0, fmt.Errorf("%w: modulus %d shares a factor with another; use distinct primes", ErrBasis, m)
	}
	return y.Uint64(), nil
}

// sourceLength checks that there are so many rows, and returns their length.
func sourceLength(src [][]uint64, rows int) int {
	checkCount(src, rows)
	for _, row := range src {
		checkLength(row, len(src[0]))
	}
	return len(src[0])
}

func checkCount(rows [][]uint64, want int) {
	if len(rows) != want {
		panic(fmt.Sprintf("rns: %d rows for %d moduli", len(rows), want))
	}
}

func checkLength(row []uint64, n int) {
	if len(row) != n {
		panic(fmt.Sprintf("rns: rows of %d and %d values in one call", n, len(row)))
	}
}

// checkDestination checks the rows of dst that are not nil. It reports whether
// writing one in order might spoil a row of src before that is read, given that
// all rows from index early on are read first.
func checkDestination(dst [][]uint64, rows int, src [][]uint64, early int) (spoils bool) {
	checkCount(dst, rows)
	// Many short rows are sooner copied than compared with each other.
	spoils = len(src) > 8+len(src[0])/8
	for j, row := range dst {
		if row == nil {
			continue
		}
		checkLength(row, len(src[0]))
		for i := 0; i < len(src) && !spoils; i++ {
			spoils = overlap.Any(row, src[i]) && (j < i && i < early || overlap.Shifted(row, src[i]))
		}
	}
	return spoils
}
