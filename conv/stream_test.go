package conv_test

import (
	"slices"
	"testing"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/conv/internal/convtest"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/testkit"
)

func TestStream(t *testing.T) { onRealAndComplex(t, testStream[float64], testStream[complex128]) }

func TestSingleStream(t *testing.T) { onSingles(t, testStream[float32], testStream[complex64]) }

func testStream[E testkit.Float](t *testing.T, _ floatFunc[E], on conv.Option) {
	r := testkit.Rand(1)
	cases := []struct{ taps, samples, spoiltTaps, spoiltSamples int }{
		{1, 50, 0, 0}, {5, 9000, 0, 0}, {600, 3, 0, 0}, {600, 7000, 0, 0}, {300, 900, 2, 0}, {530, 2000, 0, 3},
		{100, 9000, 0, 0}, {700, 3000, 300, 300}, {2049, 30000, 0, 0},
	}
	if floats.Single[E]() {
		cases = cases[:6]
	}
	if testing.Short() {
		cases = cases[:5]
		cases[1].samples, cases[3].samples, cases[4].samples, cases[4].spoiltSamples = 4500, 1100, 400, 1
	}
	for _, c := range cases {
		taps, signal := spoil(r, testkit.Floats[E](r, c.taps), c.spoiltTaps), spoil(r, testkit.Floats[E](r, c.samples), c.spoiltSamples)
		want, bound := testkit.ConvolveFloats(signal, taps), errorBound(signal, taps)
		streams := []*conv.Stream[E]{succeed(conv.NewStream(taps, on)), succeed(conv.NewStream(conjugateReversed(taps), on, conv.Correlate()))}
		clear(taps) // the streams have their own
		for i, sizes := range [][]int{{1, 0, 3}, {64}, {1, 100, 7, 5000}, {700, 129}, {c.samples}} {
			stream := streams[i%2]
			stream.Process(nil, signal[:c.samples/3])
			stream.Reset()
			got := slices.Clone(signal)
			for rest := got; len(rest) > 0; {
				n := min(sizes[r.IntN(len(sizes))], len(rest))
				rest = rest[len(stream.Process(rest, rest[:n])):]
			}
			testkit.Near(t, append(got, stream.Flush(nil)...), want, bound, "%+v in blocks of %v", c, sizes)
			testkit.Equal(t, stream.Flush(nil), nil, "the tail of an empty signal")
		}
	}
}

func TestDirectStreamIsExactOnIntegers(t *testing.T) {
	memory, taps := make([]float64, convtest.Size(10001, 1001)), make([]float64, 700)
	for i := range memory {
		memory[i], taps[i%len(taps)] = float64(i%97), float64(i%13)
	}
	signal := memory[:len(memory)-1]
	want, stream := testkit.ConvolveFloats(signal, taps), succeed(conv.NewStream(taps, conv.Direct()))
	got := stream.Process(memory[1:], signal)
	testkit.Equal(t, append(got, stream.Flush(nil)...), want, "dst one past the block")
}
