package fft_test

import (
	"errors"
	"fmt"
	"log"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/fft"
	"github.com/butterfly/butterfly/internal/testkit"
)

func ExampleNewDCT() {
	plan, err := fft.NewDCT(2, 4, fft.Orthonormal())
	if err != nil {
		log.Fatal(err)
	}
	a := []float64{1, 2, 4, 3}
	plan.Forward(a)
	fmt.Printf("%.3f\n", a)
	plan.Inverse(a)
	fmt.Printf("%.3f\n", a)
	// Output:
	// [5.000 -1.848 -1.000 0.765]
	// [1.000 2.000 4.000 3.000]
}

// A trigKind has term k = 2·Σ x[j]·f(π·(j+in/2)·(k+out/2)/(n+extra)). The inputs
// that halved lists count half, where -1 is the last. If orthonormal, they count
// 1/√2 instead, and so do the outputs that shrunk lists.
type trigKind struct {
	sine                 bool
	kind, in, out, extra int
	halved, shrunk       []int
}

var trigKinds = []trigKind{
	{false, 1, 0, 0, -1, []int{0, -1}, []int{0, -1}},
	{false, 2, 1, 0, 0, nil, []int{0}},
	{false, 3, 0, 1, 0, []int{0}, nil},
	{false, 4, 1, 1, 0, nil, nil},
	{true, 1, 2, 2, 1, nil, nil},
	{true, 2, 1, 2, 0, nil, []int{-1}},
	{true, 3, 2, 1, 0, []int{-1}, nil},
	{true, 4, 1, 1, 0, nil, nil},
}

func (c trigKind) String() string {
	return fmt.Sprint(map[bool]string{false: "DCT", true: "DST"}[c.sine], c.kind)
}

