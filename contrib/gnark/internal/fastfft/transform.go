package fastfft

import "math/big"

// The values of a stock package's Decimation.
const dit, dif = 0, 1

// Transform runs a stock domain's FFT, or its FFTInverse, on a, whose terms are
// elements or structs of elements. It reports false, and leaves a alone, where the
// stock domain has to: when that is quicker, and for a call that is no plain
// transform of the domain as it was made.
func Transform[E comparable, S, X any, D ~uint8](f *Field[E, S], d *Domain[E, S], a []X, inverse bool, decimation D, c Config) bool {
	if uint64(len(a)) != d.Cardinality || len(a) < f.Engine.shortest || decimation > dif || !d.asMade() {
		return false
	}
	elements := view[E](a)
	wanted := variant{c, len(elements) / len(a)}
	plans := d.tables.plans.get()
	p, found := plans.find(wanted)
	if !found {
		p = plans.add(wanted, func() *plan[E] { return f.newPlan(&d.tables.made, c.coset) })
	}
	if p != nil {
		p.run(elements, inverse, decimation == dit)
	}
	return p != nil
}

func (f *Field[E, S]) newPlan(made *Domain[E, S], coset bool) *plan[E] {
	shift := big.NewInt(1)
	if coset {
		f.Value(&made.FrMultiplicativeGen, shift)
	}
	return f.Engine.newPlan(int(made.Cardinality), f.Value(&made.Generator, new(big.Int)), shift)
}
