package bigmul

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/nat"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/testkit"
)

// always leaves nothing to math/big that an engine can do.
var always = &thresholds{root: 1, text: 1, power: 1, modulus: 1, montgomery: 1}

// eachEngine runs a test on every back end with its own choice of products, and on the
// default one with transforms for all of them.
func eachEngine(t *testing.T, test func(t *testing.T, e engine, r *rand.Rand)) {
	testkit.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
		test(t, engine{nat.New(options.SetOf(b), 1), always}, testkit.Rand(uint64(len(b.String()))))
	})
	t.Run("eager", func(t *testing.T) { test(t, eager, testkit.Rand(1)) })
}

var eager = engine{nat.Eager(standard.Set, 1), always}

// length returns a number of words up to about 2^log, often next to a power of two.
func length(r *rand.Rand, log int) int {
	n := 1 << r.IntN(log+1)
	if r.IntN(2) == 0 {
		return max(n+r.IntN(9)-4, 1)
	}
	return 1 + r.IntN(n)
}

// number returns a positive one of n words, in any shape and with any top word.
func number(r *rand.Rand, n int) *big.Int {
	x := testkit.IntShapes[r.IntN(len(testkit.IntShapes))](r, n)
	switch top := &x.Bits()[n-1]; r.IntN(4) {
	case 0:
		*top = *top>>r.IntN(64) | 1
	case 1:
		x = testkit.NearPowerOfTwo(max(x.BitLen()-1, 1), int64(r.IntN(3)-1))
	}
	return x
}

func signed(r *rand.Rand, x *big.Int) *big.Int {
	if r.IntN(2) == 0 {
		return new(big.Int).Neg(x)
	}
	return x
}

func plus(x *big.Int, c int) *big.Int { return new(big.Int).Add(x, big.NewInt(int64(c))) }

func clone(x *big.Int) *big.Int { return new(big.Int).Set(x) }

func powerOf(base, n int) *big.Int {
	return new(big.Int).Exp(big.NewInt(int64(base)), big.NewInt(int64(n)), nil)
}

// samePanic checks that a call panics with math/big's message.
func samePanic(t *testing.T, ours, theirs func()) {
	t.Helper()
	if got, want := testkit.Panic(ours), testkit.Panic(theirs); got != want || want == "" {
		t.Errorf("the panic is %q, and math/big's %q", got, want)
	}
}

func TestLargeWorkOnManyGoroutines(t *testing.T) {
	n := 110_000 // transforms are shared from about here
	if testing.Short() {
		n = 3 * forkWords
	}
	r, e := testkit.Rand(2), standard
	e.Workers = 5
	// The expected values take only products, which have their own tests.
	y, q := testkit.RandomInt(r, n), testkit.StripedInt(r, n)
	rest := plus(y, -1)
	x := Mul(new(big.Int), y, q)
	gotQ, gotRest := e.quoRem(new(big.Int), x.Add(x, rest), y, new(big.Int))
	testkit.EqualInt(t, gotQ, q, "the quotient")
	testkit.EqualInt(t, gotRest, rest, "the remainder")
	testkit.EqualInt(t, e.sqrt(new(big.Int), plus(Sqr(x, y), -1)), rest, "the root")

	y = testkit.StripedInt(r, n/6+2*forkWords)
	text := y.Text(10)
	testkit.Equal(t, []byte(e.text(y, 10)), []byte(text), "the text")
	parsed, _ := e.setString(new(big.Int), text, 10)
	testkit.EqualInt(t, parsed, y, "the parsed text")
}