func (c trigKind) plan(t testing.TB, shape []int, opts ...fft.Option) *fft.TrigPlan {
	t.Helper()
	newPlan := fft.NewDCTND
	if c.sine {
		newPlan = fft.NewDSTND
	}
	p, err := newPlan(c.kind, shape, opts...)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// term returns a function that sums one term by the definition, in twice the precision.
func (c trigKind) term(n int, orthonormal bool) func(x []float64, k int) float64 {
	roots := testkit.PreciseRoots(8 * (n + c.extra))
	lists := func(ends []int, i int) bool { return slices.Contains(ends, i) || slices.Contains(ends, i-n) }
	scale, half := 2.0, 0.5
	if orthonormal {
		scale, half = math.Sqrt(2/float64(n+c.extra)), math.Sqrt(0.5)
	}
	return func(x []float64, k int) float64 {
		var sum testkit.Precise
		for j, v := range x {
			if lists(c.halved, j) {
				v *= half
			}
			sum = sum.Add(roots[int64(2*j+c.in)*int64(2*k+c.out)%int64(len(roots))].Mul(testkit.Exactly(complex(v, 0))))
		}
		y := real(sum.Round())
		if c.sine {
			y = -imag(sum.Round())
		}
		if orthonormal && lists(c.shrunk, k) {
			y *= half
		}
		return scale * y
	}
}

// byDefinition transforms a batch along the axes of a shape, or along those listed.
func (c trigKind) byDefinition(x []float64, shape []int, orthonormal bool, axes ...int) []float64 {
	x, inner := slices.Clone(x), 1
	for axis, n := range slices.Backward(shape) {
		if axes == nil || slices.Contains(axes, axis) {
			term, line := c.term(n, orthonormal), make([]float64, n)
			for i := range len(x) / n {
				column := x[i/inner*inner*n+i%inner:]
				for j := range line {
					line[j] = column[j*inner]
				}
				for k := range line {
					column[k*inner] = term(line, k)
				}
			}
		}
		inner *= n
	}
	return x
}

// trigError is the documented bound on the relative RMS error along one axis.
const trigError = 1e-15

func wantRMS(t *testing.T, got, want []float64, bound float64, what string) {
	t.Helper()
	var wrong, all float64
	for i, x := range want {
		wrong, all = wrong+(got[i]-x)*(got[i]-x), all+x*x
	}
	if relative := math.Sqrt(wrong / all); !(relative <= bound) {
		t.Fatalf("%s: the relative RMS error is %.2g, above %.2g", what, relative, bound)
	}
}

// checkTrig compares a batch with the definition on every back end, and inverts it.
func checkTrig(t *testing.T, c trigKind, shape []int, batch int, orthonormal bool) {
	t.Helper()
	if slices.Contains(shape, -c.extra) {
		return
	}
	x := testkit.Floats[float64](testkit.Rand(uint64(shape[0])), batch*c.plan(t, shape).Len())
	want, bound := c.byDefinition(x, shape, orthonormal), trigError*float64(len(shape))
	for _, b := range dispatch.Backends() {
		opts := []fft.Option{fft.WithBackend(b)}
		if orthonormal {
			opts = append(opts, fft.Orthonormal())
		}
		p, got := c.plan(t, shape, opts...), slices.Clone(x)
		forward, inverse := p.ForwardBatch, p.InverseBatch
		if batch == 1 {
			forward, inverse = p.Forward, p.Inverse
		}
		what := fmt.Sprintf("%v of %d × %v on %v, orthonormal %t", c, batch, shape, b, orthonormal)
		forward(got)
		wantRMS(t, got, want, bound, what)
		copy(got, want)
		inverse(got)
		wantRMS(t, got, x, bound, "inverse "+what)
	}
}

func TestTrigLengths(t *testing.T) {
	lengths := []int{1, 2, 3, 8, 13, 32, 70, 81}
	if !testing.Short() {
		lengths = []int{255, 256, 257, 510}
		for n := range 140 {
			lengths = append(lengths, n+1)
		}
	}
	for _, c := range trigKinds {
		for _, n := range lengths {
			checkTrig(t, c, []int{n}, 1, false)
			if n < 20 || n%7 < 2 || n == 81 {
				checkTrig(t, c, []int{n}, 1, true)
			}
		}
	}
}

func TestTrigShapesAndBatches(t *testing.T) {
	shapes := [][]int{{5}, {70}, {8, 8}, {32, 32}, {1, 9}, {9, 1}, {2, 3, 4}, {11, 2}, {67, 3}, {72, 35}, {3, 66, 5}, {40, 69}, {100, 9}, {150, 3, 5}, {9, 300}, {140, 19}, {1}, {2}, {3}, {3, 3}, {4}, {6}, {7}, {1, 1}, {1, 70, 1}, {33, 5}}
	for i, shape := range shapes {
		for j, c := range trigKinds {
			large := shape[0]*shape[len(shape)-1] > 300
			if testing.Short() && (j != i%8 || i > 9 && large) || large && j%3 != i%3 && j != i%8 {
				continue
			}
			batch := 1 + j%2
			if terms := shape[0] * shape[len(shape)-1]; len(shape) == 1 {
				batch = 2500 / shape[0]
			} else if terms < 25 && j%2 == 1 {
				batch = 130
			}
			checkTrig(t, c, shape, batch, (i+j)%3 == 0)
		}
	}
}

func TestTrigChosenAxes(t *testing.T) {
	shape := []int{6, 1, 11, 4}
	x := testkit.Floats[float64](testkit.Rand(1), 6*11*4)
	for _, c := range trigKinds {
		for _, axes := range [][]int{{0}, {2}, {3, 0}, {}} {
			listed := slices.Clone(axes)
			if len(axes) == 2 {
				listed[0] = -1
			}
			p, got := c.plan(t, shape, fft.WithAxes(listed...)), slices.Clone(x)
			p.Forward(got)
			wantRMS(t, got, c.byDefinition(x, shape, false, axes...), 2*trigError, fmt.Sprint(c, axes))
			p.Inverse(got)
			wantRMS(t, got, x, 4*trigError, fmt.Sprint("inverse ", c, axes))
		}
	}
	if _, err := fft.NewDCTND(2, shape, fft.WithAxes(4)); !errors.Is(err, fft.ErrAxes) {
		t.Errorf("an axis beyond the shape: got %v", err)
	}
}

// Long lines take several calls of each kernel, and goroutines change no bit.
func TestTrigLongLines(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes a second")
	}
	r := testkit.Rand(1)
	for i, c := range trigKinds {
		n := []int{66_000, 33_075}[i/4] - c.extra
		x, p, term := testkit.Floats[float64](r, n), c.plan(t, []int{n}, fft.Orthonormal()), c.term(n, true)
		got := slices.Clone(x)
		p.Forward(got)
		for _, k := range []int{0, n / 2, n - 1, r.IntN(n), r.IntN(n)} {
			testkit.Near(t, got[k:k+1], []float64{term(x, k)}, 3*trigError, "term %d of %v", k, c)
		}
		p.Inverse(got)
		wantRMS(t, got, x, 2*trigError, c.String())
	}
	for _, shape := range [][]int{{1 << 18}, {30, 100, 90}} {
		serial, shared := trigKinds[1].plan(t, shape), trigKinds[1].plan(t, shape, fft.WithWorkers(3))
		want := testkit.Floats[float64](r, serial.Len())
		got := slices.Clone(want)
		serial.Forward(want)
		shared.Forward(got)
		testkit.Equal(t, got, want, "%v with goroutines", shape)
	}
}

