package rns

import (
	"fmt"

	"github.com/butterfly/butterfly/internal/lattice"
	"github.com/butterfly/butterfly/internal/scratch"
)

// Method says which integer stands for given residues. Q is the product of the k
// moduli, and x is the integer in [0, Q) that has those residues.
type Method int

// The methods.
const (
	// Exact takes x.
	Exact Method = iota
	// Centered takes x or x - Q, whichever is nearer to zero.
	Centered
	// CenteredFloat is Centered with the multiple of Q left as doubles give it, so
	// it may be off by Q within k²·Q/2^50 of ±Q/2. It has the same results as
	// libraries that add (Q-1)/2, and then sum each digit over its modulus in order
	// and round down.
	CenteredFloat
	// Approximate takes x + v·Q for some v in [0, k), and is the fastest.
	Approximate
)

// Extender takes numbers from one basis to their residues modulo other moduli.
// It is immutable and safe for concurrent use.
//
// From k moduli to l, a number costs O(k·l). The exact methods spend O(k²) more
// on one within Q/2^30 of an end of their range.
type Extender struct {
	source  *source
	targets []lattice.Combination
}

// NewExtender returns the extension from a basis to any odd moduli from 3 to
// 2^62, or [ErrBasis] or [ErrMethod]. [WithBackend] applies.
func NewExtender(from, to []uint64, method Method, opts ...Option) (*Extender, error) {
	if method < Exact || method > Approximate {
		return nil, fmt.Errorf("%w: %d; use rns.Exact, Centered, CenteredFloat or Approximate", ErrMethod, method)
	}
	s, err := newSource(from, method, opts)
	if err != nil {
		return nil, err
	}
	targets, err := arithmetic(to, opts)
	if err != nil {
		return nil, err
	}
	e := &Extender{source: s}
	for _, o := range targets {
		e.targets = append(e.targets, s.combination(o, 1))
	}
	return e, nil
}

func (e *Extender) check(src [][]uint64) (n int) {
	if e == nil || e.source == nil {
		panic("rns: an Extender must come from rns.NewExtender")
	}
	return sourceLength(src, len(e.source.moduli))
}

// Extend sets dst[j] to the numbers of src modulo target j, and skips rows of dst
// that are nil. Rows of dst may overlap those of src, but not each other.
func (e *Extender) Extend(dst, src [][]uint64) {
	e.check(src)
	if checkDestination(dst, len(e.targets), src, 0) {
		all := e.Load(src)
		for j, row := range dst {
			if row != nil {
				all.Residues(row, j)
			}
		}
		all.Release()
		return
	}
	e.source.eachTile(dst, src, func(j, lo, hi int, digits []uint64) { e.targets[j].Apply(dst[j][lo:hi], digits, stride) })
}

// Numbers holds numbers that are ready to be taken modulo any target of an
// Extender, in borrowed memory of about one row more than they came in.
type Numbers struct {
	extender *Extender
	n        int
	digits   scratch.Buffer[uint64]
}

// Load does the part of [Extender.Extend] that all targets share, and keeps
// nothing of src. It suits a caller that finishes with each target, by a transform
// say, while that is in the cache.
func (e *Extender) Load(src [][]uint64) Numbers {
	n := e.check(src)
	size := e.source.tileWords()
	digits := scratch.Get[uint64]((n + lattice.Tile - 1) / lattice.Tile * size)
	for lo := 0; lo < n; lo += lattice.Tile {
		e.source.split(digits.Data[lo/lattice.Tile*size:], src, lo, min(lo+lattice.Tile, n))
	}
	return Numbers{e, n, digits}
}

// Residues sets dst to the numbers modulo the target of that index. Calls may be
// concurrent.
func (x *Numbers) Residues(dst []uint64, target int) {
	if x.extender == nil {
		panic("rns: Numbers must come from Extender.Load, and not be released")
	}
	checkLength(dst, x.n)
	combination, size := &x.extender.targets[target], x.extender.source.tileWords()
	for lo := 0; lo < x.n; lo += lattice.Tile {
		combination.Apply(dst[lo:min(lo+lattice.Tile, x.n)], x.digits.Data[lo/lattice.Tile*size:], stride)
	}
}

// Release gives the memory back for later calls, after which no copy of x may be
// used. Without it, the memory is collected like any other.
func (x *Numbers) Release() {
	x.digits.Release()
	*x = Numbers{}
}
