package lattigo_test

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/tuneinsight/lattigo/v6/ring"

	"github.com/butterfly/butterfly/contrib/lattigo"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/montgomery"
)

func rings(t *testing.T, n int) (ours, theirs *ring.Ring) {
	t.Helper()
	var moduli []uint64
	for _, bits := range []int{20, 45, 50, 51, 61, 60} {
		primes, err := montgomery.NTTPrimes[uint64](bits, uint64(2*n), 1)
		if err != nil {
			t.Fatal(err)
		}
		moduli = append(moduli, primes[0])
	}
	ours, err := lattigo.NewRing(n, moduli)
	if err != nil {
		t.Fatal(err)
	}
	if theirs, err = ring.NewRing(n, moduli); err != nil {
		t.Fatal(err)
	}
	return ours, theirs
}

func TestSpectraEqualLattigos(t *testing.T) {
	r := testkit.Rand(1)
	methods := map[string][2]func(s *ring.SubRing, src, dst []uint64){
		"NTT":      {(*ring.SubRing).NTT, (*ring.SubRing).NTT},
		"NTTLazy":  {(*ring.SubRing).NTTLazy, (*ring.SubRing).NTT},
		"INTT":     {(*ring.SubRing).INTT, (*ring.SubRing).INTT},
		"INTTLazy": {(*ring.SubRing).INTTLazy, (*ring.SubRing).INTT},
	}
	for n := 8; n <= 1<<14; n *= 2 {
		ours, theirs := rings(t, n)
		for i, s := range ours.SubRings {
			for name, method := range methods {
				src := testkit.Extremes(r, n, 2*s.Modulus) // as lazy operations leave them
				got, want := make([]uint64, n+1), make([]uint64, n+1)
				method[1](theirs.SubRings[i], src, want[:n])
				method[0](s, src, got)
				testkit.Equal(t, got, want, "%s of %d mod %d", name, n, s.Modulus)
				method[0](s, src, src)
				testkit.Equal(t, src, want[:n], "%s in place", name)
			}
		}
	}
}

// Rescaling hands the residues of one prime to the transform of another.
func TestRescalingAndAutomorphismsAgree(t *testing.T) {
	ours, theirs := rings(t, 1024)
	p := theirs.NewPoly()
	for i, s := range theirs.SubRings {
		copy(p.Coeffs[i], testkit.Residues(testkit.Rand(2), 1024, s.Modulus))
	}
	var results [2]ring.Poly
	for i, r := range []*ring.Ring{ours, theirs} {
		turned := r.NewPoly()
		r.AutomorphismNTT(p, 5, turned)
		results[i] = r.AtLevel(r.Level() - 1).NewPoly()
		r.DivRoundByLastModulusNTT(turned, results[i])
	}
	if !results[0].Equal(&results[1]) {
		t.Error("the results differ")
	}
}

func TestFirstUseFromManyGoroutines(t *testing.T) {
	ours, theirs := rings(t, 64)
	src, want := testkit.Residues[uint64](testkit.Rand(3), 64, 1000), make([]uint64, 64)
	theirs.SubRings[0].NTT(src, want)
	var group sync.WaitGroup
	for range 8 {
		group.Go(func() {
			got := make([]uint64, 64)
			if ours.SubRings[0].NTT(src, got); !slices.Equal(got, want) {
				t.Error("the spectra differ")
			}
		})
	}
	group.Wait()
}

func TestLimits(t *testing.T) {
	for n, modulus := range map[int]uint64{0: 97, 12: 97, 16: 33, 64: 97} {
		if _, err := lattigo.NewRing(n, []uint64{modulus}); err == nil {
			t.Errorf("degree %d modulo %d was accepted", n, modulus)
		}
	}
	ours, _ := rings(t, 16)
	for want, f := range map[string]func(){
		"invalid NumberTheoreticTransformer type": func() { ours.Type() },
		"NthRoot is 64":  func() { _, _ = ring.NewRingWithCustomNTT(16, []uint64{193}, lattigo.NewTransformer, 64) },
		"16 was given 8": func() { ours.SubRings[0].NTT(make([]uint64, 8), make([]uint64, 16)) },
	} {
		if got := testkit.Panic(f); !strings.Contains(got, want) {
			t.Errorf("got the panic %q, want one with %q", got, want)
		}
	}
}

func Example() {
	r, err := ring.NewRingWithCustomNTT(8, []uint64{97}, lattigo.NewTransformer, 16)
	if err != nil {
		panic(err)
	}
	p := r.NewPoly()
	p.Coeffs[0][0], p.Coeffs[0][4] = 1, 2 // 1 + 2x⁴, whose square is -3 + 4x⁴
	r.NTT(p, p)
	r.MulCoeffsBarrett(p, p, p)
	r.INTT(p, p)
	fmt.Println(p.Coeffs[0])
	// Output: [94 0 0 0 4 0 0 0]
}
