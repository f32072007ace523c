package poly_test

import (
	"errors"
	"fmt"
	"log"
	"math"

	"github.com/butterfly/butterfly/poly"
)

func must[V any](v V, err error) V {
	if err != nil {
		log.Fatal(err)
	}
	return v
}

// The Fibonacci numbers are the series of 1/(1 - x - x²).
func Example() {
	const p = 998244353
	ring, err := poly.New[uint32](p)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(ring.Inv(nil, []uint32{1, p - 1, p - 1}, 10))
	// Output: [1 1 2 3 5 8 13 21 34 55] <nil>
}

func ExampleRing_DivMod() {
	ring := must(poly.New[uint32](1e9 + 7))
	fmt.Println(ring.DivMod(nil, nil, []uint32{7, 5, 4, 1}, []uint32{1, 1}))
	// Output: [2 3 1] [5] <nil>
}

func ExampleRing_Interpolate() {
	ring := must(poly.New[uint32](1e9 + 7))
	f := must(ring.Interpolate(nil, []uint32{0, 1, 2}, []uint32{1, 6, 17}))
	fmt.Println(f, must(ring.EvalMany(nil, f, []uint32{10, 100})))

	_, err := ring.Interpolate(nil, []uint32{4, 5, 4}, []uint32{1, 2, 3})
	fmt.Println(errors.Is(err, poly.ErrRepeatedPoint))
	fmt.Println(err)
	// Output:
	// [1 2 3] [321 30201]
	// true
	// repeated point: xs[0] and xs[2] are both 4 modulo 1000000007; drop one
}

func ExampleRing_Sqrt() {
	ring := must(poly.New[uint32](998244353))
	fmt.Println(ring.Sqrt(nil, []uint32{0, 0, 9, 12, 4}, 4))
	// Output: [0 3 2 0] <nil>
}

// The Fibonacci numbers modulo 11 repeat every 10 terms, so term 2^64-1 is term 5.
func ExampleRing_Recurrence() {
	ring := must(poly.New[uint32](11))
	fmt.Println(ring.Recurrence([]uint32{0, 1}, []uint32{1, 1}, math.MaxUint64))
	// Output: 5 <nil>
}

func ExampleRing_FindRecurrence() {
	ring, _ := poly.New[uint32](998244353)
	terms := []uint32{0, 1, 1, 2, 3, 5}
	c, _ := ring.FindRecurrence(nil, terms)
	term, _ := ring.Recurrence(terms[:len(c)], c, 30)
	fmt.Println(c, term)
	// Output: [1 1] 832040
}

// The roots of f modulo p are those that it shares with x^p - x.
func ExampleRing_GCD() {
	const p = 7
	ring, _ := poly.New[uint32](p)
	f, _ := ring.Mul(nil, []uint32{1, 0, 1}, []uint32{p - 3, 1}) // (x² + 1)(x - 3)
	power, _ := ring.PowMod(nil, []uint32{0, 1}, p, f)
	power[1] += p - 1
	linear, _ := ring.GCD(nil, f, power)
	fmt.Println(linear)
	// Output: [4 1]
}

// The series of the Catalan numbers undoes x - x².
func ExampleRing_Revert() {
	const p = 998244353
	ring, _ := poly.New[uint32](p)
	catalan, _ := ring.Revert(nil, []uint32{0, 1, p - 1}, 8)
	fmt.Println(catalan)
	// Output: [0 1 1 2 5 14 42 132]
}
