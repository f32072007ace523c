package multiplicative

import (
	"math/bits"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/conv/internal/check"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/product"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/montgomery"
)

// ModN returns the terms c[k] = Σ a[i]·b[j] over i·j ≡ k (mod n), modulo m, where
// n is the length, up to [conv.MaxLen]/2. Index 0 takes part like any other.
//
// Time is O(n log n) if n is a prime or a power of one. Each further prime that
// divides n may double that, though it seldom does: the work is cyclic
// convolutions of n²/φ(n) terms in all, with an axis for each prime, and
// [conv.CyclicND] says which axes cost extra.
//
// [conv.WithBackend] and [conv.WithWorkers] apply.
func ModN[T montgomery.Word](dst, a, b []T, m T, opts ...conv.Option) ([]T, error) {
	if err := check.Inputs(a, b, m, conv.MaxLen/2); err != nil {
		return nil, err
	}
	n := len(a)
	prime := montgomery.IsPrime(uint32(n))
	s := options.Resolve(opts)
	r := product.For(s.Backend, m)
	// Each method reads all of its inputs before it writes, so dst may overlap them.
	switch dst = overlap.Resize(dst, n); {
	case n <= directPrime, n <= directOthers && !prime:
		modNDirectly(dst, a, b, &r.Modulus)
	case n&(n-1) == 0:
		modPowerOfTwo(dst, a, b, r, newOrbit(s, n, 5), s.Workers)
	case prime:
		root, _ := montgomery.PrimitiveRoot(uint32(n)) // a prime has one
		modPrime(dst, a, b, r, newOrbit(s, n, root), s.Workers)
	default:
		modComposite(dst, a, b, r, s)
	}
	return dst, nil
}

// The double loop is fastest up to these lengths. A prime takes one product in
// all, and other lengths take several for each divisor.
const directPrime, directOthers = 19, 64

func modNDirectly[T backend.Word](dst, a, b []T, m *backend.Modulus[T]) {
	var c [directOthers]T
	for i, x := range a {
		weight, k := m.Factor(x), 0
		for _, y := range b {
			c[k] = m.Add(c[k], weight.Times(y, m.P))
			if k += i; k >= len(a) {
				k -= len(a)
			}
		}
	}
	copy(dst, c[:])
}

// modPrime orders the nonzero indices as powers of a primitive root, where they
// multiply by a cyclic convolution. The second half of those is minus the first.
func modPrime[T backend.Word](dst, a, b []T, r *product.Ring[T], o orbit, limit int) {
	order, m := len(a)-1, &r.Modulus
	inputs, output := scratch.Get[T](2*order), scratch.Get[T](order)
	x, y, c := inputs.Data[:order], inputs.Data[order:], output.Data
	move(o, gather, a, 1, x[:order/2], x[order/2:])
	if overlap.Same(a, b) {
		y = x
	} else {
		move(o, gather, b, 1, y[:order/2], y[order/2:])
	}
	zero := m.Add(m.Mul(a[0], total(b, m.P)), m.Mul(b[0], total(a[1:], m.P)))
	r.Wrapped(c, x, y, product.Cyclic, limit)
	move(o, scatter, dst, 1, c[:order/2], c[order/2:])
	dst[0] = zero
	inputs.Release()
	output.Release()
}

// total returns the sum of any words, modulo p.
func total[T backend.Word](a []T, p T) T {
	var hi, lo, carry uint64
	for _, x := range a {
		lo, carry = bits.Add64(lo, uint64(x), 0)
		hi += carry
	}
	return T(bits.Rem64(hi, lo, uint64(p)))
}
