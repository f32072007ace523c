package ntt_test

import (
	"errors"
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/montgomery"
	"github.com/butterfly/butterfly/ntt"
)

// A shape is what a plan was made from.
type shape[T montgomery.Word] struct {
	p, coset      T
	rows, columns int
	negacyclic    bool
}

func (s shape[T]) plan(t *testing.T, opts ...ntt.Option) *ntt.Plan[T] {
	t.Helper()
	return mustPlan(t, s.p, s.rows, s.negacyclic, append(opts, ntt.WithCoset(uint64(s.coset)), ntt.WithColumns(s.columns))...)
}

// reverseRows returns the rows of a matrix in bit-reversed order.
func (s shape[T]) reverseRows(a []T) (reversed []T) {
	for i := range s.rows {
		reversed = append(reversed, a[reverse(i, s.rows)*s.columns:][:s.columns]...)
	}
	return reversed
}

// checkSpectrum compares a few values with the definition.
func (s shape[T]) checkSpectrum(t *testing.T, r *rand.Rand, root T, spectrum, terms []T) {
	t.Helper()
	for _, at := range []int{len(spectrum) - 1, r.IntN(len(spectrum)), r.IntN(len(spectrum))} {
		var column []T
		for i := at % s.columns; i < len(terms); i += s.columns {
			column = append(column, terms[i])
		}
		exponent := uint64(reverse(at/s.columns, s.rows))
		if s.negacyclic {
			exponent = 2*exponent + 1
		}
		x := testkit.MulMod(s.coset, testkit.PowMod(root, exponent, s.p), s.p)
		if want := testkit.Evaluate(column, x, s.p); spectrum[at] != want {
			t.Fatalf("%+v: value %d is %d, want %d", s, at, spectrum[at], want)
		}
	}
}

// check holds Forward against the definition, and every other method against
// Forward. The reversed ones share no twiddles with it on a coset.
func (s shape[T]) check(t *testing.T, r *rand.Rand, opts ...ntt.Option) {
	t.Helper()
	plan, size := s.plan(t, opts...), s.rows*s.columns
	words := testkit.Extremes[T](r, size, 0)
	terms, spectrum, got := make([]T, size), make([]T, size), make([]T, size)
	for i, x := range words {
		terms[i] = x % s.p
	}
	plan.ForwardTo(spectrum, terms)
	s.checkSpectrum(t, r, plan.Root(), spectrum, terms)
	plan.InverseTo(got, spectrum)
	testkit.Equal(t, got, terms, "InverseTo of %+v", s)
	plan.ForwardBatch([][]T{got})
	testkit.Equal(t, got, spectrum, "ForwardBatch of %+v", s)
	plan.InverseBatch([][]T{got})
	testkit.Equal(t, got, terms, "InverseBatch of %+v", s)
	plan.ForwardWords(got, words)
	testkit.Equal(t, got, spectrum, "ForwardWords of %+v", s)
	plan.InverseWords(got, words)
	plan.Forward(got)
	testkit.Equal(t, got, terms, "InverseWords of %+v", s)

	got = s.reverseRows(terms)
	plan.ForwardReversed(got)
	testkit.Equal(t, got, s.reverseRows(spectrum), "ForwardReversed of %+v", s)
	plan.InverseReversed(got)
	testkit.Equal(t, got, s.reverseRows(terms), "InverseReversed of %+v", s)

	short := shape[T]{s.p, 1, max(s.rows>>[]int{0, 1, 2, 3, r.IntN(12)}[r.IntN(5)], 1), s.columns, false}
	clear(terms[short.rows*s.columns:])
	plan.ForwardTo(spectrum, terms)
	values := terms[:short.rows*s.columns]
	if offset := []int{-1, 0, r.IntN(size - len(values) + 1)}[r.IntN(3)]; offset >= 0 {
		values = append(got[offset:offset], values...)
	}
	short.plan(t, opts...).Forward(values)
	plan.Extend(got, values)
	testkit.Equal(t, got, spectrum, "Extend of %d rows to %+v", short.rows, s)
}

func drawShape[T montgomery.Word](r *rand.Rand, p T, rows, columns int) shape[T] {
	coset := []T{1, 1, p - 1, 1 + T(r.Uint64N(uint64(p-1))), 1 + T(r.Uint64N(uint64(p-1)))}[r.IntN(5)]
	return shape[T]{p, coset, rows, columns, r.IntN(4) == 0 && (p-1)%T(2*rows) == 0}
}

func TestCosetsAndColumns(t *testing.T) {
	testkit.InBothWidths(t, testMatrices[uint32], testMatrices[uint64])
}

