// This file is butterfly's, and fastlattigo put it here. It compares each stand-in
// with Lattigo's own function, whether or not the back end would swap it.

package ring

import (
	"fmt"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"os"
	"slices"
	"testing"
	"time"

	"github.com/butterfly/butterfly/dispatch"
)

// butterflyRing returns a ring with every swap on, and a prime for each size. A
// negative size asks for the prime below that power of two.
func butterflyRing(t testing.TB, n int, kind Type, sizes ...int) *Ring {
	if want := os.Getenv("BUTTERFLY_TEST_EXPECT"); want != "" && want != dispatch.Name() {
		t.Fatalf("the back end is %s, not %s", dispatch.Name(), want)
	}
	defer func(old func(string, uint64) swaps) { winningSwaps = old }(winningSwaps)
	winningSwaps = func(string, uint64) swaps { return ^swaps(0) }
	var moduli []uint64
	for _, size := range sizes {
		q, step := uint64(1)<<max(size, -size)+1, uint64(4*n*size/max(size, -size))
		for q += step; !IsPrime(q) || slices.Contains(moduli, q); {
			q += step
		}
		moduli = append(moduli, q)
	}
	r, err := NewRingFromType(n, moduli, kind)
	if err != nil {
		t.Fatal(err)
	}
	for _, s := range r.SubRings {
		if s.fast.lazy == nil || (s.fast.plan != nil) != (kind == Standard) {
			t.Fatalf("modulus %d is not swapped as it should be", s.Modulus)
		}
	}
	return r
}

// wordsUpTo returns values from 0 to most, many of them at the ends of that range,
// or next to multiples of q/2.
func wordsUpTo(r *rand.Rand, n int, most, q uint64) []uint64 {
	edges := []uint64{0, 1, q/2 - 1, q / 2, q/2 + 1, q - 1, q, q + 1, 2*q - 1, 2 * q, most - 1, most, most}
	words := make([]uint64, n)
	for i := range words {
		if k := r.IntN(2 * len(edges)); k < len(edges) {
			words[i] = min(edges[k], most)
		} else {
			words[i] = r.Uint64N(most)
		}
	}
	return words
}

// agree compares words exactly, or if q is not 0, wants the residues of want.
func agree(t *testing.T, got, want []uint64, q uint64, what string) {
	t.Helper()
	for i, x := range want {
		if q != 0 {
			x %= q
		}
		if got[i] != x {
			t.Fatalf("%s: term %d is %d, want %d", what, i, got[i], x)
		}
	}
}

type (
	unaryOp  = func(s *SubRing, a, dst []uint64)
	binaryOp = func(s *SubRing, a, b, dst []uint64)
	scalarOp = func(s *SubRing, a []uint64, k uint64, dst []uint64)
	anyOp    = func(s *SubRing, a, b []uint64, k uint64, dst []uint64)
)

// A standIn is a function and Lattigo's own.
type standIn struct {
	name        string
	ours, stock anyOp
	// times is the most multiples of q that a may have, or 0 for any word. wide says
	// that b may be any word too, and not only a residue.
	times uint64
	wide  bool
	// lazy says that only the residue of Lattigo's result is specified.
	lazy bool
}

func ofUnary(name string, ours, stock unaryOp) standIn {
	widen := func(f unaryOp) anyOp { return func(s *SubRing, a, _ []uint64, _ uint64, dst []uint64) { f(s, a, dst) } }
	return standIn{name: name, ours: widen(ours), stock: widen(stock)}
}

func ofBinary(name string, ours, stock binaryOp, wide bool) standIn {
	widen := func(f binaryOp) anyOp {
		return func(s *SubRing, a, b []uint64, _ uint64, dst []uint64) { f(s, a, b, dst) }
	}
	return standIn{name: name, ours: widen(ours), stock: widen(stock), wide: wide}
}

func ofScalar(name string, ours, stock scalarOp) standIn {
	widen := func(f scalarOp) anyOp {
		return func(s *SubRing, a, _ []uint64, k uint64, dst []uint64) { f(s, a, k, dst) }
	}
	return standIn{name: name, ours: widen(ours), stock: widen(stock)}
}

