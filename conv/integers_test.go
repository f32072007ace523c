package conv_test

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/conv/internal/convtest"
	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/montgomery"
)

// bigProduct returns the exact terms of a·b, from one product of math/big in
// which each term has 192 bits to itself.
func bigProduct[T montgomery.Word](a, b []T) []*big.Int {
	const slot = 24
	pack := func(values []T) *big.Int {
		bytes := make([]byte, slot*len(values))
		for i, x := range values {
			new(big.Int).SetUint64(uint64(x)).FillBytes(bytes[i*slot:][:slot])
		}
		return new(big.Int).SetBytes(bytes)
	}
	if len(a) == 0 || len(b) == 0 {
		return nil
	}
	terms := make([]*big.Int, len(a)+len(b)-1)
	bytes := new(big.Int).Mul(pack(a), pack(b)).FillBytes(make([]byte, slot*len(terms)))
	for k := range terms {
		terms[k] = new(big.Int).SetBytes(bytes[k*slot:][:slot])
	}
	return terms
}

// reduceAll reduces terms modulo m, or modulo 2^64 if m is 0.
func reduceAll[T montgomery.Word](terms []*big.Int, m T) []T {
	modulus := new(big.Int).SetUint64(uint64(m))
	if m == 0 {
		modulus.SetBit(modulus, 64, 1)
	}
	reduced := make([]T, len(terms))
	for k, term := range terms {
		reduced[k] = T(new(big.Int).Mod(term, modulus).Uint64())
	}
	return reduced
}

var integerShapes = [][2]int{{0, 3}, {1, 1}, {12, 40}, {13, 13}, {30, 24}, {25, 25}, {70, 33}, {40, 400}}

func TestWrap(t *testing.T) {
	convtest.EachBackend(t, func(t *testing.T, be dispatch.Backend) {
		r := testkit.Rand(1)
		for _, shape := range integerShapes {
			for _, width := range []int{0, 1, 22, 23, 47, 48, 64} {
				a, b := testkit.Extremes(r, shape[0], uint64(1)<<width), testkit.Extremes(r, shape[1], uint64(1)<<width)
				got, err := conv.Wrap(nil, a, b, conv.WithBackend(be))
				if err != nil {
					t.Fatal(err)
				}
				testkit.Equal(t, got, reduceAll[uint64](bigProduct(a, b), 0), "%v of %d bits", shape, width)
			}
		}
	})
}

// checkInt64 compares with math/big, the overflow and its first term included.
func checkInt64(t *testing.T, a, b []int64, opts ...conv.Option) {
	t.Helper()
	var want []int64
	var product big.Int
	overflow := -1
	for k := 0; len(a) > 0 && len(b) > 0 && k < len(a)+len(b)-1 && overflow < 0; k++ {
		var sum, x, y big.Int
		for i := max(0, k-len(b)+1); i < min(len(a), k+1); i++ {
			sum.Add(&sum, product.Mul(x.SetInt64(a[i]), y.SetInt64(b[k-i])))
		}
		if want = append(want, sum.Int64()); !sum.IsInt64() {
			overflow = k
		}
	}
	dst := slices.Repeat([]int64{7}, len(a)+len(b))
	got, err := conv.Int64(dst, a, b, opts...)
	if overflow < 0 && err == nil {
		testkit.Equal(t, got, want, "%d x %d", len(a), len(b))
		return
	}
	if !errors.Is(err, conv.ErrOverflow) || !strings.Contains(err.Error(), fmt.Sprintf("term %d ", overflow)) {
		t.Fatalf("%d x %d: got %v, want the first overflow at term %d", len(a), len(b), err, overflow)
	}
	testkit.Equal(t, dst, slices.Repeat([]int64{7}, len(dst)), "dst after an overflow")
}

func TestInt64(t *testing.T) {
	convtest.EachBackend(t, func(t *testing.T, be dispatch.Backend) {
		r, on := testkit.Rand(2), conv.WithBackend(be)
		signed := func(n, width int) []int64 {
			values := make([]int64, n)
			for i, x := range testkit.Extremes(r, n, uint64(1)<<width) {
				values[i] = int64(x) << (64 - width) >> (64 - width)
			}
			return values
		}
		for _, shape := range integerShapes {
			for _, width := range []int{1, 22, 23, 24, 30, 31, 32, 48, 64} {
				checkInt64(t, signed(shape[0], width), signed(shape[1], width), on)
			}
		}
		for _, zeros := range []int{0, 40} { // padding moves a case to the transforms
			pad := func(values ...int64) []int64 { return append(values, make([]int64, zeros)...) }
			checkInt64(t, pad(314159265), pad(314159265), on)
			checkInt64(t, pad(2), pad(1<<62), on)
			checkInt64(t, pad(-2), pad(1<<62), on)
			checkInt64(t, pad(math.MinInt64), pad(-1), on)
			checkInt64(t, pad(math.MinInt64, math.MaxInt64), pad(1, 1), on)
			checkInt64(t, pad(math.MinInt64, -1), pad(1, 1), on)
			checkInt64(t, pad(math.MaxInt64, 1), pad(1, 1), on)
			checkInt64(t, pad(1<<32), pad(1<<32), on) // zero modulo 2^64
		}
		// (1+x)^60·(1-x)^60 has small terms, from products of up to 114 bits.
		plus, minus := make([]int64, 61), make([]int64, 61)
		for i := range plus {
			plus[i] = new(big.Int).Binomial(60, int64(i)).Int64()
			minus[i] = plus[i] * int64(1-i%2*2)
		}
		checkInt64(t, plus, minus, on)
	})
}

func TestInt64IgnoresOverflowOutsideTheMode(t *testing.T) {
	for _, n := range []int{2, 50} {
		a, b := make([]int64, n), make([]int64, n)
		a[0], b[0], b[n-1] = 1<<40, 1<<40, 3
		got, err := conv.Int64(nil, a, b, conv.WithMode(conv.Valid))
		if err != nil {
			t.Fatal(err)
		}
		testkit.Equal(t, got, []int64{3 << 40}, "%d terms", n)
	}
}

func TestIntegersOnManyWorkers(t *testing.T) {
	convtest.LongEnoughToShare(t)
	const n = 50_000
	r := testkit.Rand(3)
	a, b := testkit.Residues[uint64](r, n, 0), make([]uint64, n)
	b[0], b[n-1] = 3, 1<<63+1
	wrapped, err := conv.Wrap(nil, a, b, conv.WithWorkers(64))
	if err != nil {
		t.Fatal(err)
	}
	x, y := make([]int64, n), make([]int64, n)
	want := make([]uint64, 2*n-1)
	for i := range a {
		want[i] += a[i] * b[0]
		want[i+n-1] += a[i] * b[n-1]
		x[i] = int64(i)
	}
	testkit.Equal(t, wrapped, want, "Wrap")

	y[0] = -1 << 48 // 2^15 times this still fits
	if _, err = conv.Int64(nil, x, y, conv.WithWorkers(64)); err == nil || !strings.Contains(err.Error(), "term 32769 ") {
		t.Errorf("got %v, want an overflow at term 32769", err)
	}
}
