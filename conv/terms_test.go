package conv_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/conv/internal/convtest"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/montgomery"
)

// source walks back from beyond the ends, one fold at a time. It returns -1 for a zero.
func source(b conv.Boundary, i, n int) int {
	for i < 0 || i >= n {
		switch below := i < 0; {
		case b == conv.Zeros:
			return -1
		case b == conv.Nearest || n == 1:
			return min(max(i, 0), n-1)
		case b == conv.Periodic:
			i = (i%n + n) % n
		case b == conv.Reflect && below:
			i = -1 - i
		case b == conv.Reflect:
			i = 2*n - 1 - i
		case below:
			i = -i
		default:
			i = 2*n - 2 - i
		}
	}
	return i
}

// termAt is the definition of one term of the full result, whose indices are k.
func (k arrayKind[E]) termAt(a, b conv.Array[E], boundary conv.Boundary, index []int) (sum E) {
	var add func(axis, i, j int)
	add = func(axis, i, j int) {
		if axis == len(index) {
			sum = k.mulAdd(sum, a.Data[i], b.Data[j])
			return
		}
		for tap := range b.Shape[axis] {
			if at := source(boundary, index[axis]-tap, a.Shape[axis]); at >= 0 {
				add(axis+1, i*a.Shape[axis]+at, j*b.Shape[axis]+tap)
			}
		}
	}
	add(0, 0, 0)
	return sum
}

// A request is a random choice of options, with the terms that it asks for.
type request struct {
	opts        []conv.Option
	boundary    conv.Boundary
	correlate   bool
	from, shape []int
}

// skewed returns a number from 1 to n, as likely to have few digits as many.
func skewed(r *rand.Rand, n int) int { return int(math.Pow(float64(n)+0.999, r.Float64())) }

func drawRequest(r *rand.Rand, a, b []int) request {
	q := request{boundary: conv.Boundary(max(r.IntN(8)-3, 0)), correlate: r.IntN(3) == 0}
	mode, shortest, longer, shorter := conv.Mode(r.IntN(6)), math.MaxInt, false, false
	for axis := range a {
		shortest = min(shortest, a[axis]+b[axis]-1)
		longer, shorter = longer || a[axis] > b[axis], shorter || a[axis] < b[axis]
	}
	if mode == conv.Valid && longer && shorter {
		mode = conv.Same
	}
	terms := []int{skewed(r, shortest), 1 + r.IntN(shortest)}[r.IntN(2)]
	first := r.IntN(shortest - terms + 1)
	q.opts = []conv.Option{conv.WithBoundary(q.boundary), conv.WithTerms(first, terms)}
	for axis := range a {
		if mode <= conv.Valid {
			q.opts[1] = conv.WithMode(mode)
			first, terms = modeWindow(mode, a[axis], b[axis])
		}
		q.from, q.shape = append(q.from, first), append(q.shape, terms)
	}
	if q.correlate {
		q.opts = append(q.opts, conv.Correlate())
	}
	return q
}

// checkRequest compares with the definition all the terms of a small call, and
// both ends and some others of a large one.
func (k arrayKind[E]) checkRequest(t *testing.T, r *rand.Rand, shapeA, shapeB []int) {
	a, b, q := k.array(shapeA), k.array(shapeB), drawRequest(r, shapeA, shapeB)
	given, backends, terms := b, convtest.Backends(), volume(q.shape)
	if q.correlate {
		given.Data = k.turn(b.Data)
	}
	opts := append(q.opts, conv.WithBackend(backends[r.IntN(len(backends))]), conv.WithWorkers(1+r.IntN(4)))
	if r.IntN(4) == 0 && terms < 1e7/len(b.Data) {
		opts = append(opts, conv.Direct())
	}
	got := succeed(k.linear(k.array(q.shape), a, given, opts...))
	what := fmt.Sprintf("%v x %v to %v from %v, boundary %d", shapeA, shapeB, q.shape, q.from, q.boundary)
	testkit.Equal(t, append(got.Shape, len(got.Data)), append(slices.Clone(q.shape), terms), "shape of %s", what)

	var some, want []E
	for i, count := 0, min(terms, max(convtest.Size(40_000, 2000)/len(b.Data), 5)); i < count; i++ {
		at := i * (terms - 1) / max(count-1, 1)
		some = append(some, got.Data[at])
		index := make([]int, len(q.shape))
		for axis, n := range slices.Backward(q.shape) {
			index[axis], at = q.from[axis]+at%n, at/n
		}
		want = append(want, k.termAt(a, b, q.boundary, index))
	}
	if q.boundary != conv.Zeros { // the bound counts the terms beyond the ends
		a.Data = slices.Repeat(a.Data, (terms+len(b.Data))/len(a.Data)+2)
	}
	k.compare(t, some, want, a.Data, b.Data, what)
}

