package nat

import (
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/product"
	"github.com/butterfly/butterfly/internal/testkit"
)

func check(t *testing.T, got, x, y *big.Int) {
	t.Helper()
	testkit.EqualInt(t, got, new(big.Int).Mul(x, y), "%d by %d words", len(x.Bits()), len(y.Bits()))
}

func eager(b dispatch.Backend, workers int) Multiplier { return Eager(options.SetOf(b), workers) }

func checkShapes(t *testing.T, m Multiplier, r *rand.Rand, long, short int) {
	t.Helper()
	for _, shape := range testkit.IntShapes {
		x, y := shape(r, long), shape(r, short)
		check(t, m.Mul(testkit.DirtyInt(long+short), x, y), x, y)
		check(t, m.Mul(new(big.Int), y, y), y, y)
	}
}

func TestOperandsThatShareWords(t *testing.T) {
	m, words := eager(dispatch.Default(), 1), testkit.RandomInt(testkit.Rand(2), 900).Bits()
	view := func(lo, hi int) *big.Int { return new(big.Int).SetBits(words[lo:hi]) }
	before, x := slices.Clone(words), view(500, 700)
	for _, y := range []*big.Int{view(500, 700), view(500, 650), view(600, 800)} {
		check(t, m.Mul(view(0, 1), x, y.Neg(y)), x, y)
	}
	testkit.Equal(t, words, before, "the shared words")
}

func TestSquaresAroundThresholds(t *testing.T) {
	testkit.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
		m := New(options.SetOf(b), 0)
		for _, words := range []int{1, min(m.schoolbook.Square, 32), 64, m.transform.Balanced, m.transform.Square, 512, 2048} {
			for _, delta := range []int{1 - bits.UintSize, -1, 0, 1, bits.UintSize} {
				if testing.Short() && words > 512 && delta != 0 && delta != 1 {
					continue
				}
				for _, c := range []int64{-1, 1} {
					k := words*bits.UintSize + delta
					want := testkit.NearPowerOfTwo(2*k, 1)
					want.Add(want, new(big.Int).Lsh(big.NewInt(c), uint(k+1)))
					x := testkit.NearPowerOfTwo(k, c)
					for _, y := range []*big.Int{x, testkit.NearPowerOfTwo(k, c)} {
						testkit.Equal(t, m.Mul(new(big.Int), x, y).Bits(), want.Bits(), "(2^%d%+d)²", k, c)
					}
				}
			}
		}
	})
}

func TestLopsidedAroundThresholds(t *testing.T) {
	testkit.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
		r, m := testkit.Rand(3), New(options.SetOf(b), 0)
		for _, long := range []int{2*m.piece - 1, 2 * m.piece} {
			for _, short := range []int{1, 2, 20, min(m.transform.Lopsided+2, 256), 257} {
				if testing.Short() && short > 2 && b != dispatch.Default() {
					break
				}
				x, y := testkit.StripedInt(r, long), testkit.RandomInt(r, short)
				check(t, m.Mul(testkit.DirtyInt(long+short), y, x), x, y)
			}
		}
	})
}

const longestSchoolbook = backend.MaxColumnLimbs * backend.LimbBits / 64

func TestSchoolbookOfAnyLength(t *testing.T) {
	if bits.UintSize == 32 {
		t.Skip("the schoolbook is for words of 64 bits")
	}
	testkit.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
		if l := limitsByBackend.For(options.SetOf(b)); l.schoolbook != never && max(l.transform.Balanced, l.transform.Square) > longestSchoolbook {
			t.Errorf("the schoolbook is used past %d words", longestSchoolbook)
		}
		r, m := testkit.Rand(10), Multiplier{options.SetOf(b), 1, newLimits(Crossover{}, never)}
		for long := 1; long <= 2*groupWords+2; long++ {
			for short := long; short > 0; short -= 1 + r.IntN(4) {
				checkShapes(t, m, r, long, short)
			}
		}
		checkShapes(t, m, r, 1000, longestSchoolbook)
	})
}

func TestTransformsOfAnyLength(t *testing.T) {
	testkit.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
		r, m := testkit.Rand(4), eager(b, 1)
		for n := 1; n <= 34; n++ {
			checkShapes(t, m, r, n, 1+r.IntN(n))
		}
		for range testkit.Rounds(64) {
			checkShapes(t, m, r, 1+r.IntN(1<<r.IntN(14)), 1+r.IntN(1<<r.IntN(12)))
		}
	})
}

