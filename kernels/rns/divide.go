package rns

import (
	"fmt"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/lattice"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// Divider divides numbers by the product P of the last moduli of their basis,
// and leaves them in the rest. It is immutable and safe for concurrent use.
type Divider struct {
	divisor *source
	kept    []quotient
}

// A quotient is (x - r)/P modulo one modulus, where r is the centred remainder.
type quotient struct {
	ops       *lattice.Ops
	inverse   backend.Twiddle[uint64] // 1/P
	remainder lattice.Combination     // -r/P
}

// NewDivider returns the division by the last count moduli of a basis, or
// [ErrBasis]. At least one must go, and one remain. [WithBackend] applies.
func NewDivider(basis []uint64, count int, opts ...Option) (*Divider, error) {
	if count < 1 || count >= len(basis) {
		return nil, fmt.Errorf("%w: dividing by %d of %d moduli; drop at least one, and keep at least one", ErrBasis, count, len(basis))
	}
	kept, err := newSource(basis[:len(basis)-count], Approximate, opts)
	if err != nil {
		return nil, err
	}
	d := new(Divider)
	if d.divisor, err = newSource(basis[len(basis)-count:], Centered, opts); err != nil {
		return nil, err
	}
	for _, o := range kept.moduli {
		m := modulusOf(o)
		w, err := inverse(d.divisor.product, m.P)
		if err != nil {
			return nil, err
		}
		d.kept = append(d.kept, quotient{o, m.Twiddle(w), d.divisor.combination(o, m.P-w)})
	}
	return d, nil
}

// Round sets dst to the integers nearest to src/P, exactly. P is odd, so there are
// no ties, and it makes no difference whether src is read as signed. src has a row
// for each modulus, and dst for each that remains; those that are nil are skipped.
// Rows of dst may overlap those of src, but not each other.
func (d *Divider) Round(dst, src [][]uint64) {
	if d == nil || d.divisor == nil {
		panic("rns: a Divider must come from rns.NewDivider")
	}
	n := sourceLength(src, len(d.kept)+len(d.divisor.moduli))
	if !checkDestination(dst, len(d.kept), src, len(d.kept)) {
		d.round(dst, src, func(j, lo, hi int) []uint64 { return dst[j][lo:hi] })
		return
	}
	spare := scratch.Get[uint64](len(dst) * n)
	d.round(dst, src, func(j, lo, hi int) []uint64 { return spare.Data[j*n+lo : j*n+hi] })
	for j, row := range dst {
		workers.Copy(row, spare.Data[j*n:])
	}
	spare.Release()
}

// round writes each tile of each row of dst to where place says.
func (d *Divider) round(dst, src [][]uint64, place func(j, lo, hi int) []uint64) {
	remainder := scratch.Get[uint64](lattice.Tile)
	d.divisor.eachTile(dst, src[len(d.kept):], func(j, lo, hi int, digits []uint64) {
		q := &d.kept[j]
		q.remainder.Apply(remainder.Data[:hi-lo], digits, stride)
		q.ops.Residues.ScaleAdd(place(j, lo, hi), src[j][lo:hi], remainder.Data, q.inverse)
	})
	remainder.Release()
}