func (k arrayKind[E]) testLines(t *testing.T) {
	r := testkit.Rand(1)
	for round := range convtest.Size(39, 8) {
		longest := []int{12, 300, 3000, convtest.Size(40_000, 1000)}[round%13%4]
		lenA := 1 + r.IntN(longest)
		lenB := []int{lenA, 1 + r.IntN(longest), skewed(r, longest)}[round%3]
		k.checkRequest(t, r, []int{lenA}, []int{lenB})
	}
}

func (k arrayKind[E]) testBlocks(t *testing.T) {
	r := testkit.Rand(2)
	for round := range convtest.Size(400, 20) {
		var a, b []int
		for range 1 + round%4 {
			longest := []int{50, 90, 14, 6}[round%4]
			a, b = append(a, skewed(r, longest)), append(b, skewed(r, longest))
		}
		k.checkRequest(t, r, a, b)
	}
}

// inLine returns the kind with a convolution in one dimension.
func (k arrayKind[E]) inLine(convolve func(dst, a, b []E, opts ...conv.Option) ([]E, error)) arrayKind[E] {
	k.linear = func(dst, a, b conv.Array[E], opts ...conv.Option) (conv.Array[E], error) {
		c, err := convolve(dst.Data, a.Data, b.Data, opts...)
		return conv.Array[E]{Data: c, Shape: []int{len(c)}}, err
	}
	return k
}

func reversed[E any](b []E) []E {
	b = slices.Clone(b)
	slices.Reverse(b)
	return b
}

// wordKind has terms of up to so many bits, and Go's own arithmetic.
func wordKind[E int64 | uint64](linear arrayFunc[E], width int) arrayKind[E] {
	r := testkit.Rand(1)
	return arrayKind[E]{
		linear: linear,
		draw: func(n int) []E {
			values := make([]E, n)
			for i := range values {
				values[i] = E(r.Uint64()) >> (64 - width)
			}
			return values
		},
		mulAdd:  func(sum, x, y E) E { return sum + x*y },
		turn:    reversed[E],
		compare: func(t *testing.T, got, want, _, _ []E, what string) { testkit.Equal(t, got, want, "%s", what) },
	}
}

func modLine[T montgomery.Word](m T) arrayKind[T] {
	return modularKind(m).inLine(func(dst, a, b []T, opts ...conv.Option) ([]T, error) { return conv.Mod(dst, a, b, m, opts...) })
}

func preparedLine[T montgomery.Word](m T) arrayKind[T] {
	return modularKind(m).inLine(func(dst, a, b []T, opts ...conv.Option) ([]T, error) {
		typical := []int{len(a), len(a), len(a) / 3, 2 * len(a)}[len(a)%4]
		return succeed(conv.Prepare(b, m, typical, opts...)).Mod(dst, a)
	})
}

func TestRangesAndBoundariesInOneDimension(t *testing.T) {
	for _, m := range []uint32{nttPrime, 1e9 + 7, 641, 1 << 31} {
		t.Run(fmt.Sprint("mod ", m), modLine(m).testLines)
	}
	t.Run("mod 2^64-59", modLine[uint64](1<<64-59).testLines)
	t.Run("prepared", preparedLine[uint32](12289).testLines)
	t.Run("prepared, wide", preparedLine[uint64](1<<61-1).testLines)
	t.Run("Wrap", wordKind[uint64](nil, 64).inLine(conv.Wrap).testLines)
	t.Run("Int64", wordKind[int64](nil, 26).inLine(conv.Int64).testLines)
	t.Run("single", floatKind[float32](nil, nil, 1).inLine(conv.Float32).testLines)
	t.Run("single complex", floatKind[complex64](nil, nil, 1).inLine(conv.Complex64).testLines)
	for spoilt := 0; spoilt <= 3; spoilt += 3 {
		t.Run(fmt.Sprint("real, spoilt ", spoilt), floatKind[float64](nil, nil, spoilt).inLine(conv.Float64).testLines)
		t.Run(fmt.Sprint("complex, spoilt ", spoilt), floatKind[complex128](nil, nil, spoilt).inLine(conv.Complex128).testLines)
	}
}

