package numprint

import (
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/butterfly/butterfly/cmd/butterfly/internal/numfile"
)

func TestWriteIntegers(t *testing.T) {
	t.Run("int64", testWriteIntegers[int64])
	t.Run("uint32", testWriteIntegers[uint32])
	t.Run("uint64", testWriteIntegers[uint64])
}

func testWriteIntegers[T int64 | uint32 | uint64](t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	var values []T
	for i, ten := 0, uint64(1); i < 64; i, ten = i+1, ten*10 {
		values = append(values, T(ten-1), T(ten), -T(ten), T(1)<<i-1, T(1)<<i, -(T(1) << i))
	}
	for i := range uint64(10000) {
		values = append(values, T(i*10001), T(rng.Uint64()>>(i%64)), T(rng.Uint64()))
	}
	var got strings.Builder
	if err := Integers(&got, values); err != nil {
		t.Fatal(err)
	}
	lines := slices.Collect(strings.Lines(got.String()))
	if len(lines) != len(values) {
		t.Fatalf("%d lines for %d values", len(lines), len(values))
	}
	for i, x := range values {
		if lines[i] != fmt.Sprintln(x) {
			t.Fatalf("%d is written %q", x, lines[i])
		}
	}
}

func TestFloatsReadBack(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	values := []float64{0, math.Inf(1), math.Inf(-1), math.NaN(), math.MaxFloat64, -1.2345678901234567e-6, -9.999999999999999e20}
	for i := range 10000 {
		values = append(values, math.Float64frombits(rng.Uint64()), rng.NormFloat64()*math.Pow10(i%60-30))
	}
	var text strings.Builder
	if err := Floats(&text, values); err != nil {
		t.Fatal(err)
	}
	f, err := numfile.Read("floats", strings.NewReader(text.String()), numfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	got, err := f.Float64()
	if err != nil || slices.Compare(got, values) != 0 {
		t.Errorf("the values changed; error %v", err)
	}
}

func TestWriteError(t *testing.T) {
	r, w := io.Pipe()
	if err := r.Close(); err != nil {
		t.Fatal(err)
	}
	if err := Integers(w, []int64{1}); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("error %v, want the writer's", err)
	}
	if err := BigInts(w, []*big.Int{big.NewInt(1)}); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("error %v, want the writer's", err)
	}
}
