package main

import (
	"io"
	"math/big"
	"os"
	"strings"
	"testing"

	"github.com/butterfly/butterfly/internal/pi"
	"github.com/butterfly/butterfly/internal/testkit"
)

func Example() {
	if err := run(os.Stdout, io.Discard, 30, fast); err != nil {
		panic(err)
	}
	// Output: 3.141592653589793238462643383279
}

func TestAgainstMathBig(t *testing.T) {
	var out strings.Builder
	digits := testkit.Rounds(40_000)
	if err := run(&out, io.Discard, digits, fast); err != nil {
		t.Fatal(err)
	}
	testkit.Equal(t, []byte(out.String()), []byte(pi.Chudnovsky.Digits(digits, pi.MathBig)+"\n"), "the digits")
}

func TestRefusals(t *testing.T) {
	faulty := fast
	faulty.Sqrt = func(z, x *big.Int) *big.Int { return z.Sqrt(x).SetBit(z, 200, z.Bit(200)^1) }
	var out strings.Builder
	if run(&out, io.Discard, 100, faulty) == nil || run(&out, io.Discard, 0, fast) == nil || out.Len() > 0 {
		t.Errorf("a wrong bit and a bad count must be errors, and print nothing; got %q", &out)
	}
}