func TestRangesAndBoundariesInSeveralDimensions(t *testing.T) {
	t.Run("mod a prime", modularKind[uint32](nttPrime).testBlocks)
	t.Run("mod 2^63", modularKind[uint64](1<<63).testBlocks)
	t.Run("small integers", wordKind(conv.Int64ND, 20).testBlocks)
	t.Run("integers that might overflow", wordKind(conv.Int64ND, 28).testBlocks)
	for _, spoilt := range []int{0, 2, 60} {
		t.Run(fmt.Sprint("single complex, spoilt ", spoilt), floatKind(conv.Complex64ND, nil, spoilt).testBlocks)
		t.Run(fmt.Sprint("real, spoilt ", spoilt), floatKind(conv.Float64ND, nil, spoilt).testBlocks)
		t.Run(fmt.Sprint("complex, spoilt ", spoilt), floatKind(conv.Complex128ND, nil, spoilt).testBlocks)
	}
}

// Few terms of long inputs are shared among goroutines by pieces of b.
func (k arrayKind[E]) testLags(t *testing.T) {
	n := convtest.Size(300_000, 9000)
	a, b := k.array([]int{n}), k.array([]int{n})
	for _, lags := range []int{1, 7, 100, 3000} {
		window := conv.WithTerms(n-1-lags/2, lags)
		serial := succeed(k.linear(conv.Array[E]{}, a, b, window, conv.WithWorkers(1))).Data
		testkit.Equal(t, succeed(k.linear(conv.Array[E]{}, a, b, window, conv.WithWorkers(3))).Data, serial, "%d lags on 3 workers", lags)
		for _, i := range []int{0, lags - 1} {
			k.compare(t, serial[i:i+1], []E{k.termAt(a, b, conv.Zeros, []int{n - 1 - lags/2 + i})}, a.Data, b.Data, fmt.Sprint(lags, " lags"))
		}
	}
}

func TestFewLagsOnAnyNumberOfWorkers(t *testing.T) {
	t.Run("modular", modLine[uint32](1e9+7).testLags)
	t.Run("integers", wordKind[int64](nil, 25).inLine(conv.Int64).testLags)
	t.Run("real", floatKind[float64](nil, nil, 0).inLine(conv.Float64).testLags)
}

// The values are those of scipy.ndimage.convolve1d, with origin=-1 for the even kernel.
func TestBoundariesAsInSciPy(t *testing.T) {
	a, odd, even := []int64{1, 20, 300}, []int64{1, 2, 3, 4, 5, 6, 7, 8, 9}, []int64{1, 2, 3, 4}
	for boundary, want := range map[conv.Boundary][2][]int64{
		conv.Zeros:    {{985, 1306, 1627}, {22, 343, 664}},
		conv.Reflect:  {{6851, 5114, 3078}, {105, 347, 964}},
		conv.Mirror:   {{3415, 4108, 4910}, {1282, 423, 684}},
		conv.Nearest:  {{1915, 3130, 4644}, {29, 347, 964}},
		conv.Periodic: {{5655, 3918, 4872}, {1002, 1543, 665}},
	} {
		for i, b := range [][]int64{odd, even} {
			testkit.Equal(t, succeed(conv.Int64(nil, a, b, conv.WithMode(conv.Same), conv.WithBoundary(boundary))), want[i], "boundary %d", boundary)
		}
	}
}

func TestInt64NDOverflowsOnlyInWantedTerms(t *testing.T) {
	for _, n := range []int{2, 41} { // directly, and by transforms
		a := conv.Array[int64]{Data: make([]int64, n*n), Shape: []int{n, n}}
		b := conv.Array[int64]{Data: make([]int64, n*n), Shape: []int{n, n}}
		// The large product falls between two rows of Same.
		a.Data[n*n-1], b.Data[n-1] = 1<<40, 1<<40
		a.Data[0] = -3
		want := make([]int64, n*n)
		if n == 2 {
			want[1] = -3 << 40
		}
		testkit.Equal(t, succeed(conv.Int64ND(conv.Array[int64]{}, a, b, conv.WithMode(conv.Same))).Data, want, "side %d", n)

		dst := conv.Array[int64]{Data: slices.Repeat([]int64{7}, 4*n*n), Shape: []int{7, 7}}
		got, err := conv.Int64ND(dst, a, b)
		if got.Data != nil || !errors.Is(err, conv.ErrOverflow) || !strings.Contains(err.Error(), fmt.Sprintf("term %d ", n*(2*n-1)-1)) {
			t.Errorf("side %d: got %v", n, err)
		}
		testkit.Equal(t, append(dst.Data, int64(dst.Shape[0])), slices.Repeat([]int64{7}, 4*n*n+1), "dst after an overflow")
	}
}

