package benchmarks

import (
	"fmt"
	"math/big"
	"slices"

	bls12381 "github.com/consensys/gnark-crypto/ecc/bls12-381/fr"
	bls12381fft "github.com/consensys/gnark-crypto/ecc/bls12-381/fr/fft"
	bn254 "github.com/consensys/gnark-crypto/ecc/bn254/fr"
	bn254fft "github.com/consensys/gnark-crypto/ecc/bn254/fr/fft"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/ntt/wide"
)

// A gnarkScalars is a domain of gnark-crypto in the scalar field of a curve. Its
// transforms run on one goroutine, and are those of wide.Plan's Forward and Inverse.
type gnarkScalars[E ~[4]uint64] struct {
	p, root, shift   *big.Int
	forward, inverse func(a []E)
}

func bn254Scalars(n int, coset bool) gnarkScalars[bn254.Element] {
	d, opts, shift := bn254fft.NewDomain(uint64(n)), []bn254fft.Option{bn254fft.WithNbTasks(1)}, big.NewInt(1)
	if coset {
		opts, shift = append(opts, bn254fft.OnCoset()), d.FrMultiplicativeGen.BigInt(shift)
	}
	return gnarkScalars[bn254.Element]{
		bn254.Modulus(), d.Generator.BigInt(new(big.Int)), shift,
		func(a []bn254.Element) { d.FFT(a, bn254fft.DIF, opts...) },
		func(a []bn254.Element) { d.FFTInverse(a, bn254fft.DIT, opts...) },
	}
}

func bls12381Scalars(n int, coset bool) gnarkScalars[bls12381.Element] {
	d, opts, shift := bls12381fft.NewDomain(uint64(n)), []bls12381fft.Option{bls12381fft.WithNbTasks(1)}, big.NewInt(1)
	if coset {
		opts, shift = append(opts, bls12381fft.OnCoset()), d.FrMultiplicativeGen.BigInt(shift)
	}
	return gnarkScalars[bls12381.Element]{
		bls12381.Modulus(), d.Generator.BigInt(new(big.Int)), shift,
		func(a []bls12381.Element) { d.FFT(a, bls12381fft.DIF, opts...) },
		func(a []bls12381.Element) { d.FFTInverse(a, bls12381fft.DIT, opts...) },
	}
}

// plan returns our plan for the domain, and n residues.
func (g gnarkScalars[E]) plan(n int, b dispatch.Backend) (*wide.Plan[E], []E) {
	r, a := testkit.Rand(1), make([]E, n)
	for i := range a {
		a[i] = E{r.Uint64(), r.Uint64(), r.Uint64(), r.Uint64()}
	}
	must(wide.NewModulus[E](g.p)).ToMontgomery(a, a)
	return must(wide.New[E](g.p, n, wide.WithRoot(g.root), wide.WithCoset(g.shift), wide.WithBackend(b))), a
}

// A scalarJob is the transform that a case times.
type scalarJob struct {
	n              int
	coset, inverse bool
	faster         float64
}

func scalarCase[E ~[4]uint64](curve string, domain func(n int, coset bool) gnarkScalars[E], j scalarJob) Case {
	name := fmt.Sprintf("%s, %s", curve, terms(j.n))
	if j.inverse {
		name += ", inverse"
	}
	if j.coset {
		name += ", on a coset"
	}
	return Case{name, func() []Contender {
		g := domain(j.n, j.coset)
		plan, a := g.plan(j.n, dispatch.Default())
		ours, theirs, b := plan.Forward, g.forward, slices.Clone(a)
		if j.inverse {
			ours, theirs = plan.Inverse, g.inverse
		}
		return []Contender{
			{Name: "ntt/wide", Run: func() { ours(a) }},
			{Name: "gnark-crypto", Peer: true, Faster: j.faster, Run: func() { theirs(b) }},
		}
	}}
}

func scalarCases() (cases []Case) {
	faster := map[string]float64{"avx512ifma": 3.5, "avx512": 1.3, "avx2": 1.3}[dispatch.Name()]
	for _, n := range []int{1 << 12, 1 << 16, 1 << 20} {
		j := scalarJob{n: n, faster: faster}
		cases = append(cases, scalarCase("BN254", bn254Scalars, j), scalarCase("BLS12-381", bls12381Scalars, j))
	}
	for _, j := range []scalarJob{{n: 1 << 4}, {n: 1 << 6}, {n: 1 << 8}, {n: 1 << 16, inverse: true}, {n: 1 << 16, coset: true}, {n: 1 << 16, coset: true, inverse: true}} {
		cases = append(cases, scalarCase("BN254", bn254Scalars, j))
	}
	return cases
}

func init() {
	register(Suite{
		Order: 26, Name: "wide", Title: "The 256-bit fields of proof systems", Cases: scalarCases(),
		Method: "Transforms in place in the scalar field of each curve, forward to bit-reversed order or inverse from it. " +
			"gnark-crypto multiplies with IFMA where the CPU has it, and otherwise with scalar assembly.",
	})
}