func (f standIn) within(times uint64, lazy bool) standIn {
	f.times, f.lazy = times, lazy
	return f
}

var standIns = []standIn{
	ofUnary("NTT", (*SubRing).NTT, (*SubRing).stockNTT).within(6, false),
	ofUnary("NTTLazy", (*SubRing).NTTLazy, (*SubRing).stockNTTLazy).within(6, true),
	ofUnary("INTT", (*SubRing).INTT, (*SubRing).stockINTT).within(2, false),
	ofUnary("INTTLazy", (*SubRing).INTTLazy, (*SubRing).stockINTTLazy).within(2, false),
	ofUnary("Reduce", (*SubRing).Reduce, (*SubRing).stockReduce),
	ofUnary("MForm", (*SubRing).MForm, (*SubRing).stockMForm),
	ofUnary("IMForm", (*SubRing).IMForm, (*SubRing).stockIMForm),
	ofBinary("Add", (*SubRing).Add, (*SubRing).stockAdd, true),
	ofBinary("AddLazy", (*SubRing).AddLazy, (*SubRing).stockAddLazy, true),
	ofBinary("Sub", (*SubRing).Sub, (*SubRing).stockSub, true),
	ofBinary("Mul", (*SubRing).MulCoeffsMontgomery, (*SubRing).stockMulCoeffsMontgomery, false),
	ofBinary("MulThenAdd", (*SubRing).MulCoeffsMontgomeryThenAdd, (*SubRing).stockMulCoeffsMontgomeryThenAdd, false),
	ofBinary("MulThenSub", (*SubRing).MulCoeffsMontgomeryThenSub, (*SubRing).stockMulCoeffsMontgomeryThenSub, false),
	ofBinary("MulThenAddLazy", (*SubRing).MulCoeffsMontgomeryThenAddLazy, (*SubRing).stockMulCoeffsMontgomeryThenAddLazy, false),
	ofBinary("MulLazyThenAddLazy", (*SubRing).MulCoeffsMontgomeryLazyThenAddLazy, (*SubRing).stockMulCoeffsMontgomeryLazyThenAddLazy, false).within(0, true),
	ofScalar("AddScalar", (*SubRing).AddScalar, (*SubRing).stockAddScalar),
	ofScalar("AddScalarLazy", (*SubRing).AddScalarLazy, (*SubRing).stockAddScalarLazy),
	ofScalar("SubScalar", (*SubRing).SubScalar, (*SubRing).stockSubScalar),
	ofScalar("MulScalar", (*SubRing).MulScalarMontgomery, (*SubRing).stockMulScalarMontgomery),
	ofScalar("MulScalarThenAdd", (*SubRing).MulScalarMontgomeryThenAdd, (*SubRing).stockMulScalarMontgomeryThenAdd),
	{name: "SubThenMulScalar", ours: (*SubRing).SubThenMulScalarMontgomeryTwoModulus, stock: (*SubRing).stockSubThenMulScalarMontgomeryTwoModulus, wide: true},
}

func TestButterflyPointwise(t *testing.T) {
	const n = 1024
	r := rand.New(rand.NewPCG(1, 2))
	for _, s := range butterflyRing(t, n, Standard, 16, -30, 32, 45, -50, 50, 55, -61).SubRings {
		q := s.Modulus
		for _, f := range standIns {
			for round, most := range []uint64{q - 1, 2*q - 1, 6*q - 1, 1<<52 - 1, ^uint64(0)} {
				if f.times > 0 {
					most = min(most, f.times*q-1, 1<<63) // Lattigo overflows past that
				}
				a, b, got := wordsUpTo(r, n, most, q), wordsUpTo(r, n, q, q), wordsUpTo(r, n, min(most, -(2*q)), q)
				if f.wide {
					b = wordsUpTo(r, n, most, q)
				}
				k, want := []uint64{r.Uint64N(q), 0, 1, q, q - 1}[round], slices.Clone(got)
				f.ours(s, a, b, k, got)
				f.stock(s, a, b, k, want)
				for i := range got {
					if f.lazy && got[i] <= want[i] { // no larger, so it overflows no sooner
						got[i], want[i] = got[i]%q, want[i]%q
					}
				}
				agree(t, got, want, 0, fmt.Sprintf("%s modulo %d, up to %d", f.name, q, most))
			}
		}
	}
}