func TestTrigDoesNotAllocate(t *testing.T) {
	for _, shape := range [][]int{{15}, {32}, {99}, {70, 9}} {
		var plans []*fft.TrigPlan
		for _, c := range trigKinds {
			plans = append(plans, c.plan(t, shape))
		}
		a := make([]float64, plans[0].Len())
		testkit.NoAllocations(t, fmt.Sprint("some kind of ", shape), func() {
			for _, p := range plans {
				p.Forward(a)
			}
		})
	}
}

func TestTrigRefusals(t *testing.T) {
	for _, c := range []struct {
		newPlan func(kind, n int, opts ...fft.Option) (*fft.TrigPlan, error)
		kind, n int
		want    error
		message string
	}{
		{fft.NewDCT, 0, 4, fft.ErrKind, "use 1, 2, 3 or 4"},
		{fft.NewDST, 5, 4, fft.ErrKind, ": 5;"},
		{fft.NewDCT, 2, 0, fft.ErrLength, "from 1"},
		{fft.NewDST, 4, fft.MaxLen + 1, fft.ErrLength, "at most"},
		{fft.NewDCT, 1, 1, fft.ErrLength, "at least 2"},
		{fft.NewDCT, 1, fft.MaxLen/2 + 2, fft.ErrLength, fmt.Sprint("at most ", fft.MaxLen/2+1)},
		{fft.NewDST, 1, fft.MaxLen / 2, fft.ErrLength, fmt.Sprint("at most ", fft.MaxLen/2-1)},
	} {
		if _, err := c.newPlan(c.kind, c.n); !errors.Is(err, c.want) || !strings.Contains(err.Error(), c.message) {
			t.Errorf("kind %d of %d terms: got %v, want %q", c.kind, c.n, err, c.message)
		}
	}
	p := trigKinds[1].plan(t, []int{4})
	p.ForwardBatch(nil)
	for want, call := range map[string]func(){
		"needs 4":       func() { p.Inverse(make([]float64, 8)) },
		"multiple of 4": func() { p.ForwardBatch(make([]float64, 6)) },
		"NewDCT":        func() { new(fft.TrigPlan).Forward(nil) },
	} {
		if message := testkit.Panic(call); !strings.Contains(message, want) {
			t.Errorf("the panic is %q, want %q", message, want)
		}
	}
}
