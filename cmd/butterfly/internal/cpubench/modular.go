package cpubench

import (
	"fmt"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/kernels"
	"github.com/butterfly/butterfly/montgomery"
	"github.com/butterfly/butterfly/ntt"
)

func setUpButterfly(n, _ int) prepareFunc {
	x0, y0, w := randomResidues(n, 1), randomResidues(n, 2), randomResidues(n, 3)
	x, y := make([]uint32, n), make([]uint32, n)
	return func(b dispatch.Backend) (func(), error) {
		m, err := kernels.New[uint32](usualPrime, kernels.WithBackend(b))
		if err != nil {
			return nil, err
		}
		call := func() { m.ForwardButterfly(x, y, w) }
		copy(x, x0)
		copy(y, y0)
		call()
		return call, checkButterflies(x, y, x0, y0, w)
	}
}

// checkButterflies checks that x and y are x0 ± y0·w/2^32.
func checkButterflies(x, y, x0, y0, w []uint32) error {
	const p = usualPrime
	inverseR := power(1<<32, p-2, p)
	for i := range x {
		t := uint32(uint64(y0[i]) * uint64(w[i]) % p * inverseR % p)
		if x[i] != (x0[i]+t)%p || y[i] != (x0[i]+p-t)%p {
			return wrongTerm(i)
		}
	}
	return nil
}

// ratio is that of the geometric sequence which the NTTs transform, and the point
// at which products are compared. It is no root of unity of a power-of-two order.
const ratio = 314159265

func setUpNTT[T montgomery.Word](p T) func(n, threads int) prepareFunc {
	return func(n, threads int) prepareFunc {
		input, a := geometric(n, p), make([]T, n)
		var checked []T // comparing with this is much quicker than another check
		return func(b dispatch.Backend) (func(), error) {
			plan, err := ntt.New(p, n, ntt.WithBackend(b), ntt.WithWorkers(threads))
			if err != nil {
				return nil, err
			}
			call := func() { plan.Forward(a) }
			copy(a, input)
			if call(); !slices.Equal(a, checked) {
				err = checkNTT(a, uint64(plan.Root()), uint64(p))
				checked = append(checked[:0], a...)
			}
			return call, err
		}
	}
}

func geometric[T montgomery.Word](n int, p T) []T {
	a, x, r := make([]T, n), uint64(1), newReducer(uint64(p))
	factor := r.scaled(ratio)
	for i := range a {
		a[i], x = T(x), r.multiply(x, factor)
	}
	return a
}

// checkNTT checks the spectrum of [geometric], in bit-reversed order. Its value
// at w^k sums the powers of q = ratio·w^k, and so is (ratio^n - 1)/(q - 1).
func checkNTT[T montgomery.Word](spectrum []T, w, p uint64) error {
	n := len(spectrum)
	if power(w, uint64(n/2), p) != p-1 {
		return fmt.Errorf("%w: the root %d does not have order %d", ErrWrongResult, w, n)
	}
	r := newReducer(p)
	numerator, q, factor := r.multiply(power(ratio, uint64(n), p)-1, 1), uint64(ratio), r.scaled(w)
	for k := range n {
		i := reversed(k, n)
		if x := uint64(spectrum[i]); x >= p || r.multiply(x, q-1) != numerator {
			return wrongTerm(i)
		}
		q = r.multiply(q, factor)
	}
	return nil
}

func reversed(k, n int) int {
	return int(bits.Reverse32(uint32(k)) >> (32 - bits.TrailingZeros(uint(n))))
}

func setUpProduct(n, threads int) prepareFunc {
	a, b, c := randomResidues(n, 1), randomResidues(n, 2), make([]uint32, 2*n-1)
	want := evaluate(a) * evaluate(b) % usualPrime
	return func(backend dispatch.Backend) (func(), error) {
		opts := []conv.Option{conv.WithBackend(backend), conv.WithWorkers(threads)}
		var err error
		call := func() { _, err = conv.Mod(c, a, b, usualPrime, opts...) }
		clear(c)
		if call(); err != nil {
			return nil, err
		}
		return call, checkProduct(c, want)
	}
}

// checkProduct compares the value of c at one point. Any single wrong term changes
// that, and several cancel with a chance of about 2^-30.
func checkProduct(c []uint32, want uint64) error {
	if slices.Max(c) >= usualPrime || evaluate(c) != want {
		return ErrWrongResult
	}
	return nil
}

// evaluate returns the polynomial f at ratio, modulo the usual prime.
func evaluate(f []uint32) (value uint64) {
	for _, x := range slices.Backward(f) {
		value = (value*ratio + uint64(x)) % usualPrime
	}
	return value
}

func randomResidues(n int, seed uint64) []uint32 {
	source := rand.NewPCG(seed, 0)
	a := make([]uint32, n)
	for i := range a {
		a[i] = uint32(source.Uint64() % usualPrime)
	}
	return a
}

// A reducer works modulo an odd p without dividing, which takes seconds on older CPUs.
type reducer struct{ p, inverse uint64 }

func newReducer(p uint64) reducer {
	inverse := p // right in 3 bits, and each step doubles that
	for range 5 {
		inverse *= 2 - p*inverse
	}
	return reducer{p, inverse}
}

// scaled returns x·2^64 mod p, for x < p.
func (r reducer) scaled(x uint64) uint64 { return bits.Rem64(x, 0, r.p) }

// multiply returns x·y/2^64 mod p, for x < p.
func (r reducer) multiply(x, y uint64) uint64 {
	high, low := bits.Mul64(x, y)
	multiple, _ := bits.Mul64(low*r.inverse, r.p)
	difference, borrow := bits.Sub64(high, multiple, 0)
	return difference + r.p&-borrow
}

func power(x, e, p uint64) uint64 {
	z := new(big.Int).SetUint64(x)
	return z.Exp(z, new(big.Int).SetUint64(e), new(big.Int).SetUint64(p)).Uint64()
}