// edgePoly returns a polynomial whose first terms are next to 0 and to half the
// product of the moduli from first to the level, where rounding turns. The others
// are below twice each modulus if lazy, and otherwise at most each modulus.
func edgePoly(r *rand.Rand, ring *Ring, first int, lazy bool) Poly {
	p, product := ring.NewPoly(), big.NewInt(1)
	rings := ring.SubRings[:ring.Level()+1]
	for _, s := range rings[first:] {
		product.Mul(product, new(big.Int).SetUint64(s.Modulus))
	}
	for j, s := range rings {
		most := s.Modulus
		if lazy {
			most = 2*s.Modulus - 1
		}
		p.Coeffs[j] = wordsUpTo(r, ring.N(), most, s.Modulus)
		for i := range int64(32) {
			x := new(big.Int).Mul(new(big.Int).Rsh(product, 1), big.NewInt(i%2))
			p.Coeffs[j][i] = x.Add(x, big.NewInt(i/2-8)).Mod(x, new(big.Int).SetUint64(s.Modulus)).Uint64()
		}
	}
	return p
}

// agreeModulo wants the residues of want, except in the rows from skip to end.
func agreeModulo(t *testing.T, ring *Ring, got, want Poly, skip, end int, what string) {
	t.Helper()
	for j, s := range ring.SubRings[:ring.Level()+1] {
		if j < skip || j >= end {
			agree(t, got.Coeffs[j], want.Coeffs[j], s.Modulus, fmt.Sprintf("%s, row %d of %d", what, j, ring.Level()+1))
		}
	}
}

func TestButterflyBases(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, kind := range []Type{Standard, ConjugateInvariant} {
		// Lattigo allows 60 bits in Q and 61 in P.
		fullQ, fullP := butterflyRing(t, shortestRing, kind, 16, -30, 32, 45, -50, 50, 55, 60), butterflyRing(t, shortestRing, kind, -44, 49, -61)
		be, d := NewBasisExtender(fullQ, fullP), NewDecomposer(fullQ, fullP)
		for levelQ := range fullQ.SubRings {
			for levelP := range fullP.SubRings {
				q, p := fullQ.AtLevel(levelQ), fullP.AtLevel(levelP)
				inQ, inP := edgePoly(r, q, 0, true), edgePoly(r, p, 0, true)
				gotQ, gotP, wantQ, wantP := q.NewPoly(), p.NewPoly(), q.NewPoly(), p.NewPoly()

				be.ModUpQtoP(levelQ, levelP, inQ, gotP)
				be.stockModUpQtoP(levelQ, levelP, inQ, wantP)
				agreeModulo(t, p, gotP, wantP, 0, 0, "ModUpQtoP")
				be.ModUpPtoQ(levelP, levelQ, inP, gotQ)
				be.stockModUpPtoQ(levelP, levelQ, inP, wantQ)
				agreeModulo(t, q, gotQ, wantQ, 0, 0, "ModUpPtoQ")
				p.NTT(inP, inP)
				be.ModDownQPtoQNTT(levelQ, levelP, inQ, inP, gotQ)
				be.stockModDownQPtoQNTT(levelQ, levelP, inQ, inP, wantQ)
				agreeModulo(t, q, gotQ, wantQ, 0, 0, "ModDownQPtoQNTT")

				for width, digit := levelP+1, 0; digit*width <= levelQ; digit++ {
					first, end := digit*width, min((digit+1)*width, levelQ+1)
					src := edgePoly(r, q.AtLevel(end-1), first, end > first+1)
					d.DecomposeAndSplit(levelQ, levelP, width, digit, src, gotQ, gotP)
					d.stockDecomposeAndSplit(levelQ, levelP, width, digit, src, wantQ, wantP)
					if end == first+1 {
						end = first
					}
					agreeModulo(t, q, gotQ, wantQ, first, end, "DecomposeAndSplit")
					agreeModulo(t, p, gotP, wantP, 0, 0, "DecomposeAndSplit")
				}
			}
		}
	}
}

