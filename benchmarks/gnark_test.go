package benchmarks

import (
	"fmt"
	"slices"
	"testing"

	"github.com/consensys/gnark-crypto/field/babybear"
	babybearfft "github.com/consensys/gnark-crypto/field/babybear/fft"
	"github.com/consensys/gnark-crypto/field/goldilocks"
	goldilocksfft "github.com/consensys/gnark-crypto/field/goldilocks/fft"
	"github.com/consensys/gnark-crypto/field/koalabear"
	koalabearfft "github.com/consensys/gnark-crypto/field/koalabear/fft"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/montgomery"
	"github.com/butterfly/butterfly/ntt"
)

// checkAgainstGnark transforms the limbs of gnark-crypto's elements as they
// are. They hold Montgomery forms, and a transform is linear.
func checkAgainstGnark[T montgomery.Word, E ~[1]T](t *testing.T, p T, domain func(n uint64) (root uint64, dif func([]E))) {
	testkit.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
		for n := 2; n <= 1<<16; n *= 2 {
			got, elements := testkit.Extremes(testkit.Rand(1), n, p), make([]E, n)
			for i, x := range got {
				elements[i][0] = x
			}
			root, dif := domain(uint64(n))
			dif(elements)
			want := make([]T, n)
			for i := range want {
				want[i] = elements[i][0]
			}
			must(ntt.New(p, n, ntt.WithRoot(root), ntt.WithBackend(b))).Forward(got)
			testkit.Equal(t, got, want, "length %d", n)
		}
	})
}

func TestSpectraEqualGnarkKoalaBear(t *testing.T) {
	checkAgainstGnark[uint32](t, koalaBearPrime, func(n uint64) (uint64, func([]koalabear.Element)) {
		d := koalabearfft.NewDomain(n)
		return d.Generator.Uint64(), func(a []koalabear.Element) { d.FFT(a, koalabearfft.DIF) }
	})
}

func TestSpectraEqualGnarkBabyBear(t *testing.T) {
	checkAgainstGnark[uint32](t, babyBearPrime, func(n uint64) (uint64, func([]babybear.Element)) {
		d := babybearfft.NewDomain(n)
		return d.Generator.Uint64(), func(a []babybear.Element) { d.FFT(a, babybearfft.DIF) }
	})
}

func TestSpectraEqualGnarkGoldilocks(t *testing.T) {
	checkAgainstGnark[uint64](t, goldilocksPrime, func(n uint64) (uint64, func([]goldilocks.Element)) {
		d := goldilocksfft.NewDomain(n)
		return d.Generator.Uint64(), func(a []goldilocks.Element) { d.FFT(a, goldilocksfft.DIF) }
	})
}

func checkCosets[T montgomery.Word](t *testing.T, coset func(n int) gnarkCoset[T], degrees ...int) {
	testkit.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
		for _, n := range []int{2, 32, 1 << 13} {
			for _, degree := range degrees {
				c := coset(n)
				plan, got := c.plan(n, ntt.WithColumns(degree), ntt.WithBackend(b)), testkit.Extremes(testkit.Rand(1), n*degree, c.p)
				want := slices.Clone(got)
				plan.Forward(got)
				c.forward(want, false)
				testkit.Equal(t, got, want, "%d rows of %d mod %d", n, degree, c.p)
				plan.ForwardReversed(got)
				c.forward(want, true)
				testkit.Equal(t, got, want, "%d reversed rows of %d mod %d", n, degree, c.p)
			}
		}
	})
}

func TestCosetsEqualGnark(t *testing.T) {
	checkCosets(t, koalaBearCoset, 1, 4, 6)
	checkCosets(t, babyBearCoset, 1)
	checkCosets(t, mamaBearCoset, 1)
	checkCosets(t, goldilocksCoset, 1)
}

func Example_underGnark() {
	domain := koalabearfft.NewDomain(4)
	plan := must(ntt.New[uint32](2130706433, 4, ntt.WithRoot(domain.Generator.Uint64())))

	ours, theirs := []uint32{1, 2, 3, 4}, make([]koalabear.Element, 4)
	for i, x := range ours {
		theirs[i].SetUint64(uint64(x))
	}
	plan.Forward(ours)
	domain.FFT(theirs, koalabearfft.DIF)
	fmt.Println(ours[0], uint64(ours[3]) == theirs[3].Uint64())
	// Output: 10 true
}
