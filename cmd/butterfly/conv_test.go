package main

import (
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/butterfly/butterfly/internal/testkit"
)

func (o outcome) wantValues(t *testing.T, values string) {
	t.Helper()
	var want strings.Builder
	for value := range strings.FieldsSeq(values) {
		want.WriteString(value + "\n")
	}
	if o != (outcome{stdout: want.String()}) {
		t.Errorf("got %+v, want the values %s", o, values)
	}
}

func TestSampleFiles(t *testing.T) {
	cmd := process(t, "command", "conv", "--mod", "998244353", "../../testdata/a.txt", "../../testdata/b.txt")
	finish(t, cmd).wantValues(t, "5 16 34 60 70 70 59 36")
}

func TestConv(t *testing.T) {
	skipIfShort(t)
	for _, c := range []struct{ line, a, b, want string }{
		{"a b", "3 2 1", "4 3", "12 17 10 3"},
		{"- b", "3 2 1", "4 3", "12 17 10 3"},
		{"b -", "3 2 1", "4 3", "12 17 10 3"},
		{"a --mod 7 b", "3 2 1", "4 3", "5 3 3 3"},
		{"a b -mod=7", "3 2 1", "4 3", "5 3 3 3"},
		{"--mod 010 -- a b", "3 2 1", "4 3", "2 7 0 3"},
		{"a b --mod 1", "3 2 1", "4 3", "0 0 0 0"},
		{"a b --mod 7", "-1 100000000000000000000000000001", "1.0e+00", "6 6"},
		{"a b --mod 4294967295", "-1", "-1 1", "1 4294967294"},
		{"a b --mod 4294967296", "-1", "-1 1", "1 4294967295"},
		{"a b --mod 18446744073709551615", "-1", "-1 1", "1 18446744073709551614"},
		{"a b", "314159265", "314159265", "98696043785340225"},
		{"a b", "-2", "4611686018427387904", "-9223372036854775808"},
		{"a b --mod 1e9+7", "-1", "1", "1000000006"},
		{"a b --mod 2^64", "-1 36893488147419103235", "1 2", "18446744073709551615 1 6"},
		{"a b", "9000000000000000000 9000000000000000000", "1 1", "9000000000000000000 18000000000000000000 9000000000000000000"},
		{"a b", "9223372036854775808", "-1 0", "-9223372036854775808 0"},
		{"a b --kind dirichlet --pad 2", "100000000000000000000", "3 -4", "300000000000000000000 -400000000000000000000"},
		{"a b --kind correlate --mode valid", "1 2 100000000000000000000", "3 1", "5 100000000000000000006"},
		{"a b", "100000000000000000000", "[]", ""},
		{"a b", "3 2 1", "0.5", "1.5 1 0.5"},
		{"a b", "1 nan 1 1", "1 1", "1 NaN NaN 2 1"},
		{"a b --float", "100000000000000000000", "100", "1e+22"},
		{"a b --direct --mode valid", "1e40" + strings.Repeat(" 0", 2000) + " 1", strings.Repeat("1 ", 2001), "1e+40 1"},
		{"a b --mode same", "3 2 1", "4 3", "12 17 10"},
		{"a b --mode valid", "3 2 1", "4 3", "17 10"},
		{"a b --mode valid --kind correlate --mod 100", "3 2 1", "4 3", "18 11"},
		{"a b --terms 1,2", "3 2 1", "4 3", "17 10"},
		{"a b --terms 4,0", "3 2 1", "4 3", ""},
		{"a b --terms 2^1,2 --mod 7 --kind correlate", "3 2 1", "4 3", "4 4"},
		{"a b --terms 1,1", "1 100000000000000000000", "4 3", "400000000000000000003"},
		{"a b --boundary zeros", "1 2 3", "1 0 0 0", "1 2 3 0 0 0"},
		{"a b --boundary reflect", "1 2 3", "1 0 0 0", "1 2 3 3 2 1"},
		{"a b --boundary mirror --mod 2^64", "1 2 3", "1 0 0 0", "1 2 3 2 1 2"},
		{"a b --boundary nearest --mod 7", "1 2 3", "0 0 0 1", "1 1 1 1 2 3"},
		{"a b --boundary periodic --terms 2,3", "1 2 100000000000000000000", "1 0 0 0", "100000000000000000000 1 2"},
		{"a b --boundary Nearest --mode same", "4 8 8", "0.25 0.5 0.25", "5 7 8"},
		{"a b --kind CYCLIC --pad 3", "3 2 1", "4 3", "15 17 10"},
		{"a b --kind dirichlet", "1 1 1 1 1 1", "1 1 1 1 1 1", "1 2 2 3 2 4"},
		{"a b --kind dirichlet --pad 4", "1 2", "3 4", "3 10 0 8"},
		{"a b --column-a 2", "0,3\n1,2\n2,1\n", "[4, 3]", "12 17 10 3"},
		{"a --flatten b", "3 2\n1 0\n", "1", "3 2 1 0"},
		{"a b --comma decimal", "1,5", "2", "3"},
		{"a b", "[]", "4 3", ""},
	} {
		t.Run(c.line, func(t *testing.T) { butterfly(t, "conv "+c.line, c.a, c.b).wantValues(t, c.want) })
	}
}

