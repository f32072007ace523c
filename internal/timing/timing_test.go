package timing_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/butterfly/butterfly/internal/timing"
)

func TestFunctionsTakeTurns(t *testing.T) {
	var order strings.Builder
	results := timing.Alternate(0, func() { order.WriteByte('a') }, func() { order.WriteByte('b') })
	if !strings.HasSuffix(order.String(), "ababab") {
		t.Errorf("the calls came as %s", &order)
	}
	for _, r := range results {
		if len(r.Samples) != 3 || !slices.IsSorted(r.Samples) {
			t.Errorf("got the samples %v", r.Samples)
		}
	}
}

func ExampleFormat() {
	fmt.Println(timing.Format(0.0691), timing.Format(999.7), timing.Format(12345678), timing.Format(2e12))
	// Output: 0.069 ns 1.00 µs 12.3 ms 2000 s
}

func TestWarmFunctionsRunOnceARound(t *testing.T) {
	var order strings.Builder
	timing.AlternateWarm(2, 0, func() { order.WriteByte('a') }, func() { order.WriteByte('b') })
	if order.String() != "abab" {
		t.Errorf("the calls came as %s", &order)
	}
}
