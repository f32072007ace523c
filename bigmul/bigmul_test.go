package bigmul

import (
	"math"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/product"
	"github.com/butterfly/butterfly/internal/testkit"
)

var one = big.NewInt(1)

// random returns a positive number of exactly n words.
func random(r *rand.Rand, n int) *big.Int {
	words := make([]big.Word, n)
	for i := range words {
		words[i] = big.Word(r.Uint64() | 1)
	}
	return new(big.Int).SetBits(words)
}

// striped returns n words in runs of zeros, ones and noise, for long carries.
func striped(r *rand.Rand, n int) *big.Int {
	words := random(r, n).Bits()
	for lo := 0; lo < n-1; {
		hi, kind := lo+1+r.IntN(n-1-lo), r.IntN(3)
		for ; lo < hi; lo++ {
			words[lo] = []big.Word{0, math.MaxUint, words[lo]}[kind]
		}
	}
	return new(big.Int).SetBits(words)
}

// power returns 2^k + c.
func power(k int, c int64) *big.Int {
	p := new(big.Int).Lsh(one, uint(k))
	return p.Add(p, big.NewInt(c))
}

// ones returns the largest number of n words.
func ones(_ *rand.Rand, n int) *big.Int { return power(n*bits.UintSize, -1) }

var shapes = []func(*rand.Rand, int) *big.Int{random, striped, ones}

// dirty returns a receiver with room for n words, all of them set.
func dirty(n int) *big.Int { return new(big.Int).Neg(ones(nil, n)) }

func check(t *testing.T, got, x, y *big.Int) {
	t.Helper()
	want := new(big.Int).Mul(x, y)
	if got.Sign() != want.Sign() {
		t.Fatalf("%d by %d words: the sign is %d, want %d", len(x.Bits()), len(y.Bits()), got.Sign(), want.Sign())
	}
	testkit.Equal(t, got.Bits(), want.Bits(), "%d by %d words", len(x.Bits()), len(y.Bits()))
}

// eager returns a multiplier that transforms everything, with limits of its own.
func eager(b dispatch.Backend, workers int) multiplier {
	return multiplier{options.SetOf(b), workers, newLimits(crossover{})}
}

func checkShapes(t *testing.T, m multiplier, r *rand.Rand, long, short int) {
	t.Helper()
	for _, shape := range shapes {
		x, y := shape(r, long), shape(r, short)
		check(t, m.mul(dirty(long+short), x, y), x, y)
		check(t, m.mul(new(big.Int), y, y), y, y)
	}
}

func rounds(n int) int {
	if testing.Short() {
		return n / 8
	}
	return n
}

func TestSignsZeroAndAliasing(t *testing.T) {
	r := testkit.Rand(1)
	n := limitsFor(options.SetOf(dispatch.Default())).square + 1
	values := []*big.Int{new(big.Int), one, ones(r, 3), random(r, n), random(r, n+9)}
	for _, v := range values[1:] {
		values = append(values, new(big.Int).Neg(v))
	}
	roomy := func(v *big.Int) *big.Int { return dirty(3 * n).Set(v) }
	for _, x := range values {
		for _, y := range values {
			a, b, z := roomy(x), roomy(y), dirty(3*n)
			if Mul(z, a, b) != z || a.Cmp(x) != 0 || b.Cmp(y) != 0 {
				t.Fatal("Mul must return z and leave its operands alone")
			}
			check(t, z, x, y)
			check(t, Mul(a, a, y), x, y)
			check(t, Mul(b, x, b), x, y)
		}
		z := roomy(x)
		check(t, Sqr(new(big.Int), x), x, x)
		check(t, Sqr(z, z), x, x)
	}
}

