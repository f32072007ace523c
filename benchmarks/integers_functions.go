package benchmarks

import (
	"fmt"
	"math/big"
	"runtime"
	"time"

	"github.com/butterfly/butterfly/bigmul"
	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/internal/pi"
)

// An integerLibrary has the functions of bigmul, with their meanings.
type integerLibrary struct {
	name string
	pi.Arithmetic
	setString func(z *big.Int, s string, base int) (*big.Int, bool)
}

var (
	bigmulLibrary = integerLibrary{
		"bigmul", pi.Arithmetic{Mul: bigmul.Mul, QuoRem: bigmul.QuoRem, Sqrt: bigmul.Sqrt, Text: bigmul.Text}, bigmul.SetString,
	}
	mathBigLibrary = integerLibrary{"math/big", pi.MathBig, (*big.Int).SetString}
	// gmpLibrary is nil without the build tag "native".
	gmpLibrary *integerLibrary
)

// onOneCore is for the functions that take no options.
func onOneCore(run func()) func() {
	return func() {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
		run()
	}
}

// An integerFunction prepares a call on n words, or on 2n where it halves them.
type integerFunction struct {
	name string
	// products is the target at 10^5 words, in products of that length.
	products float64
	prepare  func(l *integerLibrary, n int) func()
}

var integerFunctions = []integerFunction{
	{"QuoRem", 4, func(l *integerLibrary, n int) func() {
		x, y := factors(2*n, n)
		q, r := new(big.Int), new(big.Int)
		return func() { l.QuoRem(q, x, y, r) }
	}},
	{"Sqrt", 4, func(l *integerLibrary, n int) func() {
		x, _ := factors(2*n, 0)
		z := new(big.Int)
		return func() { l.Sqrt(z, x) }
	}},
	{"Text", 12, func(l *integerLibrary, n int) func() {
		x, _ := factors(n, 0)
		return func() { l.Text(x, 10) }
	}},
	{"SetString", 7, func(l *integerLibrary, n int) func() {
		z, _ := factors(n, 0)
		s := bigmul.Text(z, 10)
		return func() { l.setString(z, s, 10) }
	}},
}

func (f integerFunction) long() Case {
	const n = 1e5
	return Case{f.name + ", " + terms(n) + " words", func() []Contender {
		product := integerProduct("our product", n, n)
		product.Within = f.products
		all := []Contender{{Name: "bigmul", Run: onOneCore(f.prepare(&bigmulLibrary, n))}, product}
		if gmpLibrary != nil {
			all = append(all, Contender{Name: "GMP", Peer: true, Run: f.prepare(gmpLibrary, n)})
		}
		return all
	}}
}

func againstMathBig(name string, prepare func() (ours, theirs func())) Case {
	return Case{name, func() []Contender {
		ours, theirs := prepare()
		return []Contender{{Name: "bigmul", Run: ours}, {Name: "math/big", Within: 1.1, Run: theirs}}
	}}
}

func shortFunctionCases() (cases []Case) {
	add := func(function string, words int, prepare func() (ours, theirs func())) {
		cases = append(cases, againstMathBig(fmt.Sprintf("%s, %d words", function, words), prepare))
	}
	alone := conv.WithWorkers(1)
	for _, n := range []int{2, 16, 36, 64, 150, 1000} {
		for _, f := range integerFunctions {
			add(f.name, n, func() (ours, theirs func()) { return f.prepare(&bigmulLibrary, n), f.prepare(&mathBigLibrary, n) })
		}
		z, m := new(big.Int), new(big.Int)
		add("DivMod", n, func() (ours, theirs func()) {
			x, y := factors(2*n, n)
			x.Neg(x)
			return func() { bigmul.DivMod(z, x, y, m) }, func() { z.DivMod(x, y, m) }
		})
		add("Exp", n, func() (ours, theirs func()) {
			x, y := big.NewInt(3), big.NewInt(int64(41*n))
			return func() { bigmul.Exp(z, x, y, nil) }, func() { z.Exp(x, y, nil) }
		})
		long, _ := factors(2, 0)
		for _, y := range []*big.Int{big.NewInt(3), long} {
			add(fmt.Sprintf("Exp by %d bits with a modulus", y.BitLen()), n, func() (ours, theirs func()) {
				x, modulus := factors(n, n)
				return func() { bigmul.Exp(z, x, y, modulus) }, func() { z.Exp(x, y, modulus) }
			})
		}
		add("MulRange", n, func() (ours, theirs func()) {
			last := int64(1<<31 + 2*n - 1)
			return func() { bigmul.MulRange(z, 1<<31, last, alone) }, func() { z.MulRange(1<<31, last) }
		})
	}
	return cases
}

// piCase times a long run only once.
func piCase(digits int, libraries ...*integerLibrary) Case {
	return Case{terms(digits) + " digits", func() (all []Contender) {
		for _, l := range append(libraries, gmpLibrary) {
			if l == nil {
				continue
			}
			c := Contender{Name: l.name, Peer: l != &bigmulLibrary, Run: onOneCore(func() { pi.Chudnovsky.Digits(digits, l.Arithmetic) })}
			if digits > 1e6 {
				start := time.Now()
				c.Run()
				c.Run, c.Took = nil, time.Since(start)
			}
			all = append(all, c)
		}
		return all
	}}
}

func init() {
	var long []Case
	for _, f := range integerFunctions {
		long = append(long, f.long())
	}
	register(Suite{
		Order: 43, Name: "bigmul-functions", Title: "Division, roots and decimal text", Cases: long,
		Method: "Random integers of about two million digits. `QuoRem` and `Sqrt` start from twice that.",
	})
	register(Suite{
		Order: 44, Name: "bigmul-functions-short", Title: "The same on short integers", Cases: shortFunctionCases(),
		Method: "Where bigmul calls math/big or has just taken over from it. The length is that of the result, the modulus or the number in the text.",
	})
	register(Suite{
		Order: 45, Name: "bigmul-pi", Title: "Digits of π",
		Cases: []Case{piCase(1e7, &bigmulLibrary), piCase(1e5, &bigmulLibrary, &mathBigLibrary)},
		Method: "The Chudnovskys' series and its decimal text, as `bigmul/examples/pi` computes them, with each library's products, " +
			"division, square root and printing. Beside GMP, math/big does the products too short to be worth a call to C.",
	})
}
