//go:build native

package benchmarks

import (
	"slices"
	"testing"

	"github.com/butterfly/butterfly/internal/testkit"
)

func TestFFTWAgreesOnCosinesAndSines(t *testing.T) {
	for _, w := range slices.Concat(trigWorks(32), trigWorks(75), trigWorks(6, 70)) {
		want, src, run := fftwTrig(w)
		got := slices.Clone(src)
		run()
		w.plan().Forward(got)
		testkit.Near(t, got, want, 1e-12, "%v", w)
	}
}