func testMatrices[T montgomery.Word](t *testing.T, b dispatch.Backend) {
	r, primes, words, draws := testkit.Rand(9), append(testkit.Primes[T](1<<16), 2, 17, 12289), 1<<15, 2
	if testing.Short() {
		words, draws = 1<<10, 1
	}
	for _, columns := range []int{1, 1, 1, 2, 3, 4, 5, 6, 7, 8, 9, 12, 16, 17, 24, 64, 100, 1000, 9001, 1 << 14} {
		for rows := 1; rows*columns <= words; rows *= 2 {
			for range draws {
				if p := primes[r.IntN(len(primes))]; (p-1)%T(rows) == 0 {
					drawShape(r, p, rows, columns).check(t, r, ntt.WithBackend(b))
				}
			}
		}
	}
}

// Few rows are extended many blocks at a time, in every layout.
func TestExtendFromFewRows(t *testing.T) {
	testkit.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
		const p = 2130706433
		r := testkit.Rand(16)
		for _, columns := range []int{1, 2, 3, 7, 8, 9, 16} {
			long := drawShape[uint32](r, p, 2048>>bits.Len(uint(columns/2)), columns)
			plan := long.plan(t, ntt.WithBackend(b))
			for rows := 1; rows <= 32; rows *= 2 {
				terms, got := testkit.Extremes[uint32](r, rows*columns, p), make([]uint32, long.rows*columns)
				values, want := slices.Clone(terms), slices.Concat(terms, got[len(terms):])
				shape[uint32]{p, 1, rows, columns, false}.plan(t).Forward(values)
				plan.Extend(got, values)
				long.checkSpectrum(t, r, plan.Root(), got, terms)
				plan.Forward(want)
				testkit.Equal(t, got, want, "Extend of %d rows to %+v", rows, long)
			}
		}
	})
}

func TestMatricesOnManyGoroutines(t *testing.T) {
	r, sizes := testkit.Rand(10), [][2]int{{1 << 16, 3}, {1 << 18, 1}, {1 << 12, 64}, {1 << 11, 101}, {8, 30001}, {2, 1 << 17}, {1, 1 << 18}}
	if testing.Short() {
		sizes = sizes[:1]
	}
	for _, size := range sizes {
		shape[uint32]{2130706433, 3, size[0], size[1], false}.check(t, r, ntt.WithWorkers(3))
		if !testing.Short() {
			drawShape[uint64](r, 562932773552129, size[0], size[1]).check(t, r, ntt.WithWorkers(64))
			drawShape[uint64](r, 998244353, size[0], size[1]).check(t, r, ntt.WithWorkers(2))
		}
	}
}

func TestWithChangesOnlyWhatItIsGiven(t *testing.T) {
	const p, n = 12289, 64
	r, s := testkit.Rand(11), shape[uint32]{p, 11, n, 1, true}
	plan := s.plan(t)
	cube := testkit.PowMod(plan.Root(), 3, p)
	for _, c := range []struct {
		option ntt.Option
		want   shape[uint32]
		root   uint32
	}{
		{ntt.WithColumns(3), shape[uint32]{p, 11, n, 3, true}, plan.Root()},
		{ntt.WithCoset(p + 5), shape[uint32]{p, 5, n, 1, true}, plan.Root()},
		{ntt.WithRoot(uint64(cube)), s, cube},
		{ntt.WithWorkers(2), s, plan.Root()},
	} {
		changed, err := plan.With(c.option)
		if err != nil {
			t.Fatal(err)
		}
		terms, got := testkit.Residues[uint32](r, n*c.want.columns, p), make([]uint32, n*c.want.columns)
		changed.ForwardTo(got, terms)
		c.want.checkSpectrum(t, r, c.root, got, terms)
		plan.ForwardTo(got[:n], terms[:n])
		s.checkSpectrum(t, r, plan.Root(), got[:n], terms[:n])
	}
	if allocations := testing.AllocsPerRun(5, func() { _, _ = plan.With(ntt.WithColumns(4), ntt.WithWorkers(2)) }); allocations > 4 {
		t.Errorf("With takes %v allocations, so it builds twiddles", allocations)
	}
}

