package benchmarks

import (
	"fmt"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/montgomery"
	"github.com/butterfly/butterfly/poly"
)

// A polyOperation works on two polynomials a and b of one length n.
type polyOperation string

const (
	polyMul            polyOperation = "Mul"
	polyInv            polyOperation = "Inv"
	polyLog            polyOperation = "Log"
	polySqrt           polyOperation = "Sqrt"
	polyExp            polyOperation = "Exp"
	polyPow            polyOperation = "Pow"
	polyDivMod         polyOperation = "DivMod" // a by half of b
	polyShift          polyOperation = "Shift"
	polyProduct        polyOperation = "Product" // of every x - b[i]
	polyEvalMany       polyOperation = "EvalMany"
	polyInterpolate    polyOperation = "Interpolate"
	polyRecurrence     polyOperation = "Recurrence"
	polyGCD            polyOperation = "GCD"
	polyExtendedGCD    polyOperation = "ExtendedGCD"
	polyPowMod         polyOperation = "PowMod"
	polyFindRecurrence polyOperation = "FindRecurrence"
	polyCompose        polyOperation = "Compose"
	polyRevert         polyOperation = "Revert"
	polyEvalGeometric  polyOperation = "EvalGeometric"
)

// hugeIndex is the exponent of a power, and the index of a term of a recurrence.
const hugeIndex = 1e18

// polyInputs returns random terms, with a(0) = 1 and b(0) = 0. Those of b differ.
func polyInputs[T montgomery.Word](p T, n int) (a, b []T) {
	a, b = testkit.Residues(testkit.Rand(1), n, p), make([]T, n)
	a[0] = 1
	for i := range b {
		b[i] = testkit.PowMod(T(i), 1<<31-1, p) // one to one, as that prime does not divide p-1
	}
	return a, b
}

// polyContender is an operation of ours on n terms, on one goroutine.
func polyContender[T montgomery.Word](name string, op polyOperation, p T, n int, opts ...conv.Option) Contender {
	r, dst, spare := must(poly.NewWith(p, append(opts, conv.WithWorkers(1))...)), make([]T, 2*n), make([]T, 2*n)
	a, b := polyInputs(p, n)
	var factors [][]T
	if op == polyProduct {
		for _, x := range b {
			factors = append(factors, []T{p - x, 1})
		}
	}
	return Contender{Name: name, Run: map[polyOperation]func(){
		polyMul:            func() { must(r.Mul(dst, a, b)) },
		polyInv:            func() { must(r.Inv(dst, a[1:], n)) },
		polyLog:            func() { must(r.Log(dst, a, n)) },
		polySqrt:           func() { must(r.Sqrt(dst, a, n)) },
		polyExp:            func() { must(r.Exp(dst, b, n)) },
		polyPow:            func() { must(r.Pow(dst, a, hugeIndex, n)) },
		polyShift:          func() { must(r.Shift(dst, a, 5)) },
		polyProduct:        func() { must(r.Product(dst, factors...)) },
		polyEvalMany:       func() { must(r.EvalMany(dst, a, b)) },
		polyInterpolate:    func() { must(r.Interpolate(dst, b, a)) },
		polyRecurrence:     func() { must(r.Recurrence(b, a, hugeIndex)) },
		polyGCD:            func() { must(r.GCD(dst, a, b)) },
		polyPowMod:         func() { must(r.PowMod(dst, a, hugeIndex, b)) },
		polyFindRecurrence: func() { must(r.FindRecurrence(dst, a)) },
		polyCompose:        func() { must(r.Compose(dst, a, b, n)) },
		polyRevert:         func() { must(r.Revert(dst, b, n)) },
		polyEvalGeometric:  func() { must(r.EvalGeometric(dst, a, 5, 3, n)) },
		polyDivMod: func() {
			_, rem, err := r.DivMod(dst, spare, a, b[:n/2])
			must(rem, err)
		},
		polyExtendedGCD: func() {
			_, _, t, err := r.ExtendedGCD(dst, spare, spare[n:], a, b)
			must(t, err)
		},
	}[op]}
}

