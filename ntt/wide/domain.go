package wide

import (
	"fmt"
	"math/big"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/intmath"
)

var one = big.NewInt(1)

// A domain is the points that a plan evaluates at, with the transforms to them
// and back. Plans that differ only in their goroutines share one.
type domain struct {
	backend dispatch.Backend
	// order is that of the root.
	n, order       int
	p, root, shift *big.Int

	forward, inverse *dft
	// subgroups[k] interpolates from the subgroup of 2^k points, for Extend.
	subgroups []dft
}

func newDomain(p *big.Int, n, order int, s settings) (*domain, error) {
	d := &domain{backend: s.backend, n: n, order: order, p: p, shift: one}
	if s.root == nil {
		d.root = defaultRoot(p, order)
	} else if d.root = new(big.Int).Mod(s.root, p); !hasOrder(d.root, order, p) {
		return nil, fmt.Errorf("%w: %d does not have order %d modulo %d; leave out WithRoot to get one that does", ErrRoot, s.root, order, p)
	}
	if s.shift != nil {
		if d.shift = new(big.Int).Mod(s.shift, p); d.shift.Sign() == 0 {
			return nil, fmt.Errorf("%w: %d is zero modulo %d; shift by anything else, or leave out WithCoset", ErrCoset, s.shift, p)
		}
	}
	if n == 1 { // a copy, even modulo 2
		return d, nil
	}

	f, step, first := newField(p, s.backend), d.root, d.shift
	if order > n { // the roots of x^n + 1 are a coset of those of x^n - 1
		step, first = f.times(step, step), f.times(step, first)
	}
	d.forward = &dft{field: f, n: n, root: step, shift: first}
	d.inverse = &dft{field: f, n: n, root: step, shift: first, inverse: true}
	d.subgroups = make([]dft, intmath.Log2(n)+1)
	for k := len(d.subgroups) - 1; k > 0; k-- {
		d.subgroups[k] = dft{field: f, n: 1 << k, root: step, shift: one, inverse: true}
		step = f.times(step, step)
	}
	return d, nil
}

// subgroup returns the inverse transform on the subgroup of m ≥ 2 points.
func (d *domain) subgroup(m int) *dft {
	if m == d.n && d.inverse.shift.Cmp(one) == 0 {
		return d.inverse
	}
	return &d.subgroups[intmath.Log2(m)]
}

// defaultRoot takes an order that is a power of two dividing p-1. The least
// primitive root, which package ntt starts from, would need the factors of p-1.
func defaultRoot(p *big.Int, order int) *big.Int {
	if order == 1 {
		return one
	}
	g := big.NewInt(2)
	for big.Jacobi(g, p) != -1 {
		g.Add(g, one)
	}
	return g.Exp(g, new(big.Int).Rsh(p, uint(intmath.Log2(order))), p)
}

func hasOrder(w *big.Int, order int, p *big.Int) bool {
	if order == 1 {
		return w.Cmp(one) == 0
	}
	half := new(big.Int).Exp(w, big.NewInt(int64(order/2)), p)
	return half.Add(half, one).Cmp(p) == 0
}
