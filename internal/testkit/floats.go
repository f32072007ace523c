package testkit

import (
	"math"
	"math/rand/v2"
	"testing"
)

// Float is a real or complex number.
type Float interface {
	float32 | float64 | complex64 | complex128
}

// Widen returns x as a complex number.
func Widen[E Float](x E) complex128 {
	switch x := any(x).(type) {
	case float32:
		return complex(float64(x), 0)
	case float64:
		return complex(x, 0)
	case complex64:
		return complex128(x)
	}
	return any(x).(complex128)
}

// Narrow returns z, or its real part, rounded.
func Narrow[E Float](z complex128) (x E) {
	switch x := any(&x).(type) {
	case *float32:
		*x = float32(real(z))
	case *float64:
		*x = real(z)
	case *complex64:
		*x = complex64(z)
	case *complex128:
		*x = z
	}
	return x
}

// Floats returns n random numbers whose parts lie in [-1, 1).
func Floats[E Float](r *rand.Rand, n int) []E {
	values := make([]E, n)
	for i := range values {
		values[i] = Narrow[E](complex(2*r.Float64()-1, 2*r.Float64()-1))
	}
	return values
}

// ConvolveFloats returns the convolution of a and b, by the definition.
func ConvolveFloats[E Float](a, b []E) []E {
	if len(a) == 0 || len(b) == 0 {
		return nil
	}
	c := make([]E, len(a)+len(b)-1)
	for i, x := range a {
		for j, y := range b {
			c[i+j] += x * y
		}
	}
	return c
}

// Near stops the test at the first part of a term that is off by more than the
// tolerance. NaN and the infinities match only themselves.
func Near[E Float](t testing.TB, got, want []E, tolerance float64, format string, args ...any) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf(format+": got %d terms, want %d", append(args, len(got), len(want))...)
	}
	near := func(x, y float64) bool {
		return x == y || math.Abs(x-y) <= tolerance || math.IsNaN(x) && math.IsNaN(y)
	}
	for i := range want {
		if x, y := Widen(got[i]), Widen(want[i]); !near(real(x), real(y)) || !near(imag(x), imag(y)) {
			t.Fatalf(format+": term %d is %v, want %v within %.2g", append(args, i, got[i], want[i], tolerance)...)
		}
	}
}
