package cpubench

import (
	"encoding/binary"
	"fmt"
	"math/big"
	"slices"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/ntt/wide"
)

type limbs = [4]uint64

func setUpWideNTT(n, threads int) prepareFunc {
	p, _ := new(big.Int).SetString(prime254, 10)
	input, a := wideGeometric(n, p), make([]limbs, n)
	var checked []limbs // comparing with this is much quicker than another check
	return func(b dispatch.Backend) (func(), error) {
		plan, err := wide.New[limbs](p, n, wide.WithBackend(b), wide.WithWorkers(threads))
		if err != nil {
			return nil, err
		}
		call := func() { plan.Forward(a) }
		copy(a, input)
		if call(); !slices.Equal(a, checked) {
			err = checkWideNTT(a, plan.Root(), p)
			checked = append(checked[:0], a...)
		}
		return call, err
	}
}

func wideGeometric(n int, p *big.Int) []limbs {
	a, x, r, quotient := make([]limbs, n), big.NewInt(1), big.NewInt(ratio), new(big.Int)
	var bytes [32]byte
	for i := range a {
		x.FillBytes(bytes[:])
		for j := range a[i] {
			a[i][j] = binary.BigEndian.Uint64(bytes[24-8*j:])
		}
		quotient.QuoRem(x.Mul(x, r), p, x)
	}
	return a
}

// checkWideNTT is [checkNTT] for [wideGeometric].
func checkWideNTT(spectrum []limbs, w, p *big.Int) error {
	n, one := len(spectrum), big.NewInt(1)
	x, y, quotient := new(big.Int), new(big.Int), new(big.Int)
	if x.Exp(w, big.NewInt(int64(n/2)), p).Add(x, one).Cmp(p) != 0 {
		return fmt.Errorf("%w: the root %d does not have order %d", ErrWrongResult, w, n)
	}
	q := big.NewInt(ratio)
	numerator := new(big.Int).Exp(q, big.NewInt(int64(n)), p)
	numerator.Sub(numerator, one)
	var bytes [32]byte
	for k := range n {
		i := reversed(k, n)
		for j, limb := range spectrum[i] {
			binary.BigEndian.PutUint64(bytes[24-8*j:], limb)
		}
		quotient.QuoRem(y.Mul(y.Sub(q, one), x.SetBytes(bytes[:])), p, y)
		if x.Cmp(p) >= 0 || y.Cmp(numerator) != 0 {
			return wrongTerm(i)
		}
		quotient.QuoRem(y.Mul(q, w), p, q)
	}
	return nil
}
