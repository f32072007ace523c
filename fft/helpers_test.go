package fft_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/butterfly/butterfly/fft"
	"github.com/butterfly/butterfly/internal/testkit"
)

func TestNextFastLen(t *testing.T) {
	next := func(n int) int {
		for ; ; n++ {
			rest := n
			for _, p := range []int{2, 3, 5, 7} {
				for rest%p == 0 {
					rest /= p
				}
			}
			if n <= 4 || rest == 1 && n%4 == 0 {
				return n
			}
		}
	}
	lengths := []int{44101, 1<<20 + 1, fft.MaxLen - 1, fft.MaxLen}
	for n := range 1100 {
		lengths = append(lengths, n-2)
	}
	for _, n := range lengths {
		if got, want := fft.NextFastLen(n), next(max(n, 1)); got != want {
			t.Fatalf("%d: got %d, want %d", n, got, want)
		}
	}
	if got := fft.NextFastLen(math.MaxInt); got != math.MaxInt {
		t.Errorf("beyond MaxLen: got %d", got)
	}
}

func TestFrequencies(t *testing.T) {
	for _, c := range []struct {
		frequency func(k, n int) float64
		n         int
		want      []float64
	}{
		{fft.Frequency, 0, nil},
		{fft.Frequency, 1, []float64{0}},
		{fft.Frequency, 4, []float64{0, 0.25, -0.5, -0.25}},
		{fft.Frequency, 5, []float64{0, 0.2, 0.4, -0.4, -0.2}},
		{fft.RealFrequency, 0, nil},
		{fft.RealFrequency, 4, []float64{0, 0.25, 0.5}},
		{fft.RealFrequency, 5, []float64{0, 0.2, 0.4}},
	} {
		for k, want := range c.want {
			if got := c.frequency(k, c.n); got != want {
				t.Errorf("term %d of %d: got %v, want %v", k, c.n, got, want)
			}
		}
		for _, k := range []int{-1, len(c.want)} {
			if message := testkit.Panic(func() { c.frequency(k, c.n) }); !strings.Contains(message, "has no term") {
				t.Errorf("term %d of %d: the panic is %q", k, c.n, message)
			}
		}
	}
}

func TestShift(t *testing.T) {
	for _, shape := range [][]int{{0}, {1}, {6}, {7}, {4, 6}, {3, 5}, {2, 1, 3, 4}, {3, 0}} {
		terms := 1
		for _, n := range shape {
			terms *= n
		}
		original, want := make([]int, terms), make([]int, terms)
		for i := range original {
			to, step := 0, 1
			for _, n := range slices.Backward(shape) {
				to, step = to+(i/step+n/2)%n*step, step*n
			}
			original[i], want[to] = i, i
		}
		if len(shape) == 1 {
			shape = nil
		}
		a := slices.Clone(original)
		fft.Shift(a, shape...)
		testkit.Equal(t, a, want, "Shift %v", shape)
		fft.Unshift(a, shape...)
		testkit.Equal(t, a, original, "Unshift %v", shape)
	}
	for _, shape := range [][]int{{3}, {12}, {-2, -3}, {0}, {math.MaxInt, math.MaxInt, 6}} {
		if message := testkit.Panic(func() { fft.Shift(make([]int, 6), shape...) }); !strings.Contains(message, "not the shape") {
			t.Errorf("%v: the panic is %q", shape, message)
		}
	}
}
