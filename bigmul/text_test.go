package bigmul

import (
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/butterfly/butterfly/internal/testkit"
)

func checkBothWays(t *testing.T, e engine, x *big.Int, base int) {
	t.Helper()
	text := x.Text(base)
	testkit.Equal(t, []byte(e.text(x, base)), []byte(text), "%d words in base %d", len(x.Bits()), base)
	got, ok := e.setString(testkit.DirtyInt(len(x.Bits())+3), text, base)
	if !ok {
		t.Fatalf("%d digits in base %d are refused", len(text), base)
	}
	testkit.EqualInt(t, got, x, "%d digits in base %d", len(text), base)
}

// inRuns returns about n digits in runs of the least, the greatest and any.
func inRuns(r *rand.Rand, n, base int) *big.Int {
	text := []byte{'1'}
	for len(text) < n {
		kind := r.IntN(3)
		for range 1 + r.IntN(n/2) {
			text = append(text, digitChars[[]int{0, base - 1, r.IntN(base)}[kind]])
		}
	}
	x, _ := new(big.Int).SetString(string(text), base)
	return x
}

func TestTextAndSetString(t *testing.T) {
	eachEngine(t, func(t *testing.T, e engine, r *rand.Rand) {
		for round := range testkit.Rounds(2 * big.MaxBase) {
			base := 10
			if round%2 == 1 {
				base = 2 + round/2%(big.MaxBase-1)
			}
			checkBothWays(t, e, signed(r, number(r, length(r, 10))), base)
			checkBothWays(t, e, inRuns(r, 9*length(r, 10), base), base)
		}
	})
}

func TestPowersOfTheBaseAroundEachLevel(t *testing.T) {
	for _, base := range []int{10, 3, 48, 62}[:testkit.Rounds(4)] {
		r := eager.newRadix(base, 3000)
		for _, l := range r.levels {
			for digits := l.digits - 3; digits <= l.digits+1; digits++ {
				for c := range 3 {
					checkBothWays(t, eager, plus(powerOf(base, digits), c-1), base)
				}
			}
		}
		r.release()
	}
}

func TestTextOfZeroNilAndBadBases(t *testing.T) {
	if zero, none := Text(new(big.Int), 10), Text(nil, 10); zero != "0" || none != "<nil>" {
		t.Errorf("got %q and %q", zero, none)
	}
	x, s := testkit.LargestInt(nil, standard.from.text), strings.Repeat("0", shortText)
	for _, base := range []int{-1, 0, 1, 63} {
		samePanic(t, func() { Text(x, base) }, func() { x.Text(base) })
		if base != 0 {
			samePanic(t, func() { SetString(new(big.Int), s, base) }, func() { new(big.Int).SetString(s, base) })
		}
	}
}

func checkSyntax(t *testing.T, s string, base int) {
	t.Helper()
	want, wantOK := new(big.Int).SetString(s, base)
	z := big.NewInt(-7)
	switch got, ok := eager.setString(z, s, base); {
	case ok != wantOK, ok && got != z, !ok && got != nil:
		t.Fatalf("%q in base %d gives %v, %v; want %v, %v", s, base, got, ok, want, wantOK)
	case ok:
		testkit.EqualInt(t, got, want, "%q in base %d", s, base)
	}
}

func TestSyntaxOfEveryShortText(t *testing.T) {
	const alphabet = "+-_0179oOxbZ."
	var extend func(s string, more int)
	extend = func(s string, more int) {
		for _, base := range []int{0, 10, 36, 37} {
			checkSyntax(t, s, base)
		}
		for i := 0; i < len(alphabet) && more > 0; i++ {
			extend(s+alphabet[i:i+1], more-1)
		}
	}
	extend("", 3+testkit.Rounds(8)/8)
	for c := range 256 {
		for _, base := range []int{0, 8, 10, 32, 36, 37, 62} {
			checkSyntax(t, "1234567"+string([]byte{byte(c)})+"1234567", base)
		}
	}
}

func FuzzSetString(f *testing.F) {
	for _, s := range []string{"-0", "+0o_17", "0_0", "0X_fF", "0b1_0", "1__0", "1_", "zZ", "09", " 1", "١"} {
		f.Add(s, "", uint8(0), uint8(0))
		f.Add(s, "1_234_567", uint8(200), uint8(0))
		f.Add(s, "0000000009", uint8(255), uint8(62))
	}
	f.Fuzz(func(t *testing.T, head, tail string, times, base uint8) {
		if base %= big.MaxBase + 1; base != 1 {
			checkSyntax(t, head+strings.Repeat(tail, int(times)), int(base))
		}
	})
}