func TestNotesGoToStandardError(t *testing.T) {
	got := butterfly(t, "conv a b", "\ufeffvolts\r\n3\r\n2\r\n", "2")
	if got.code != 0 || got.stdout != "6\n4\n" || !strings.HasPrefix(got.stderr, "butterfly: a:1: ") || !strings.Contains(got.stderr, "volts") {
		t.Errorf("got %+v", got)
	}
}

func TestRoundedIntegerGetsANote(t *testing.T) {
	got := butterfly(t, "conv a b", "1\n90000000000000000000001.0\n", "1")
	if got.stdout != "1\n9e+22\n" || !strings.Contains(got.stderr, "a:2: rounded") {
		t.Errorf("got %+v", got)
	}
	butterfly(t, "conv a b --float", "90000000000000000000001", "1").wantValues(t, "9e+22")
}

func TestBadFirstFileDoesNotWaitForStandardInput(t *testing.T) {
	cmd := process(t, "command", "conv", ".", "-")
	if _, err := cmd.StdinPipe(); err != nil { // it stays open until the command ends
		t.Fatal(err)
	}
	finish(t, cmd).wantError(t, exitFailure, "cannot read .")
}

func TestBadInput(t *testing.T) {
	skipIfShort(t)
	for _, c := range []struct{ line, a, b, want string }{
		{"a missing", "1", "1", "cannot read missing: "},
		{"a -- --mod", "1", "1", "cannot read --mod: "},
		{". b", "1", "1", "cannot read .: "},
		{"a b", "1", "", "b: no numbers"},
		{"a b", "", "", "a: no numbers"},
		{"- b", "1\n2\n3x\n", "1", "standard input:3: bad input: \"3x\""},
		{"a b", "1", "1,5", "--comma-b"},
		{"a b", "1 2\n3 4\n", "1", "--column-a"},
		{"a b --mod 7", "1\n0.5", "1", "a:2: not an integer"},
		{"a b", strings.Repeat("9", 100_000), strings.Repeat("1 ", 6000), "could have 6000"},
		{"a b --kind xor --pad 2^13", strings.Repeat("9", 100_000), "1", "digits, and the limit is"},
		{"a b --kind xor", "nan", "1", "not a finite number"},
		{"a b --kind cyclic", "1 2 3", "1", "got 3 and 1 numbers; pass --pad 3"},
		{"a b --kind or", "1 2 3", "1 2 3", "pass --pad 4"},
		{"a b --kind or", "1 2 3 4", "1 2 3", "pass --pad 4"},
		{"a b --terms 2,3", "3 2 1", "4 3", "--terms 2,3 reaches past the 4 terms"},
		{"a b --pad 2", "1", "1 2 3", "b has 3 numbers, more than --pad 2"},
	} {
		t.Run(c.line, func(t *testing.T) { butterfly(t, "conv "+c.line, c.a, c.b).wantError(t, exitFailure, c.want) })
	}
}