func TestJustPastPowersOfTwo(t *testing.T) {
	testkit.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
		r, m := testkit.Rand(9), eager(b, 1)
		for n := 127; n < 147; n++ {
			if !testing.Short() || n < 131 || n%8 == 1 {
				checkShapes(t, m, r, n, n)
				checkShapes(t, m, r, n+110, 20)
			}
		}
		// And past sums of two and three of them.
		for _, n := range []int{2048 + 512, 2048 + 1024, 2048 + 1024 + 512} {
			if testing.Short() { // math/big is slow at these lengths
				x := testkit.StripedInt(r, n+1)
				testkit.EqualInt(t, m.Mul(new(big.Int), x, testkit.LargestInt(r, n+1)), timesOnes(x, n+1), "%d words", n+1)
				continue
			}
			checkShapes(t, m, r, n+1, n+1)
			checkShapes(t, m, r, n+r.IntN(200), n)
		}
	})
}

// Lowering the limits reaches, with short operands, the paths of huge ones.
func TestPiecesHalvesAndShortLimbs(t *testing.T) {
	testkit.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
		r := testkit.Rand(5)
		for range testkit.Rounds(24) {
			m := eager(b, 1+r.IntN(2)*r.IntN(9))
			m.piece, m.longest = 1+r.IntN(200), 100+r.IntN(900)
			m.largestTerm = termBound(40+r.IntN(100), bits.UintSize)
			m.transform.Lopsided = r.IntN(12)
			m.transform.Balanced = m.transform.Lopsided
			checkShapes(t, m, r, 1+r.IntN(5000), 1+r.IntN(20))
			checkShapes(t, m, r, 1+r.IntN(900), 1+r.IntN(900))
		}
	})
}

func TestLimbsFitThreePrimes(t *testing.T) {
	l := limitsByBackend.For(options.SetOf(dispatch.Default()))
	for words := 1; words <= l.longest/2; words += 1 + words/64 {
		width := l.limbWidth(words)
		if limbCount(words, width)+limbCount(l.longest-words, width)-1 > backend.MaxLen {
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
	x := testkit.LargestInt(nil, n)
	testkit.Equal(t, New(options.SetOf(dispatch.Default()), 0).Mul(new(big.Int), x, x).Bits(), timesOnes(x, n).Bits(), "%d words", n)
}

func TestManyWorkers(t *testing.T) {
	r := testkit.Rand(6)
	for _, lengths := range [][2]int{{70_001, 65_536}, {300_000, 3}, {140_000, 3000}} {
		long, short := lengths[0], lengths[1]
		for _, shape := range testkit.IntShapes[:testkit.Rounds(len(testkit.IntShapes))] {
			x, y := shape(r, long), testkit.LargestInt(r, short)
			want := timesOnes(x, short).Bits()
			for _, workers := range []int{1, 2, 64} {
				if testing.Short() && workers != 64 {
					continue
				}
				got := New(options.SetOf(dispatch.Default()), workers).Mul(testkit.DirtyInt(long+short), x, y)
				testkit.Equal(t, got.Bits(), want, "%d by %d words on %d workers", long, short, workers)
			}
			m := eager(dispatch.Default(), 64)
			m.largestTerm = termBound(1+short/8, bits.UintSize)
			testkit.Equal(t, m.Mul(new(big.Int), x, y).Bits(), want, "%d by %d words in short limbs", long, short)
		}
	}
}

func FuzzMul(f *testing.F) {
	f.Add([]byte{1}, []byte{255, 255, 255, 255, 255, 255, 255, 255, 255}, uint8(0))
	f.Add(slices.Repeat([]byte{255}, 2000), []byte{1, 0, 0, 0, 0, 0, 0, 0, 1}, uint8(7))
	f.Fuzz(func(t *testing.T, a, b []byte, tightness uint8) {
		x, y, m := new(big.Int).SetBytes(a), new(big.Int).SetBytes(b), eager(dispatch.Default(), 1)
		m.piece, m.longest, m.largestTerm = 1, 300-int(tightness), termBound(16+int(tightness), bits.UintSize)
		check(t, m.Mul(new(big.Int), x, y), x, y)
	})
}
