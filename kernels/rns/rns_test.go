package rns_test

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/kernels/rns"
)

func word(x uint64) *big.Int { return new(big.Int).SetUint64(x) }

func productOf(moduli []uint64) *big.Int {
	product := big.NewInt(1)
	for _, m := range moduli {
		product.Mul(product, word(m))
	}
	return product
}

// primesBelow returns the largest primes of so many bits.
func primesBelow(bits, count int) (primes []uint64) {
	for p := uint64(1)<<bits - 1; len(primes) < count; p -= 2 {
		if word(p).ProbablyPrime(0) {
			primes = append(primes, p)
		}
	}
	return primes
}

var (
	bases = [][]uint64{
		{3}, {1<<62 - 1}, {9, 25, 7}, primesBelow(30, 2), primesBelow(50, 5), primesBelow(62, 3),
		slices.Concat(primesBelow(51, 1), primesBelow(40, 3), primesBelow(61, 1)), primesBelow(50, 33), primesBelow(62, 33),
	}
	targets = []uint64{3, 65537, 1<<45 + 1, 1<<49 + 1, 1<<50 - 1, 1<<50 + 1, 1<<62 - 1}
)

// numbers returns n values in [0, q): first those around the multiples of step/2,
// then those whose digits are the largest, and then random ones.
func numbers(r *rand.Rand, n int, basis []uint64, step *big.Int) (xs []*big.Int) {
	q, largest := productOf(basis), new(big.Int)
	for halves := range int64(4) {
		for offset := range int64(5) {
			x := new(big.Int).Mul(step, big.NewInt(halves))
			xs = append(xs, x.Rsh(x, 1).Add(x, big.NewInt(offset-2)))
		}
	}
	for _, m := range basis {
		largest.Sub(largest, new(big.Int).Quo(q, word(m)))
	}
	xs = append(xs, largest, new(big.Int).Sub(largest, new(big.Int).Rsh(q, 1)))
	for len(xs) < n {
		x := new(big.Int)
		for range r.IntN(len(basis)+1) + 1 {
			x.Lsh(x, 64).Or(x, word(r.Uint64()))
		}
		xs = append(xs, x)
	}
	for _, x := range xs {
		x.Mod(x, q)
	}
	return xs[:n]
}

func rowsOf(xs []*big.Int, moduli []uint64) (rows [][]uint64) {
	for _, m := range moduli {
		row := make([]uint64, len(xs))
		for i, x := range xs {
			row[i] = new(big.Int).Mod(x, word(m)).Uint64()
		}
		rows = append(rows, row)
	}
	return rows
}

// unreduced is rowsOf with every other word as large as it can be.
func unreduced(xs []*big.Int, moduli []uint64) [][]uint64 {
	rows := rowsOf(xs, moduli)
	for j, row := range rows {
		for i := 0; i < len(row); i += 2 {
			row[i] += ^row[i] / moduli[j] * moduli[j]
		}
	}
	return rows
}

func blank(rows, n int) (all [][]uint64) {
	for range rows {
		all = append(all, make([]uint64, n))
	}
	return all
}

func equalRows(t *testing.T, got, want [][]uint64, format string, args ...any) {
	t.Helper()
	for j := range want {
		testkit.Equal(t, got[j], want[j], "row %d of %s", j, fmt.Sprintf(format, args...))
	}
}

// extended returns the integers that a method takes for values in [0, Q).
func extended(xs []*big.Int, basis []uint64, method rns.Method) (ys []*big.Int) {
	q, offset := productOf(basis), new(big.Int)
	if method == rns.Centered || method == rns.CenteredFloat {
		offset.Rsh(q, 1)
	}
	var cofactors, inverses []*big.Int
	for i, m := range basis {
		cofactors = append(cofactors, new(big.Int).Quo(q, word(m)))
		inverses = append(inverses, new(big.Int).ModInverse(cofactors[i], word(m)))
	}
	for _, x := range xs {
		y := new(big.Int).Add(x, offset)
		if y.Mod(y, q); method == rns.Approximate || method == rns.CenteredFloat {
			sum, fractions := new(big.Int), 0.0
			for i, m := range basis {
				digit := new(big.Int).Mul(y, inverses[i])
				fractions += float64(digit.Mod(digit, word(m)).Uint64()) / float64(m)
				sum.Add(sum, digit.Mul(digit, cofactors[i]))
			}
			if y = sum; method == rns.CenteredFloat {
				y.Sub(y, new(big.Int).Mul(q, word(uint64(fractions))))
			}
		}
		ys = append(ys, y.Sub(y, offset))
	}
	return ys
}

// lengthFor spans two tiles, unless that is slow.
func lengthFor(basis []uint64) int {
	if len(basis) > 5 || testing.Short() && len(basis) != 2 {
		return 35
	}
	return 547
}

func TestExtend(t *testing.T) {
	for _, basis := range bases {
		xs := numbers(testkit.Rand(1), lengthFor(basis), basis, productOf(basis))
		src := unreduced(xs, basis)
		for method := rns.Exact; method <= rns.Approximate; method++ {
			want := rowsOf(extended(xs, basis, method), targets)
			testkit.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
				e, err := rns.NewExtender(basis, targets, method, rns.WithBackend(b))
				if err != nil {
					t.Fatal(err)
				}
				got := blank(len(targets), len(xs))
				e.Extend(got, src)
				equalRows(t, got, want, "method %d from %v", method, basis)
				all := e.Load(src)
				defer all.Release()
				for j := range targets {
					all.Residues(got[0], j)
					testkit.Equal(t, got[0], want[j], "target %d by method %d from %v", j, method, basis)
				}
			})
		}
	}
}