func TestButterflyAutomorphisms(t *testing.T) {
	r, ring := rand.New(rand.NewPCG(1, 2)), butterflyRing(t, shortestPointwise, Standard, 30, 60)
	src, got, want := edgePoly(r, ring, 0, true), ring.NewPoly(), ring.NewPoly()
	for _, element := range []uint64{1, 5, ring.NthRoot() - 1} {
		index, _ := AutomorphismNTTIndex(ring.N(), ring.NthRoot(), element)
		ring.AutomorphismNTTWithIndex(src, index, got)
		ring.stockAutomorphismNTTWithIndex(src, index, want)
		agree(t, slices.Concat(got.Coeffs...), slices.Concat(want.Coeffs...), 0, "moving")
		ring.AutomorphismNTTWithIndexThenAddLazy(src, index, got)
		ring.stockAutomorphismNTTWithIndexThenAddLazy(src, index, want)
		agree(t, slices.Concat(got.Coeffs...), slices.Concat(want.Coeffs...), 0, "adding")
	}
}

// BenchmarkButterfly reports how many times as fast each stand-in is, which is what
// winningSwaps rests on.
func BenchmarkButterfly(b *testing.B) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, n := range []int{shortestPointwise, 1 << 14} {
		ring, digitRing := butterflyRing(b, n, Standard, -30, 45, 60), butterflyRing(b, n, Standard, 44, 46)
		race := func(name string, ours, stock func()) {
			b.Run(fmt.Sprint(n, "/", name), func(b *testing.B) {
				best := [2]time.Duration{time.Hour, time.Hour}
				for b.Loop() {
					for i, run := range []func(){ours, stock} {
						start := time.Now()
						for range 1 << 14 / n {
							run()
						}
						best[i] = min(best[i], time.Since(start))
					}
				}
				b.ReportMetric(float64(best[1])/float64(best[0]), "speedup")
			})
		}
		random := func(ring *Ring) Poly {
			p := ring.NewPoly()
			for j, row := range p.Coeffs {
				for i := range row {
					row[i] = r.Uint64N(ring.SubRings[j].Modulus)
				}
			}
			return p
		}
		x, y, z, digit := random(ring), random(ring), random(ring), random(digitRing)
		be := NewBasisExtender(ring, digitRing)
		race("all/ModUp", func() { be.ModUpPtoQ(1, 2, digit, z) }, func() { be.stockModUpPtoQ(1, 2, digit, z) })
		wideFrom, wideTo := butterflyRing(b, n, Standard, -61, -61, -61), butterflyRing(b, n, Standard, 55, 55, 60, 60)
		wide, from, to := NewBasisExtender(wideTo, wideFrom), random(wideFrom), wideTo.NewPoly()
		race("all/WideModUp", func() { wide.ModUpPtoQ(2, 3, from, to) }, func() { wide.stockModUpPtoQ(2, 3, from, to) })
		index, _ := AutomorphismNTTIndex(n, ring.NthRoot(), 5)
		race("all/Automorphism", func() { ring.AutomorphismNTTWithIndex(x, index, z) }, func() { ring.stockAutomorphismNTTWithIndex(x, index, z) })
		race("all/AutomorphismThenAdd", func() { ring.AutomorphismNTTWithIndexThenAddLazy(x, index, z) },
			func() { ring.stockAutomorphismNTTWithIndexThenAddLazy(x, index, z) })
		for j, s := range ring.SubRings {
			for _, f := range standIns {
				on := func(op anyOp) func() { return func() { op(s, x.Coeffs[j], y.Coeffs[j], 12345, z.Coeffs[j]) } }
				race(fmt.Sprint(bits.Len64(s.Modulus), "/", f.name), on(f.ours), on(f.stock))
			}
		}
	}
}