func TestBadRangesAndBoundaries(t *testing.T) {
	a, dst := []float64{1, 2, 3}, []float64{7, 7, 7, 7, 7}
	square := conv.Array[float64]{Data: a, Shape: []int{3, 1}}
	for i, c := range []struct {
		opts     []conv.Option
		want     error
		mentions string
	}{
		{[]conv.Option{conv.WithTerms(-1, 2)}, conv.ErrLength, "term -1"},
		{[]conv.Option{conv.WithTerms(0, -2)}, conv.ErrLength, "-2 terms"},
		{[]conv.Option{conv.WithTerms(3, 3)}, conv.ErrLength, "give 5"},
		{[]conv.Option{conv.WithTerms(6, 0)}, conv.ErrLength, "give 5"},
		{[]conv.Option{conv.WithTerms(math.MaxInt, math.MaxInt)}, conv.ErrLength, "give 5"},
		{[]conv.Option{conv.WithTerms(0, 1), conv.WithMode(conv.Same)}, conv.ErrMode, "range"},
		{[]conv.Option{conv.WithBoundary(5)}, conv.ErrMode, "boundary 5"},
		{[]conv.Option{conv.WithBoundary(-1)}, conv.ErrMode, "boundary -1"},
	} {
		_, line := conv.Float64(dst, a, a, c.opts...)
		_, block := conv.Float64ND(conv.Array[float64]{Data: dst}, square, square, c.opts...)
		for _, err := range []error{line, block} {
			if !errors.Is(err, c.want) || !strings.Contains(err.Error(), c.mentions) {
				t.Errorf("case %d: got %v, want %v mentioning %q", i, err, c.want, c.mentions)
			}
		}
	}
	testkit.Equal(t, dst, []float64{7, 7, 7, 7, 7}, "dst after errors")
	testkit.Equal(t, succeed(conv.Float64(nil, a, a, conv.WithTerms(5, 0), conv.Correlate())), nil, "no terms")
	testkit.Equal(t, succeed(conv.Float64(nil, nil, a, conv.WithTerms(0, 0), conv.WithBoundary(conv.Mirror))), nil, "no input")
	testkit.Equal(t, succeed(conv.CyclicFloat64(nil, a, a, conv.WithTerms(9, 9), conv.WithBoundary(9), conv.Correlate())), []float64{13, 13, 10}, "ignored options")

	prepared := succeed(conv.Prepare([]uint32{1, 1}, 100, 0, conv.WithTerms(2, 2)))
	testkit.Equal(t, succeed(prepared.Mod(nil, []uint32{1, 2, 3})), []uint32{5, 3}, "a prepared range")
	if _, err := prepared.Mod(nil, []uint32{1, 2}); !errors.Is(err, conv.ErrLength) {
		t.Errorf("a prepared range outside the result gave %v", err)
	}
}

func TestZeroValuesNameTheirConstructors(t *testing.T) {
	for constructor, uses := range map[string][]func(){
		"conv.Prepare":       {func() { _, _ = new(conv.Prepared[uint32]).Mod(nil, []uint32{1}) }},
		"conv.NewOnline":     {func() { new(conv.Online[uint32]).Push(1, 1) }, new(conv.Online[uint64]).Reset},
		"conv.NewSemiOnline": {func() { new(conv.SemiOnline[uint32]).Push(1) }, new(conv.SemiOnline[uint64]).Reset},
		"conv.NewStream": {
			func() { new(conv.Stream[float64]).Process(nil, nil) }, func() { new(conv.Stream[float64]).Flush(nil) }, new(conv.Stream[complex128]).Reset,
		},
	} {
		for _, use := range uses {
			if message := testkit.Panic(use); !strings.HasSuffix(message, constructor) {
				t.Errorf("got the panic %q, want one that names %s", message, constructor)
			}
		}
	}
}