func TestOperandsThatShareWords(t *testing.T) {
	m, words := eager(dispatch.Default(), 1), random(testkit.Rand(2), 900).Bits()
	view := func(lo, hi int) *big.Int { return new(big.Int).SetBits(words[lo:hi]) }
	before, x := slices.Clone(words), view(500, 700)
	for _, y := range []*big.Int{view(500, 700), view(500, 650), view(600, 800)} {
		check(t, m.mul(view(0, 1), x, y.Neg(y)), x, y)
	}
	testkit.Equal(t, words, before, "the shared words")
}

func TestSquaresAroundThresholds(t *testing.T) {
	testkit.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
		l := limitsFor(options.SetOf(b))
		for _, words := range []int{1, 64, l.balanced - 1, l.balanced, l.square - 1, l.square, 512, 2048} {
			for _, delta := range []int{1 - bits.UintSize, -1, 0, 1, bits.UintSize} {
				for _, c := range []int64{-1, 1} {
					k := words*bits.UintSize + delta
					want := power(2*k, 1)
					want.Add(want, new(big.Int).Lsh(big.NewInt(c), uint(k+1)))
					x := power(k, c)
					for _, y := range []*big.Int{x, power(k, c)} {
						testkit.Equal(t, MulWith(new(big.Int), x, y, conv.WithBackend(b)).Bits(), want.Bits(), "(2^%d%+d)²", k, c)
					}
				}
			}
		}
	})
}

func TestLopsidedAroundThresholds(t *testing.T) {
	testkit.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
		r, l := testkit.Rand(3), limitsFor(options.SetOf(b))
		for _, long := range []int{2*l.piece - 1, 2 * l.piece} {
			for _, short := range []int{1, 2, min(l.lopsided+2, 256), 257} {
				x, y := striped(r, long), random(r, short)
				check(t, MulWith(dirty(long+short), y, x, conv.WithBackend(b)), x, y)
			}
		}
	})
}

func TestTransformsOfAnyLength(t *testing.T) {
	testkit.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
		r, m := testkit.Rand(4), eager(b, 1)
		for n := 1; n <= 34; n++ {
			checkShapes(t, m, r, n, 1+r.IntN(n))
		}
		for range rounds(64) {
			checkShapes(t, m, r, 1+r.IntN(1<<r.IntN(14)), 1+r.IntN(1<<r.IntN(12)))
		}
	})
}

func TestJustPastPowersOfTwo(t *testing.T) {
	testkit.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
		r, m := testkit.Rand(9), eager(b, 1)
		for n := 127; n < 147; n++ {
			checkShapes(t, m, r, n, n)
			checkShapes(t, m, r, n+110, 20)
		}
		// And past sums of two and three of them.
		for _, n := range []int{2048 + 512, 2048 + 1024, 2048 + 1024 + 512} {
			checkShapes(t, m, r, n+1, n+1)
			checkShapes(t, m, r, n+r.IntN(200), n)
		}
	})
}

// Lowering the limits reaches, with short operands, the paths of huge ones.
func TestPiecesHalvesAndShortLimbs(t *testing.T) {
	testkit.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
		r := testkit.Rand(5)
		for range rounds(24) {
			m := eager(b, 1+r.IntN(2)*r.IntN(9))
			m.piece, m.longest = 1+r.IntN(200), 100+r.IntN(900)
			m.largestTerm = termBound(40+r.IntN(100), bits.UintSize)
			m.lopsided = r.IntN(12)
			m.balanced = m.lopsided
			checkShapes(t, m, r, 1+r.IntN(5000), 1+r.IntN(20))
			checkShapes(t, m, r, 1+r.IntN(900), 1+r.IntN(900))
		}
	})
}

func TestLimbsFitThreePrimes(t *testing.T) {
	l := limitsFor(options.SetOf(dispatch.Default()))
	for words := 1; words <= l.longest/2; words += 1 + words/64 {
		width := l.limbWidth(words)
		if limbCount(words, width)+limbCount(l.longest-words, width)-1 > conv.MaxLen {
			t.Fatalf("%d words make too many limbs of %d bits", words, width)
		}
	}
	for _, bound := range []float64{termBound(1, bits.UintSize), l.largestTerm} {
		if n := [...]func(float64) int{primesFor[uint32], primesFor[uint64]}[bits.UintSize/64](bound); n != 3 {
			t.Errorf("terms below %g take %d primes", bound, n)
		}
	}
}

