package benchmarks

import (
	"fmt"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/poly"
)

// A polyOperation works on two polynomials a and b of one length n.
type polyOperation string

const (
	polyMul         polyOperation = "Mul"
	polyInv         polyOperation = "Inv"
	polyLog         polyOperation = "Log"
	polySqrt        polyOperation = "Sqrt"
	polyExp         polyOperation = "Exp"
	polyPow         polyOperation = "Pow"
	polyDivMod      polyOperation = "DivMod" // a by half of b; the result is the remainder
	polyShift       polyOperation = "Shift"
	polyProduct     polyOperation = "Product" // of every x - b[i]
	polyEvalMany    polyOperation = "EvalMany"
	polyInterpolate polyOperation = "Interpolate"
	polyRecurrence  polyOperation = "Recurrence"
)

// hugeIndex is the exponent of a power, and the index of a term of a recurrence.
const hugeIndex = 1e18

// polyInputs returns random terms, with a(0) = 1 and b(0) = 0. Those of b differ.
func polyInputs(p uint32, n int) (a, b []uint32) {
	a, b = testkit.Residues(testkit.Rand(1), n, p), make([]uint32, n)
	a[0] = 1
	for i := range b {
		b[i] = testkit.PowMod(uint32(i), 3, p) // one to one, as 3 does not divide p-1
	}
	return a, b
}

// polyWork prepares an operation of ours, on one goroutine.
func polyWork(op polyOperation, p uint32, a, b []uint32) func() []uint32 {
	r, n := must(poly.NewWith(p, conv.WithWorkers(1))), len(a)
	dst := make([]uint32, 2*n)
	var factors [][]uint32
	if op == polyProduct {
		for _, x := range b {
			factors = append(factors, []uint32{p - x, 1})
		}
	}
	return map[polyOperation]func() []uint32{
		polyMul:         func() []uint32 { return must(r.Mul(dst, a, b)) },
		polyInv:         func() []uint32 { return must(r.Inv(dst, a, n)) },
		polyLog:         func() []uint32 { return must(r.Log(dst, a, n)) },
		polySqrt:        func() []uint32 { return must(r.Sqrt(dst, a, n)) },
		polyExp:         func() []uint32 { return must(r.Exp(dst, b, n)) },
		polyPow:         func() []uint32 { return must(r.Pow(dst, a, hugeIndex, n)) },
		polyShift:       func() []uint32 { return must(r.Shift(dst, a, 5)) },
		polyProduct:     func() []uint32 { return must(r.Product(dst, factors...)) },
		polyEvalMany:    func() []uint32 { return must(r.EvalMany(dst, a, b)) },
		polyInterpolate: func() []uint32 { return must(r.Interpolate(dst, b, a)) },
		polyRecurrence:  func() []uint32 { return append(dst[:0], must(r.Recurrence(b, a, hugeIndex))) },
		polyDivMod: func() []uint32 {
			_, rem, err := r.DivMod(dst[:n], dst[n:], a, b[:n/2])
			return must(rem, err)
		},
	}[op]
}

func polyContender(name string, op polyOperation, p uint32, n int) Contender {
	a, b := polyInputs(p, n)
	work := polyWork(op, p, a, b)
	return Contender{Name: name, Run: func() { work() }}
}

// polyCase times an operation beside our product, within so many of it if that
// is not 0.
func polyCase(op polyOperation, n int, within float64) Case {
	return Case{fmt.Sprintf("%s, %s", op, terms(n)), func() []Contender {
		return []Contender{polyContender("poly", op, nttPrime, n), ownProduct(n, within)}
	}}
}

func seriesScalingCases() (cases []Case) {
	const base = 1 << 17
	for _, op := range []polyOperation{polyInv, polyExp} {
		for _, length := range []struct {
			name string
			n    int
		}{{"2^17 + 1", base + 1}, {"1.25 × 2^17", base + base/4}} {
			cases = append(cases, Case{fmt.Sprintf("%s, %s", op, length.name), func() []Contender {
				return []Contender{polyContender("poly", op, nttPrime, length.n), polyContender("the same, 2^17", op, nttPrime, base)}
			}})
		}
	}
	return cases
}

func init() {
	register(Suite{
		Order: 60, Name: "series", Title: "Power series",
		Method: "`poly` modulo 998244353, against one product of that many terms, or against itself just past a " +
			"power of two. The exponent of `Pow` is 10^18.",
		Cases: append([]Case{
			polyCase(polyInv, 1<<19, 1.8),
			polyCase(polyLog, 1<<19, 2.5),
			polyCase(polySqrt, 1<<19, 2.2),
			polyCase(polyExp, 1<<19, 3.5),
			polyCase(polyPow, 1<<19, 0),
		}, seriesScalingCases()...),
	})
	register(Suite{
		Order: 61, Name: "polynomials", Title: "Polynomials",
		Method: "`poly` modulo 998244353, against one product of that many terms. `DivMod` divides by half as many, " +
			"`Product` takes that many linear factors, and `Recurrence` finds term 10^18 at that order.",
		Cases: []Case{
			polyCase(polyDivMod, 1<<19, 0),
			polyCase(polyShift, 1<<19, 0),
			polyCase(polyProduct, 1<<17, 0),
			polyCase(polyEvalMany, 1<<17, 0),
			polyCase(polyInterpolate, 1<<17, 0),
			polyCase(polyRecurrence, 1<<15, 0),
		},
	})
}