// polyCase times an operation beside our product, within so many of it if that
// is not 0.
func polyCase(op polyOperation, n int, within float64) Case {
	return Case{fmt.Sprintf("%s, %s", op, terms(n)), func() []Contender {
		return []Contender{polyContender("poly", op, uint32(nttPrime), n), ownProduct(n, within)}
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
				return []Contender{polyContender("poly", op, uint32(nttPrime), length.n), polyContender("the same, 2^17", op, uint32(nttPrime), base)}
			}})
		}
	}
	return cases
}

// shortPolyLevels has FLINT's speed over the double loop, at each of shortPolyLengths,
// modulo 998244353 and modulo 2^61-1. It is from FLINT 3.7.0-dev, tuned for Zen 5,
// through the functions on bare arrays that check nothing.
var (
	shortPolyLengths = []int{16, 32, 64, 256}
	shortPolyLevels  = []struct {
		op           polyOperation
		narrow, wide []float64
	}{
		{polyMul, []float64{2.3, 1.7, 2.6, 10}, []float64{0.92, 1.2, 1.6, 6}},
		{polyInv, []float64{1, 1.3, 2.4, 6.9}, []float64{0.81, 1.3, 2.1, 3.9}},
		{polyExp, []float64{0.85, 1.3, 2.3, 6.9}, []float64{0.65, 1.1, 1.7, 3.4}},
		{polyDivMod, []float64{1.6, 2.7, 4.3, 8.8}, []float64{1.2, 2.5, 4, 5.3}},
		{polyEvalMany, []float64{0.69, 0.45, 0.66, 1.3}, []float64{0.68, 0.35, 0.52, 0.85}},
		{polyInterpolate, []float64{0.15, 0.23, 0.33, 0.72}, []float64{0.094, 0.14, 0.22, 0.44}},
	}
)

func shortPolyCase[T montgomery.Word](op polyOperation, p T, modulus string, n int, level float64) Case {
	return Case{fmt.Sprintf("%s, %s, mod %s", op, terms(n), modulus), func() []Contender {
		return []Contender{polyContender("poly", op, p, n), doubleLoopProduct(n, level)}
	}}
}

func shortPolyCases() (cases []Case) {
	for _, row := range shortPolyLevels {
		for i, n := range shortPolyLengths {
			cases = append(cases,
				shortPolyCase[uint32](row.op, nttPrime, "998244353", n, row.narrow[i]),
				shortPolyCase[uint64](row.op, 1<<61-1, "2^61-1", n, row.wide[i]))
		}
	}
	for i, n := range shortPolyLengths {
		cases = append(cases, onBackend("avx2", func(b dispatch.Backend) Case {
			return Case{"Mul on AVX2, " + terms(n) + ", mod 2^61-1", func() []Contender {
				ours := polyContender[uint64]("poly", polyMul, 1<<61-1, n, conv.WithBackend(b))
				return []Contender{ours, doubleLoopProduct(n, shortPolyLevels[0].wide[i])}
			}}
		})...)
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
			"`Product` takes that many linear factors, and `Recurrence` finds term 10^18 at that order. That is also " +
			"the exponent of `PowMod`.",
		Cases: []Case{
			polyCase(polyDivMod, 1<<19, 0),
			polyCase(polyShift, 1<<19, 0),
			polyCase(polyProduct, 1<<17, 0),
			polyCase(polyEvalMany, 1<<17, 0),
			polyCase(polyInterpolate, 1<<17, 0),
			polyCase(polyRecurrence, 1<<15, 0),
			polyCase(polyGCD, 1<<17, 150),
			polyCase(polyExtendedGCD, 1<<17, 0),
			polyCase(polyPowMod, 1<<15, 0),
			polyCase(polyFindRecurrence, 1<<17, 0),
			polyCase(polyCompose, 1<<17, 150),
			polyCase(polyRevert, 1<<17, 150),
			polyCase(polyEvalGeometric, 1<<17, 0),
		},
	})
	register(Suite{
		Order: 62, Name: "shortpoly", Title: "Short polynomials", Cases: shortPolyCases(),
		Method: "`poly` against a double loop that multiplies as many terms modulo 998244353. The targets are " +
			"the speeds at which it is level with FLINT.",
	})
}
