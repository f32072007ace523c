//go:build native

package benchmarks

import (
	"testing"

	"github.com/butterfly/butterfly/internal/testkit"
)

func TestNTLAgrees(t *testing.T) {
	for _, op := range []polyOperation{polyMul, polyInv, polyLog, polySqrt, polyExp, polyPow, polyDivMod, polyProduct, polyRecurrence} {
		for _, p := range []uint32{nttPrime, 1e9 + 7} {
			for _, n := range []int{10, 1100, 1 << 12} {
				a, b := polyInputs(p, n)
				job := newNTLJob(op, p, a, b)
				job.run()
				testkit.Equal(t, polyWork(op, p, a, b)(), job.result(), "%s of %d terms modulo %d", op, n, p)
			}
		}
	}
}
