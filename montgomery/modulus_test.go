package montgomery

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/butterfly/butterfly/internal/testkit"
)

func bigOf[T Word](x T) *big.Int { return new(big.Int).SetUint64(uint64(x)) }

func TestArithmetic(t *testing.T) {
	t.Run("uint32", testArithmetic[uint32])
	t.Run("uint64", testArithmetic[uint64])
}

func testArithmetic[T Word](t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	moduli := []T{1, 3, 9, 15, 641, 998244353, 2145390593, 1<<32 - 5, ^T(0), ^T(0) - 58}
	for k := 2; k < wordBits[T](); k++ {
		moduli = append(moduli, 1<<k-1, 1<<k+1, T(rng.Uint64())>>(k-2)|1)
	}
	for _, n := range moduli {
		m, err := New(n)
		if err != nil || m.Value() != n {
			t.Fatalf("New(%d) = %v, %v", n, m, err)
		}
		words := []T{0, 1, n / 2, n - 1, n, ^T(0), T(rng.Uint64()), T(rng.Uint64())}
		for _, x := range words {
			for _, y := range words {
				checkOperations(t, m, x, y)
			}
		}
	}
}

func checkOperations[T Word](t *testing.T, m Modulus[T], x, y T) {
	n, bx, by, z := bigOf(m.Value()), bigOf(x), bigOf(y), new(big.Int)
	check := func(op string, got T, want *big.Int) {
		want.Lsh(want, uint(wordBits[T]())).Mod(want, n)
		if uint64(got) != want.Uint64() {
			t.Fatalf("%s of %d, %d mod %d has Montgomery form %d, want %d", op, x, y, n, got, want)
		}
	}
	mx, my := m.To(x), m.To(y)
	check("To", mx, z.Set(bx))
	check("Add", m.Add(mx, my), z.Add(bx, by))
	check("Sub", m.Sub(mx, my), z.Sub(bx, by))
	check("Neg", m.Neg(mx), z.Neg(bx))
	check("Mul", m.Mul(mx, my), z.Mul(bx, by))
	check("Mul by a word", m.To(m.Mul(x, my)), z.Mul(bx, by))
	check("Pow", m.Pow(mx, uint64(y)), z.Exp(bx, by, n))
	if got := m.From(mx); got != x%m.Value() {
		t.Fatalf("From(To(%d)) mod %d = %d", x, n, got)
	}
	inverse, err := m.Inv(mx)
	if z.ModInverse(bx, n) == nil {
		if !errors.Is(err, ErrNotInvertible) {
			t.Fatalf("Inv(%d) mod %d: error %v, want ErrNotInvertible", x, n, err)
		}
		return
	}
	if err != nil {
		t.Fatal(err)
	}
	check("Inv", inverse, z)
}

func TestProductsNearTheWordSize(t *testing.T) {
	for _, c := range []struct{ m, x, y, want uint32 }{
		{1<<32 - 5, 1<<32 - 6, 1<<32 - 6, 1},
		{1<<32 - 5, 2, 1<<32 - 6, 1<<32 - 7},
		{2145390593, 1852004666, 1852004666, 364272609},
		{23, 1, 32, 9},
	} {
		m := newOdd(c.m)
		if got := m.Mul(m.To(c.x), c.y); got != c.want {
			t.Errorf("%d * %d mod %d = %d, want %d", c.x, c.y, c.m, got, c.want)
		}
	}
}

func TestEvenModulus(t *testing.T) {
	for _, n := range []uint64{0, 2, 2e9, 1 << 63} {
		if _, err := New(n); !errors.Is(err, ErrEvenModulus) {
			t.Errorf("New(%d): error %v, want ErrEvenModulus", n, err)
		}
	}
}

func BenchmarkMul(b *testing.B) {
	b.Run("uint32", func(b *testing.B) { benchmarkMul(b, newOdd[uint32](998244353)) })
	b.Run("uint64", func(b *testing.B) { benchmarkMul(b, newOdd[uint64](1<<64-1<<32+1)) })
}

func benchmarkMul[T Word](b *testing.B, m Modulus[T]) {
	x, y := m.To(3), m.To(5)
	for b.Loop() {
		x = m.Mul(x, y)
	}
}

func TestZeroModulusNamesItsConstructor(t *testing.T) {
	var m Modulus[uint64]
	for i, call := range []func(){
		func() { m.Value() }, func() { m.To(1) }, func() { m.From(1) }, func() { m.Add(0, 0) }, func() { m.Sub(0, 0) },
		func() { m.Neg(0) }, func() { m.Mul(0, 0) }, func() { m.Pow(0, 0) }, func() { _, _ = m.Inv(0) },
	} {
		if message := testkit.Panic(call); !strings.Contains(message, "montgomery.New") {
			t.Errorf("call %d: got the panic %q", i, message)
		}
	}
}
