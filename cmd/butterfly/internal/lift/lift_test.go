package lift_test

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/butterfly/butterfly/cmd/butterfly/internal/lift"
	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/montgomery"
)

var linear lift.Convolution = conv.Mod[uint64]

func ExampleFloat64() {
	// Summing in floats would lose the 1 in the middle term.
	fmt.Println(lift.Float64(conv.Mod[uint64], []float64{1e30, 1, -1e30}, []float64{1, 1, 1}))
	// Output: [1e+30 1e+30 1 -1e+30 -1e+30] <nil>
}

// exactly returns the linear convolution by its definition.
func exactly[T int64 | float64 | *big.Int](a, b []T, toRat func(*big.Rat, T) *big.Rat) []big.Rat {
	c := make([]big.Rat, len(a)+len(b)-1)
	for i, x := range a {
		for j, y := range b {
			product := toRat(new(big.Rat), x)
			c[i+j].Add(&c[i+j], product.Mul(product, toRat(new(big.Rat), y)))
		}
	}
	return c
}

func TestInt64IsExactOrOverflows(t *testing.T) {
	primes, err := montgomery.NTTPrimes[uint64](62, conv.MaxLen, 2)
	if err != nil {
		t.Fatal(err)
	}
	// Multiples of the primes look small modulo some of them.
	p, q := int64(primes[0]), int64(primes[1])
	values := []int64{0, 1, -1, 2, -2, 1<<30 - 1, 1 << 31, 3037000499, 3037000500, p / 2, p/2 + 1, -p / 2, p, q, 1 << 62, math.MaxInt64, math.MinInt64}
	r := testkit.Rand(1)
	for _, x := range values {
		for _, y := range values {
			a, b := []int64{x, r.Int64N(3) - 1}, []int64{y, r.Int64N(3) - 1}
			var want []int64
			var wantErr error
			for _, term := range exactly(a, b, (*big.Rat).SetInt64) {
				if want = append(want, term.Num().Int64()); !term.Num().IsInt64() {
					want, wantErr = nil, conv.ErrOverflow
					break
				}
			}
			if got, err := lift.Int64(linear, a, b); !slices.Equal(got, want) || !errors.Is(err, wantErr) {
				t.Fatalf("%v * %v: got %v, %v; want %v, %v", a, b, got, err, want, wantErr)
			}
		}
	}
}

func TestBigInts(t *testing.T) {
	r := testkit.Rand(3)
	for _, width := range []int{0, 1, 63, 64, 65, 128, 129, 200, 1000} {
		for signs := range 3 { // the first two have the largest sums
			list := func(n, width, sign int) (values []*big.Int) {
				for range n {
					x := new(big.Int).Lsh(big.NewInt(1), uint(width))
					if x.Sub(x, big.NewInt(1)); signs == 2 {
						x.Quo(x, big.NewInt(r.Int64()>>r.IntN(63)|1))
						sign = r.IntN(3) - 1
					}
					values = append(values, x.Mul(x, big.NewInt(int64(sign))))
				}
				return values
			}
			a, b := list(7, width, 1), list(5, 64*(1+width%3), 1-2*signs)
			got, err := lift.BigInts(linear, a, b)
			want := exactly(a, b, (*big.Rat).SetInt)
			if err != nil || len(got) != len(want) {
				t.Fatalf("%d bits: %d terms, %v", width, len(got), err)
			}
			for k := range want {
				if got[k].Cmp(want[k].Num()) != 0 {
					t.Fatalf("%v * %v: term %d is %v, want %v", a, b, k, got[k], want[k].Num())
				}
			}
		}
	}
}

func TestModHoldsTheLargestSums(t *testing.T) {
	for width := 1; width <= 64; width++ {
		m := uint64(math.MaxUint64) >> (64 - width)
		a := slices.Repeat([]uint64{m - 1}, 63)
		got, err := lift.Mod(linear, a, a, m)
		if err != nil {
			t.Fatal(err)
		}
		testkit.Equal(t, got, testkit.Convolve(a, a, m), "modulo %d", m)
	}
}

func TestFloat64RoundsOnce(t *testing.T) {
	r := testkit.Rand(2)
	for _, c := range []struct{ least, span int }{{0, 1}, {-30, 60}, {-540, 20}, {505, 10}, {-1080, 2100}} {
		random := func() []float64 {
			a := testkit.Floats[float64](r, 12)
			for i := range a {
				a[i] = math.Ldexp(a[i], c.least+r.IntN(c.span))
			}
			a[r.IntN(len(a))] = 0
			return a
		}
		for _, b := range [][]float64{random(), {0, 0}, {math.SmallestNonzeroFloat64, -math.MaxFloat64}} {
			a := random()
			var want []float64
			for _, term := range exactly(a, b, (*big.Rat).SetFloat64) {
				x, _ := term.Float64()
				want = append(want, x)
			}
			got, err := lift.Float64(linear, a, b)
			if err != nil {
				t.Fatal(err)
			}
			testkit.Equal(t, got, want, "%v * %v", a, b)
		}
	}
}

func TestErrors(t *testing.T) {
	wide := make([]float64, conv.MaxLen/64)
	wide[0], wide[1] = math.SmallestNonzeroFloat64, math.MaxFloat64
	for _, c := range []struct {
		a, b []float64
		want error
	}{
		{[]float64{math.NaN()}, []float64{1}, lift.ErrNotFinite},
		{[]float64{1}, []float64{math.Inf(-1)}, lift.ErrNotFinite},
		{[]float64{1}, []float64{1, 2}, conv.ErrLength},
		{wide, wide, conv.ErrTooLarge},
	} {
		if _, err := lift.Float64(conv.Cyclic[uint64], c.a, c.b); !errors.Is(err, c.want) {
			t.Errorf("got %v, want %v", err, c.want)
		}
	}
}