func rounded(xs []*big.Int, p *big.Int) (ys []*big.Int) {
	for _, x := range xs {
		y := new(big.Int).Add(x, new(big.Int).Rsh(p, 1))
		ys = append(ys, y.Div(y, p))
	}
	return ys
}

func TestRound(t *testing.T) {
	for _, basis := range bases[2:] {
		for _, count := range []int{1, len(basis) - 1} {
			kept, p := basis[:len(basis)-count], productOf(basis[len(basis)-count:])
			xs := numbers(testkit.Rand(1), lengthFor(basis), basis, p)
			src, want := unreduced(xs, basis), rowsOf(rounded(xs, p), kept)
			testkit.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
				d, err := rns.NewDivider(basis, count, rns.WithBackend(b))
				if err != nil {
					t.Fatal(err)
				}
				got := blank(len(kept), len(xs))
				d.Round(got, src)
				equalRows(t, got, want, "dividing %v by the last %d", basis, count)
			})
		}
	}
}

func TestRowsMayOverlapOrBeSkipped(t *testing.T) {
	const n = 600
	basis := primesBelow(45, 4)
	xs := numbers(testkit.Rand(1), n, basis, productOf(basis))
	e, _ := rns.NewExtender(basis, targets[:3], rns.Exact)
	d, _ := rns.NewDivider(basis, 1)
	for name, c := range map[string]struct {
		call func(dst, src [][]uint64)
		want [][]uint64
	}{
		"Extend": {e.Extend, rowsOf(xs, targets[:3])},
		"Round":  {d.Round, rowsOf(rounded(xs, word(basis[3])), basis[:3])},
	} {
		for _, at := range [][2]int{{0, n}, {n, 0}, {3 * n, 2 * n}, {1, n + 1}, {n - 1, 3*n - 1}} {
			all := slices.Concat(rowsOf(xs, basis)...)
			dst := [][]uint64{all[at[0]:][:n], all[at[1]:][:n], nil}
			c.call(dst, slices.Collect(slices.Chunk(all, n)))
			equalRows(t, dst, c.want[:2], "%s at %v", name, at)
		}
		dst, src := blank(3, n), rowsOf(xs, basis)
		testkit.NoAllocations(t, name, func() { c.call(dst, src) })
		c.call(blank(3, 0), blank(4, 0))
	}
}

func TestRefusals(t *testing.T) {
	for _, basis := range [][]uint64{nil, {1, 5}, {3, 4}, {5, 1<<62 + 1}, {15, 7, 21}, {7, 7, 5}, slices.Repeat([]uint64{3}, 1025)} {
		if _, err := rns.NewExtender(basis, targets, rns.Exact); !errors.Is(err, rns.ErrBasis) {
			t.Errorf("extending from %v: got %v", basis, err)
		}
		if _, err := rns.NewDivider(basis, 1); !errors.Is(err, rns.ErrBasis) {
			t.Errorf("dividing in %v: got %v", basis, err)
		}
	}
	for _, count := range []int{-1, 0, 2} {
		if _, err := rns.NewDivider([]uint64{3, 5}, count); !errors.Is(err, rns.ErrBasis) {
			t.Errorf("dividing by %d of 2: got %v", count, err)
		}
	}
	if _, err := rns.NewExtender([]uint64{3}, []uint64{4}, rns.Exact); !errors.Is(err, rns.ErrBasis) {
		t.Errorf("an even target: got %v", err)
	}
	if _, err := rns.NewExtender([]uint64{3}, targets, rns.Approximate+1); !errors.Is(err, rns.ErrMethod) {
		t.Errorf("an unknown method: got %v", err)
	}

	e, _ := rns.NewExtender([]uint64{3, 5}, []uint64{7}, rns.Exact)
	d, _ := rns.NewDivider([]uint64{3, 5}, 1)
	released := e.Load(blank(2, 4))
	released.Release()
	for want, call := range map[string]func(){
		"1 rows for 2":   func() { e.Extend(blank(1, 4), blank(1, 4)) },
		"2 rows for 1":   func() { d.Round(blank(2, 4), blank(2, 4)) },
		"4 and 3 values": func() { e.Extend(blank(1, 3), blank(2, 4)) },
		"2 and 1 values": func() { d.Round(blank(1, 2), [][]uint64{{1, 2}, {1}}) },
		"NewExtender":    func() { new(rns.Extender).Extend(nil, nil) },
		"NewDivider":     func() { new(rns.Divider).Round(nil, nil) },
		"Extender.Load":  func() { released.Residues(nil, 0) },
	} {
		if got := testkit.Panic(call); !strings.Contains(got, want) {
			t.Errorf("got the panic %q, want one with %q", got, want)
		}
	}
}

func ExampleExtender() {
	// 100 and -3, modulo 17 and 19.
	src := [][]uint64{{15, 14}, {5, 16}}
	extender, _ := rns.NewExtender([]uint64{17, 19}, []uint64{1009}, rns.Centered)
	dst := [][]uint64{make([]uint64, 2)}
	extender.Extend(dst, src)
	fmt.Println(dst)
	// Output: [[100 1006]]
}

func ExampleDivider() {
	// 100 and 110, modulo 17 and 19, over 19.
	rows := [][]uint64{{15, 8}, {5, 15}}
	divider, _ := rns.NewDivider([]uint64{17, 19}, 1)
	divider.Round(rows[:1], rows)
	fmt.Println(rows[0])
	// Output: [5 6]
}