func primesFor[T uint32 | uint64](bound float64) int {
	terms := product.Exact(options.SetOf(dispatch.Default()), []T{0}, []T{1}, []T{1}, bound, 1)
	defer terms.Release()
	return len(terms.Basis)
}

// timesOnes returns x·(2^(n words) - 1), without multiplying.
func timesOnes(x *big.Int, n int) *big.Int {
	z := new(big.Int).Lsh(x, uint(n*bits.UintSize))
	return z.Sub(z, x)
}

func TestLargestTerms(t *testing.T) {
	if testing.Short() {
		t.Skip("takes half a gigabyte")
	}
	const n = 1 << 22 // on 64-bit targets, limbs of a word would overflow three primes
	x := ones(nil, n)
	testkit.Equal(t, Sqr(new(big.Int), x).Bits(), timesOnes(x, n).Bits(), "%d words", n)
}

func TestManyWorkers(t *testing.T) {
	r := testkit.Rand(6)
	for _, lengths := range [][2]int{{70_001, 65_536}, {300_000, 3}, {140_000, 3000}} {
		long, short := lengths[0], lengths[1]
		for _, shape := range shapes[:max(rounds(len(shapes)), 1)] {
			x, y := shape(r, long), ones(r, short)
			want := timesOnes(x, short).Bits()
			for _, workers := range []int{1, 2, 64} {
				got := MulWith(dirty(long+short), x, y, conv.WithWorkers(workers))
				testkit.Equal(t, got.Bits(), want, "%d by %d words on %d workers", long, short, workers)
			}
			m := eager(dispatch.Default(), 64)
			m.largestTerm = termBound(1+short/8, bits.UintSize)
			testkit.Equal(t, m.mul(new(big.Int), x, y).Bits(), want, "%d by %d words in short limbs", long, short)
		}
	}
}

func TestConcurrentCalls(t *testing.T) {
	r := testkit.Rand(7)
	x, y := random(r, 5000), random(r, 4000)
	products := make([]big.Int, 8)
	var group sync.WaitGroup
	for i := range products {
		group.Go(func() { Mul(&products[i], x, y) })
	}
	group.Wait()
	for i := range products {
		check(t, &products[i], x, y)
	}
}

func TestWarmCallsDoNotAllocate(t *testing.T) {
	r, z := testkit.Rand(8), new(big.Int)
	if testing.CoverMode() == "" { // counters stop inlining
		testkit.NoAllocations(t, "Mul of local variables", func() {
			var x, y big.Int
			Sqr(z, x.SetBits(one.Bits()))
			Mul(z, &x, y.SetBits(one.Bits()))
		})
	}
	for _, lengths := range [][2]int{{3, 2}, {5000, 5000}, {50_000, 5}, {50_000, 200}} {
		x, y := random(r, lengths[0]), random(r, lengths[1])
		testkit.NoAllocations(t, "MulWith", func() { MulWith(z, x, y, conv.WithWorkers(1)) })
	}
}

func FuzzMul(f *testing.F) {
	f.Add([]byte{1}, []byte{255, 255, 255, 255, 255, 255, 255, 255, 255}, uint8(0))
	f.Add(slices.Repeat([]byte{255}, 2000), []byte{1, 0, 0, 0, 0, 0, 0, 0, 1}, uint8(7))
	f.Fuzz(func(t *testing.T, a, b []byte, tightness uint8) {
		x, y, m := new(big.Int).SetBytes(a), new(big.Int).SetBytes(b), eager(dispatch.Default(), 1)
		m.piece, m.longest, m.largestTerm = 1, 300-int(tightness), termBound(16+int(tightness), bits.UintSize)
		check(t, m.mul(new(big.Int), x, y), x, y)
	})
}
