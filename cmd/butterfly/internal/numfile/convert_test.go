package numfile

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

var testModuli = []uint64{0, 1, 2, 10, 998244353, 1<<32 - 1, 1 << 63, 1<<64 - 59, 1<<64 - 1}

// checkConversions compares all readings of one token with math/big and strconv.
func checkConversions(t *testing.T, token string) {
	t.Helper()
	f := mustRead(t, token, "")
	wantFloat, rangeErr := strconv.ParseFloat(token, 64)
	floats, err := f.Float64()
	if (err != nil) != (rangeErr != nil) || err == nil && math.Float64bits(floats[0]) != math.Float64bits(wantFloat) {
		t.Fatalf("%s as a float: %v, %v, want %v", token, floats, err, wantFloat)
	}
	if f.HasDecimals() != strings.ContainsAny(token, ".eE") {
		t.Fatalf("%s: HasDecimals is %t", token, f.HasDecimals())
	}

	exact, _ := new(big.Rat).SetString(token)
	var wantErr, wantInt64Err error
	if !exact.IsInt() {
		wantErr, wantInt64Err = ErrNotInteger, ErrNotInteger
	} else if !exact.Num().IsInt64() {
		wantInt64Err = ErrRange
	}
	if got, err := f.Int64(); !errors.Is(err, wantInt64Err) || err == nil && got[0] != exact.Num().Int64() {
		t.Fatalf("%s as int64: %v, %v", token, got, err)
	}
	if got, err := f.BigInts(); !errors.Is(err, wantErr) || err == nil && got[0].Cmp(exact.Num()) != 0 {
		t.Fatalf("%s exactly: %v, %v", token, got, err)
	}
	if digits := len(strings.TrimPrefix(exact.Num().String(), "-")); !f.HasDecimals() && int(f.Widths()[0]) < digits {
		t.Fatalf("%s has the width %d", token, f.Widths()[0])
	}
	for _, m := range testModuli {
		modulus := new(big.Int).SetUint64(m - 1)
		want := new(big.Int).Mod(exact.Num(), modulus.Add(modulus, big.NewInt(1))).Uint64()
		if got, err := Mod(f, m); !errors.Is(err, wantErr) || err == nil && got[0] != want {
			t.Fatalf("%s mod %d: %v, %v, want %d", token, m, got, err, want)
		}
	}
}

func TestConversionsAtTheEdges(t *testing.T) {
	for token := range strings.FieldsSeq(`0 2147483646 2147483647 2147483648 4294967296 0.0 0e999 0e-99999 0.5 1e18 1e19 1e20 1e27 1e28 1e-27 1e-28 1e308 1e309 5e-324 1e-400 1e40000
		9223372036854775807 9223372036854775808 9223372036854775809 18446744073709551615 18446744073709551616
		1.000000000000000000e+00 9.982443520000000000e+08 1.844674407370955162e+19 1.000000000000000001e+00
		9007199254740993 9007199254740993.0 9007199254740993.001 900719925474099.3e1 4503599627370497.5 1e23
		000000000000000000000000012 12.000000000000000000000000 10000000000000000000e-19 10000000000000000000e-20`) {
		checkConversions(t, token)
		checkConversions(t, "-"+token)
	}
}

func TestConversionsAtRandom(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	digits := func(n int) string {
		s := make([]byte, n)
		for i := range s {
			s[i] = "00001234567899"[rng.IntN(14)]
		}
		return string(s)
	}
	trials := 30000
	if testing.Short() {
		trials /= 10
	}
	for i := range trials {
		longest := []int{4, 10, 19, 60}[i%4]
		token := []string{"", "-", "+"}[rng.IntN(3)] + digits(1+rng.IntN(longest))
		if rng.IntN(2) == 0 {
			token += "." + digits(rng.IntN(longest))
		}
		if rng.IntN(2) == 0 {
			token += fmt.Sprintf("e%+d", rng.IntN(70)-35)
		}
		checkConversions(t, token)
	}
}

func TestLongNumberWithMarks(t *testing.T) {
	got, err := Mod(mustRead(t, "-1.000.000.000.000.000.000.000.007,0", "--point thousands --comma decimal"), uint32(1000))
	if err != nil || got[0] != 993 {
		t.Errorf("got %v, %v, want 993", got, err)
	}
}

func TestConversionMessages(t *testing.T) {
	if _, err := mustRead(t, "1\n9223372036854775808", "").Int64(); err == nil ||
		!strings.Contains(err.Error(), `a.txt:2: number out of range: "9223372036854775808"`) {
		t.Errorf("overflow: %v", err)
	}
	for text, want := range map[string]string{"nan": "not an integer", "-inf": "not an integer", "1.234": "--point-a thousands", "1e9999999999": "exponent"} {
		if _, err := Mod(mustRead(t, text, ""), uint32(7)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s mod 7: error %v, want %q", text, err, want)
		}
	}
}