func TestBadCosetsAndColumns(t *testing.T) {
	plan := mustPlan[uint32](t, 17, 8, false, ntt.WithColumns(3))
	for _, c := range []struct {
		option   ntt.Option
		want     error
		mentions string
	}{
		{ntt.WithCoset(0), ntt.ErrCoset, "0 modulo 17"},
		{ntt.WithCoset(34), ntt.ErrCoset, "34"},
		{ntt.WithColumns(0), ntt.ErrLength, "0 columns"},
		{ntt.WithColumns(math.MaxInt / 4), ntt.ErrLength, "columns"},
		{ntt.WithRoot(4), ntt.ErrRoot, "order 8"},
	} {
		_, fromNew := ntt.New[uint32](17, 8, c.option)
		_, fromWith := plan.With(c.option)
		for _, err := range []error{fromNew, fromWith} {
			if !errors.Is(err, c.want) || !strings.Contains(err.Error(), c.mentions) {
				t.Errorf("got %v, want %v mentioning %q", err, c.want, c.mentions)
			}
		}
	}
	ones := slices.Repeat([]uint32{1}, 48)
	for _, values := range []int{0, 2, 7, 9, 48} {
		for _, call := range []func(){func() { plan.Extend(ones[:24], ones[:values]) }, func() { plan.ForwardReversed(ones[:values]) }} {
			if message := testkit.Panic(call); !strings.Contains(message, "8 rows and 3 columns") || !strings.Contains(message, fmt.Sprint(values, " values")) {
				t.Errorf("got the panic %q for %d values", message, values)
			}
		}
	}
	testkit.Equal(t, ones, slices.Repeat([]uint32{1}, 48), "a refused slice")
}

func TestMatricesStayWithinTheirSliceAndDoNotAllocate(t *testing.T) {
	testkit.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
		const p = 2130706433
		fence := testkit.NewFence[uint32](t, 1<<11)
		for _, size := range [][2]int{{2, 3}, {4, 7}, {64, 1}, {64, 5}, {64, 9}, {32, 16}} {
			plan := shape[uint32]{p, 3, size[0], size[1], false}.plan(t, ntt.WithBackend(b))
			for _, atEnd := range []bool{false, true} {
				a := fence.Place(testkit.Residues[uint32](testkit.Rand(12), size[0]*size[1], p), atEnd)
				testkit.NoAllocations(t, "a matrix", func() {
					plan.Forward(a)
					plan.Inverse(a)
					plan.ForwardReversed(a)
					plan.InverseReversed(a)
					plan.Extend(a, a[:len(a)/2])
				})
			}
		}
	})
}

// Some tables are built by the first call that needs them.
func TestFirstCallsFromManyGoroutines(t *testing.T) {
	s := shape[uint32]{2130706433, 3, 8, 1, false}
	plan, terms := s.plan(t), testkit.Residues(testkit.Rand(13), 8, s.p)
	var group sync.WaitGroup
	var reversed, batched, extended [4][]uint32
	for i := range reversed {
		reversed[i], batched[i], extended[i] = s.reverseRows(terms), slices.Repeat(terms, 4), make([]uint32, 8)
		group.Go(func() {
			plan.ForwardReversed(reversed[i])
			plan.ForwardBatch(slices.Collect(slices.Chunk(batched[i], 8)))
			plan.Extend(extended[i], terms[:1])
		})
	}
	group.Wait()
	for i := range reversed {
		s.checkSpectrum(t, testkit.Rand(14), plan.Root(), s.reverseRows(reversed[i]), terms)
		s.checkSpectrum(t, testkit.Rand(15), plan.Root(), batched[i][24:], terms)
		testkit.Equal(t, extended[i], slices.Repeat(terms[:1], 8), "the extension of a constant")
	}
}

func ExampleWithCoset() {
	plan, _ := ntt.New[uint32](17, 4, ntt.WithCoset(3))
	a := []uint32{1, 2, 0, 0} // 1 + 2x
	plan.Forward(a)
	ntt.BitReverse(a)
	fmt.Println("at 3 times the powers of", plan.Root(), "it is", a)
	// Output: at 3 times the powers of 13 it is [7 11 12 8]
}

func ExampleWithColumns() {
	plan, _ := ntt.New[uint32](17, 2, ntt.WithColumns(3))
	a := []uint32{
		5, 6, 7,
		1, 2, 3,
	}
	plan.Forward(a)
	fmt.Println("at 1:", a[:3], "at -1:", a[3:])
	// Output: at 1: [6 8 10] at -1: [4 4 4]
}

func ExamplePlan_Extend() {
	plan, _ := ntt.New[uint32](17, 4, ntt.WithCoset(3))
	values, extended := []uint32{3, 16}, make([]uint32, 4) // 1 + 2x at 1 and -1
	plan.Extend(extended, values)
	ntt.BitReverse(extended)
	fmt.Println(extended)
	// Output: [7 11 12 8]
}
