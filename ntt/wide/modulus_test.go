package wide_test

import (
	"math/big"
	"slices"
	"testing"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/ntt/wide"
)

func minusOne(x *big.Int) *big.Int { return new(big.Int).Sub(x, big.NewInt(1)) }

// moduli has odd ones that are not prime too.
var moduli = append([]*big.Int{minusOne(twoTo(256)), minusOne(twoTo(208)), big.NewInt(9), big.NewInt(1)}, primes...)

func newModulus(t *testing.T, p *big.Int, b dispatch.Backend) *wide.Modulus[element] {
	t.Helper()
	m, err := wide.NewModulus[element](p, wide.WithBackend(b))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestArithmetic(t *testing.T) {
	n := 2063 // more than one call of a kernel, and a tail for each shorter class
	if testing.Short() {
		n = 47
	}
	testkit.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
		r, fence := testkit.Rand(6), testkit.NewFence[element](t, n)
		for _, p := range moduli {
			m, radix := newModulus(t, p, b), twoTo(256)
			overRadix := new(big.Int).ModInverse(radix, p)
			x, y, words, k := extremes(r, n, p), extremes(r, n, p), extremes(r, n, radix), toElement(minusOne(p))
			for _, c := range []struct {
				name string
				a    []element
				run  func(dst, a []element)
				want func(a, b *big.Int) *big.Int
			}{
				{"Add", x, func(dst, a []element) { m.Add(dst, a, y) }, new(big.Int).Add},
				{"Sub", x, func(dst, a []element) { m.Sub(dst, a, y) }, new(big.Int).Sub},
				{"MulMontgomery", x, func(dst, a []element) { m.MulMontgomery(dst, y, a) },
					func(a, b *big.Int) *big.Int { return a.Mul(a.Mul(a, b), overRadix) }},
				{"ScaleMontgomery", words, func(dst, a []element) { m.ScaleMontgomery(dst, a, k) },
					func(a, _ *big.Int) *big.Int { return a.Mul(a.Neg(a), overRadix) }},
				{"ToMontgomery", words, m.ToMontgomery, func(a, _ *big.Int) *big.Int { return a.Mul(a, radix) }},
				{"FromMontgomery", words, m.FromMontgomery, func(a, _ *big.Int) *big.Int { return a.Mul(a, overRadix) }},
			} {
				want := make([]element, n)
				for i := range want {
					z := c.want(toInteger(c.a[i]), toInteger(y[i]))
					want[i] = toElement(z.Mod(z, p))
				}
				got := fence.Place(c.a, true)
				c.run(got, got)
				testkit.Equal(t, got, want, "%s modulo %#x in place", c.name, p)
				for _, at := range []int{0, 2} {
					room := slices.Concat([]element{{}}, c.a, []element{{}})
					c.run(room[at:at+n], room[1:1+n])
					testkit.Equal(t, room[at:at+n], want, "%s modulo %#x, moved by %d", c.name, p, at-1)
				}
			}
			m.MulMontgomery(nil, nil, nil)
			m.ToMontgomery(nil, nil)
		}
	})
}

func TestBigIntegers(t *testing.T) {
	testkit.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
		for _, p := range moduli {
			m := newModulus(t, p, b)
			integers := append(each(extremes(testkit.Rand(7), 9, twoTo(256)), toInteger), p, big.NewInt(-1), twoTo(256), new(big.Int).Neg(twoTo(999)))
			before := each(integers, (*big.Int).String)
			forms, back := make([]element, len(integers)), make([]*big.Int, len(integers))
			m.FromBig(forms, integers)
			testkit.Equal(t, forms, each(integers, func(x *big.Int) element { return toElement(mulMod(x, twoTo(256), p)) }), "FromBig modulo %#x", p)
			testkit.Equal(t, each(integers, (*big.Int).String), before, "the input")

			reused := big.NewInt(-7)
			back[0] = reused
			m.ToBig(back, forms)
			want := each(integers, func(x *big.Int) string { return new(big.Int).Mod(x, p).String() })
			testkit.Equal(t, each(back, (*big.Int).String), want, "ToBig modulo %#x", p)
			if back[0] != reused {
				t.Error("ToBig replaced an integer that it could have set")
			}
		}
	})
}
