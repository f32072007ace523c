package benchmarks

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/internal/testkit"
)

// BenchmarkSuites reports the best time of each contender, alternating them.
func BenchmarkSuites(b *testing.B) {
	for _, suite := range Suites() {
		for _, c := range suite.Cases {
			b.Run(suite.Name+"/"+c.Name, func(b *testing.B) {
				for b.Loop() {
					for _, m := range c.Measure(time.Second) {
						b.ReportMetric(m.Time, "ns/"+strings.ReplaceAll(m.Name, " ", "-"))
					}
				}
				b.ReportMetric(0, "ns/op")
			})
		}
	}
}

func TestTextbookProductsAgree(t *testing.T) {
	r := testkit.Rand(1)
	a, b := testkit.Residues[uint32](r, 500, nttPrime), testkit.Residues[uint32](r, 500, nttPrime)
	want, got := make([]uint32, 999), make([]uint32, 999)
	doubleLoop(want, a, b)
	newTextbookNTT(1024).multiply(got, a, b, make([]uint32, 1024), make([]uint32, 1024))
	testkit.Equal(t, got, want, "textbook NTT")
	testkit.Equal(t, must(conv.Mod(nil, a, b, nttPrime)), want, "conv.Mod")
}

func ExampleSuites() {
	fmt.Println(Suites()[0].Cases[0].Name)
	// Output: mod 998244353, 2^11
}
