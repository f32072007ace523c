package wide

import "fmt"

// Forward transforms the coefficients of a polynomial A in place, in O(n log n)
// time: a[i] becomes A(g·w^rev(i)), or A(g·w^(2·rev(i)+1)) if the plan is
// negacyclic. Here rev reverses the bits of an index, and g is 1 without
// [WithCoset]. It panics unless a has n terms.
func (p *Plan[E]) Forward(a []E) { p.ForwardTo(a, a) }

// Inverse undoes [Plan.Forward], the division by n included.
func (p *Plan[E]) Inverse(a []E) { p.InverseTo(a, a) }

// ForwardTo is [Plan.Forward] from src into dst, which may overlap.
func (p *Plan[E]) ForwardTo(dst, src []E) { p.run(p.made().forward, dst, src, natural) }

// InverseTo is [Plan.Inverse] from src into dst, which may overlap.
func (p *Plan[E]) InverseTo(dst, src []E) { p.run(p.made().inverse, dst, src, reversed) }

// ForwardReversed is [Plan.Forward] from coefficients in bit-reversed order to
// values in natural order, at the same cost.
func (p *Plan[E]) ForwardReversed(a []E) { p.run(p.made().forward, a, a, reversed) }

// InverseReversed undoes [Plan.ForwardReversed].
func (p *Plan[E]) InverseReversed(a []E) { p.run(p.made().inverse, a, a, natural) }

// Extend sets dst to this plan's spectrum of the polynomial of m = len(values)
// terms that has those values on the subgroup of m points, in bit-reversed
// order. That is the spectrum of a cyclic plan without a coset, whose root is
// the power w^(n/m) of this one's, or w^(2n/m) if this one is negacyclic. The
// default roots are so related.
//
// It skips the levels that would only add zeros, so it takes O(n log m) time, and
// keeps a table of m elements for each m that it has seen. The slices may overlap.
// It panics unless dst has n terms and m is a power of two up to n.
func (p *Plan[E]) Extend(dst, values []E) {
	p.made().check(dst)
	m := len(values)
	if m < 1 || m > p.n || m&(m-1) != 0 {
		panic(fmt.Sprintf("wide: Extend was given %d values, which is not a power of two up to the plan's length of %d", m, p.n))
	}
	if m == 1 {
		constant := values[0]
		for i := range dst {
			dst[i] = constant
		}
		return
	}
	p.subgroup(m).run(elements(dst[:m]), elements(values), reversed, p.workers)
	p.forward.runPadded(elements(dst), elements(dst), natural, m, p.workers)
}

func (p *Plan[E]) check(a []E) {
	if len(a) != p.n {
		panic(fmt.Sprintf("wide: a plan of length %d was given %d values", p.n, len(a)))
	}
}

func (p *Plan[E]) run(d *dft, dst, src []E, o order) {
	p.check(dst)
	p.check(src)
	if p.n == 1 {
		dst[0] = src[0]
	} else {
		d.run(elements(dst), elements(src), o, p.workers)
	}
}
