package bigfft_test

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/butterfly/butterfly/compat/bigfft"
	"github.com/butterfly/butterfly/internal/testkit"
)

func Example() {
	x := bigfft.FromDecimalString("99999999999999999999")
	fmt.Println(bigfft.Mul(x, x))
	// Output: 9999999999999999999800000000000000000001
}

func TestLongNumbers(t *testing.T) {
	r := testkit.Rand(1)
	x, y := testkit.RandomInt(r, 900), testkit.DirtyInt(700)
	testkit.EqualInt(t, bigfft.Mul(x, y), new(big.Int).Mul(x, y), "the product")
	testkit.EqualInt(t, bigfft.FromDecimalString("00"+x.String()+"\n"), x, "the number")
}

func TestTextThatIsNoNaturalNumber(t *testing.T) {
	for s, want := range map[string]int64{"": 0, "-": 0, "x": 0, " 1": 0, "-12": -12, "+12": 12, "12x3": 12, "1_0": 1, "0x1f": 0} {
		testkit.EqualInt(t, bigfft.FromDecimalString(s), big.NewInt(want), "%q", s)
	}
}