// definitions gives the term that a[i]·b[j] goes to, for inputs of n terms. The
// sign is 0 if it goes to none. Indices count from 0, as lines of the files.
var definitions = map[string]func(i, j, n int) (k, sign int){
	"linear":     func(i, j, _ int) (int, int) { return i + j, 1 },
	"correlate":  func(i, j, n int) (int, int) { return i - j + n - 1, 1 },
	"cyclic":     func(i, j, n int) (int, int) { return (i + j) % n, 1 },
	"negacyclic": func(i, j, n int) (int, int) { return (i + j) % n, 1 - (i+j)/n*2 },
	"xor":        func(i, j, _ int) (int, int) { return i ^ j, 1 },
	"and":        func(i, j, _ int) (int, int) { return i & j, 1 },
	"or":         func(i, j, _ int) (int, int) { return i | j, 1 },
	"subset":     func(i, j, _ int) (int, int) { return i | j, oneIf(i&j == 0) },
	"dirichlet":  func(i, j, n int) (int, int) { return upTo(n, (i+1)*(j+1)) },
	"gcd":        func(i, j, n int) (int, int) { return upTo(n, gcd(i+1, j+1)) },
	"lcm":        func(i, j, n int) (int, int) { return upTo(n, (i+1)*(j+1)/gcd(i+1, j+1)) },
	"modn":       func(i, j, n int) (int, int) { return i * j % n, 1 },
}

func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

func upTo(n, index int) (k, sign int) { return min(index, n) - 1, oneIf(index <= n) }

func gcd(x, y int) int {
	for y != 0 {
		x, y = y, x%y
	}
	return x
}

func byDefinition(kind string, a, b []*big.Int) (c []*big.Int) {
	for i, x := range a {
		for j, y := range b {
			k, sign := definitions[kind](i, j, len(a))
			for len(c) <= k {
				c = append(c, new(big.Int))
			}
			c[k].Add(c[k], new(big.Int).Mul(x, new(big.Int).Mul(y, big.NewInt(int64(sign)))))
		}
	}
	return c
}

func signed(r *rand.Rand, n, bits int) []*big.Int {
	a := make([]*big.Int, n)
	for i := range a {
		a[i] = big.NewInt(int64(r.Uint64()) >> (-bits & 63))
		for range (bits - 1) / 64 {
			a[i].Add(a[i].Lsh(a[i], 64), new(big.Int).SetUint64(r.Uint64()))
		}
	}
	return a
}

func join(values []*big.Int, format func(*big.Int) string) string {
	var s strings.Builder
	for _, x := range values {
		s.WriteString(format(x) + "\n")
	}
	return s.String()
}

func TestKindsFollowTheirDefinitions(t *testing.T) {
	skipIfShort(t)
	r := testkit.Rand(1)
	for _, k := range kinds {
		t.Run(k.name, func(t *testing.T) {
			line := "conv a b --kind " + k.name
			butterfly(t, line, "[]", "[]").wantValues(t, "")
			n := map[lengthRule]int{anyLengths: 21, equalLengths: 30, powerOfTwo: 32}[k.lengths]
			check := func(flags string, bits int, input, output func(*big.Int) string) {
				t.Helper()
				a, b := signed(r, n, bits), signed(r, n, bits)
				butterfly(t, line+flags, join(a, input), join(b, input)).wantValues(t, join(byDefinition(k.name, a, b), output))
			}
			integer := (*big.Int).String
			for _, bits := range []int{29, 64, 300} {
				check("", bits, integer, integer)
			}
			for _, text := range []string{"998244353", "1000000000", "18446744073709551557", "18446744073709551614", "18446744073709551616"} {
				m, _ := new(big.Int).SetString(text, 10)
				check(" --mod "+text, 64, integer, func(x *big.Int) string { return x.Mod(x, m).String() })
			}
			// Sums of products of quarters are exact in floats.
			over := func(d float64) func(*big.Int) string {
				return func(x *big.Int) string { return strconv.FormatFloat(float64(x.Int64())/d, 'f', -1, 64) }
			}
			check(" --direct", 12, over(4), over(16))
		})
	}
}

// One long number among many short ones reaches only a few terms.
func TestLimitFollowsTheSizesOfTheTerms(t *testing.T) {
	skipIfShort(t)
	long, ones := "1"+strings.Repeat("0", 100_000), strings.Repeat(" 1", 6000)
	butterfly(t, "conv a b", long+ones, "-1").wantValues(t, "-"+long+strings.ReplaceAll(ones, " ", " -"))
}
