package benchmarks

import (
	"math/big"
	"testing"

	"github.com/remyoudompheng/bigfft"

	"github.com/butterfly/butterfly/bigmul"
	compatible "github.com/butterfly/butterfly/compat/bigfft"
	"github.com/butterfly/butterfly/internal/pi"
	"github.com/butterfly/butterfly/internal/testkit"
)

func TestIntegerPeersAgree(t *testing.T) {
	agrees := func(t *testing.T, peer func(x, y *big.Int) *big.Int) {
		for _, n := range [][2]int{{1e3, 1e3}, {1e5, 1e5}, {1e5, 0}, {1e6, 1e3}} {
			x, y := factors(n[0], n[1])
			testkit.Equal(t, bigmul.Mul(new(big.Int), x, y).Bits(), peer(x, y).Bits(), "%s", factorsName(n[0], n[1]))
		}
	}
	t.Run("bigfft", func(t *testing.T) { agrees(t, bigfft.Mul) })
	t.Run("GMP", func(t *testing.T) {
		if gmpProduct == nil {
			t.Skip("needs the build tag native")
		}
		agrees(t, func(x, y *big.Int) *big.Int {
			run, result := gmpProduct(x, y, 1)
			run()
			return result()
		})
	})
}

func TestCompatibleBigfft(t *testing.T) {
	r := testkit.Rand(1)
	for _, n := range []int{0, 1, 2, 63, 64, 1799, 1801, 20_000} {
		x, y := testkit.StripedInt(r, n), testkit.DirtyInt(1+n/2)
		for _, pair := range [][2]*big.Int{{x, y}, {y, x}, {y, y}} {
			testkit.EqualInt(t, compatible.Mul(pair[0], pair[1]), bigfft.Mul(pair[0], pair[1]), "Mul of %d words", n)
		}
		for _, s := range []string{x.String(), "000" + x.String()} {
			testkit.EqualInt(t, compatible.FromDecimalString(s), bigfft.FromDecimalString(s), "%d digits", len(s))
		}
	}
	for _, s := range []string{"", "-", "+", "-12", "+12", "12x3", "x", "1_0", " 1", "0x1f", "1.5"} {
		testkit.EqualInt(t, compatible.FromDecimalString(s), bigfft.FromDecimalString(s), "%q", s)
	}
}

func TestGMPAgreesOnFunctions(t *testing.T) {
	if gmpLibrary == nil {
		t.Skip("needs the build tag native")
	}
	x, y := factors(2e5, 1e5)
	results := func(l *integerLibrary) []*big.Int {
		q, r := l.QuoRem(new(big.Int), x, y, new(big.Int))
		digits, _ := l.setString(new(big.Int), pi.Chudnovsky.Digits(1e6, l.Arithmetic)[2:], 10)
		return []*big.Int{q, r, l.Sqrt(new(big.Int), x), new(big.Int).SetBytes([]byte(l.Text(y, 10))), digits}
	}
	want := results(gmpLibrary)
	for i, got := range results(&bigmulLibrary) {
		testkit.EqualInt(t, got, want[i], "result %d", i)
	}
}
