package conv_test

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/testkit"
)

func ExampleBigInt() {
	x, _ := new(big.Int).SetString("100000000000000000000", 10)
	c, err := conv.BigInt(nil, []*big.Int{x, big.NewInt(1)}, []*big.Int{x, big.NewInt(-2)})
	fmt.Println(c, err)
	// Output: [10000000000000000000000000000000000000000 -100000000000000000000 -2] <nil>
}

// bigTerm is the definition of term k of the full result.
func bigTerm(a, b []*big.Int, boundary conv.Boundary, k int) *big.Int {
	var sum, product big.Int
	for j, y := range b {
		if i := source(boundary, k-j, len(a)); i >= 0 && a[i] != nil && y != nil {
			sum.Add(&sum, product.Mul(a[i], y))
		}
	}
	return &sum
}

// bigTerms returns n terms that are even or uneven, dense, sparse or in clusters, and of
// one sign or both.
func bigTerms(r *rand.Rand, n int) []*big.Int {
	terms, width, signs, extreme := make([]*big.Int, n), 1+r.IntN(200), r.IntN(3), r.IntN(2) == 0
	for i, outliers, gaps := 0, r.IntN(2) == 0, r.IntN(3); i < n; i++ {
		x := testkit.NearPowerOfTwo(width, -1)
		if outliers && r.IntN(16) == 0 {
			x = testkit.StripedInt(r, 1+r.IntN(1<<r.IntN(8)))
		} else if !extreme {
			x.And(x, testkit.StripedInt(r, 8)).Rsh(x, uint(r.IntN(2)*r.IntN(width)))
		}
		if terms[i] = x; signs == 1 || signs == 2 && r.IntN(2) == 0 {
			x.Neg(x)
		}
		if gaps == 1 || gaps == 2 && r.IntN(24) == 0 {
			i += r.IntN(gaps * gaps * gaps * 12)
		}
	}
	return terms
}

func TestBigInt(t *testing.T) {
	testkit.EachBackend(t, func(t *testing.T, backend dispatch.Backend) {
		r := testkit.Rand(uint64(len(backend.String())))
		for round := range testkit.Rounds(80) {
			a, b := bigTerms(r, 1+r.IntN(2<<r.IntN(8))), bigTerms(r, 1+r.IntN(2<<r.IntN(8)))
			if round%8 == 1 {
				b = a
			}
			opts, turned, boundary := []conv.Option{conv.WithBackend(backend)}, slices.Clone(b), conv.Zeros
			from, n := 0, len(a)+len(b)-1
			if round%2 == 0 {
				from, boundary = r.IntN(n), conv.Boundary(r.IntN(2)*r.IntN(5))
				n = r.IntN(n - from + 1)
				opts = append(opts, conv.WithTerms(from, n), conv.WithBoundary(boundary))
			}
			if round%3 == 0 {
				slices.Reverse(turned)
				opts = append(opts, conv.Correlate())
			}
			got, err := conv.BigInt(nil, a, b, opts...)
			if err != nil || len(got) != n {
				t.Fatalf("round %d gives %d terms and %v, want %d", round, len(got), err, n)
			}
			for k, x := range got {
				testkit.EqualInt(t, x, bigTerm(a, turned, boundary, from+k), "round %d, term %d", round, k)
			}
		}
	})
}

func TestBigIntDstAndErrors(t *testing.T) {
	two, three := big.NewInt(2), big.NewInt(3)
	a := []*big.Int{two, three, two}
	got, err := conv.BigInt(a, a, a[:2], conv.WithMode(conv.Same))
	if fmt.Sprint(got, two, three, err) != "[4 12 13] 2 3 <nil>" || &got[0] != &a[0] {
		t.Errorf("in place: %v from %v and %v, with %v", got, two, three, err)
	}
	if got, err := conv.BigInt(a, nil, a); len(got) != 0 || err != nil {
		t.Errorf("an empty input gives %v and %v", got, err)
	}
	wide := slices.Repeat([]*big.Int{testkit.LargestInt(nil, 1<<14)}, 1<<14)
	if _, err := conv.BigInt(a, wide, wide); !errors.Is(err, conv.ErrTooLarge) || fmt.Sprint(a) != "[4 12 13]" {
		t.Errorf("a huge result gives %v, and leaves %v", err, a)
	}
	if _, err := conv.BigInt(nil, a, a, conv.WithMode(9)); !errors.Is(err, conv.ErrMode) {
		t.Errorf("a bad mode gives %v", err)
	}
}

// Padding every term to the widest would take 2^30 words, which is past the limit.
func TestBigIntCostFollowsSizes(t *testing.T) {
	const n = 1 << 15
	r, a := testkit.Rand(2), make([]*big.Int, n)
	for i := range a {
		a[i] = big.NewInt(r.Int64() - 1<<62)
	}
	a[0], a[n/3], a[n-1] = testkit.RandomInt(r, n), testkit.RandomInt(r, 300), testkit.RandomInt(r, n)
	far := make([]*big.Int, n)
	far[0], far[n-1] = testkit.RandomInt(r, 1000), testkit.RandomInt(r, 1000)
	for _, c := range [][2][]*big.Int{{a, a[1:21]}, {far, far}} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		got, err := conv.BigInt(nil, c[0], c[1])
		runtime.ReadMemStats(&after)
		if used := after.TotalAlloc - before.TotalAlloc; err != nil || used > 64<<20 {
			t.Fatalf("%d MiB, and %v", used>>20, err)
		}
		for _, k := range []int{0, 19, 20, n / 3, n - 1, len(got) - 1} {
			testkit.EqualInt(t, got[k], bigTerm(c[0], c[1], conv.Zeros, k), "term %d", k)
		}
	}
}
