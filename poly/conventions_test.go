package poly

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/montgomery"
)

// A call takes inputs of one length that start with 0, 1 and go on without
// repeats. It returns at most three times as many terms.
type call func(dst, a, b []uint32) ([]uint32, error)

func calls(r *Ring[uint32]) map[string]call {
	spare := make([]uint32, 5000)
	return map[string]call{
		"Mul":         r.Mul,
		"Product":     func(dst, a, b []uint32) ([]uint32, error) { return r.Product(dst, a, b, a) },
		"Derivative":  func(dst, a, _ []uint32) ([]uint32, error) { return r.Derivative(dst, a), nil },
		"Integral":    func(dst, a, _ []uint32) ([]uint32, error) { return r.Integral(dst, a) },
		"EvalMany":    r.EvalMany,
		"Interpolate": r.Interpolate,
		"Shift":       func(dst, a, _ []uint32) ([]uint32, error) { return r.Shift(dst, a, 5) },
		"Inv":         func(dst, a, _ []uint32) ([]uint32, error) { return r.Inv(dst, a[1:], len(a)) },
		"Log":         func(dst, a, _ []uint32) ([]uint32, error) { return r.Log(dst, a[1:], len(a)) },
		"Exp":         func(dst, a, _ []uint32) ([]uint32, error) { return r.Exp(dst, a, len(a)) },
		"Sqrt":        func(dst, a, _ []uint32) ([]uint32, error) { return r.Sqrt(dst, a[1:], len(a)) },
		"Pow/small":   func(dst, a, _ []uint32) ([]uint32, error) { return r.Pow(dst, a, 3, len(a)) },
		"Pow/large":   func(dst, a, _ []uint32) ([]uint32, error) { return r.Pow(dst, a[1:], 1e18, len(a)) },
		"DivMod/q": func(dst, a, b []uint32) ([]uint32, error) {
			q, _, err := r.DivMod(dst, spare, a, b[:len(b)/2])
			return q, err
		},
		"DivMod/rem": func(dst, a, b []uint32) ([]uint32, error) {
			_, rem, err := r.DivMod(spare, dst, a, b[:len(b)/2])
			return rem, err
		},
		"GCD":            r.GCD,
		"InvMod":         func(dst, a, b []uint32) ([]uint32, error) { return r.InvMod(dst, b, a[1:]) },
		"PowMod":         func(dst, a, b []uint32) ([]uint32, error) { return r.PowMod(dst, b, 11, a) },
		"FindRecurrence": func(dst, _, b []uint32) ([]uint32, error) { return r.FindRecurrence(dst, b) },
		"Compose":        func(dst, a, b []uint32) ([]uint32, error) { return r.Compose(dst, b, a, len(a)) },
		"Revert":         func(dst, a, _ []uint32) ([]uint32, error) { return r.Revert(dst, a, len(a)) },
		"EvalGeometric":  func(dst, a, _ []uint32) ([]uint32, error) { return r.EvalGeometric(dst, a, 4, 5, len(a)) },
		"ExtendedGCD/t": func(dst, a, b []uint32) ([]uint32, error) {
			_, _, t, err := r.ExtendedGCD(spare, spare[len(a):], dst, a, b)
			return t, err
		},
		"Eval": func(dst, a, _ []uint32) ([]uint32, error) { return append(dst[:0], r.Eval(a, 5)), nil },
		"Recurrence": func(dst, a, b []uint32) ([]uint32, error) {
			term, err := r.Recurrence(a, b, 1e4)
			return append(dst[:0], term), err
		},
	}
}

func callInputs(f field[uint32], n int) (a, b []uint32) {
	a = []uint32{0, 1}
	for i := range uint32(n - 2) {
		a = append(a, i*i+2)
	}
	return a, f.words(n)
}

func TestOverlap(t *testing.T) {
	f := newField[uint32](t, 998244353)
	for name, call := range calls(f.ring) {
		for _, n := range []int{6, shortOr(140, 300)} {
			a, b := callInputs(f, n)
			inputs := slices.Concat(a, b)
			want := f.must(call(nil, a, b))
			testkit.Equal(t, slices.Concat(a, b), inputs, "inputs after %s", name)
			for _, offset := range []int{0, n - 1, n, n + 1, 2 * n, 2*n + 1} {
				memory := slices.Concat(f.junk(n), inputs, f.junk(3*n))
				got := f.must(call(memory[offset:offset], memory[n:2*n], memory[2*n:3*n]))
				testkit.Equal(t, got, want, "%s of %d terms, dst at %d", name, n, offset)
				if &got[0] != &memory[offset] {
					t.Errorf("%s does not reuse dst", name)
				}
			}
		}
	}
}

func TestDivModIntoOneSlice(t *testing.T) {
	a := []uint32{7, 5, 4, 1} // (x² + 3x + 2)(x + 1) + 5
	q, rem, err := newField[uint32](t, 97).ring.DivMod(a, a, a, []uint32{1, 1})
	if !slices.Equal(q, []uint32{2, 3, 1}) || !slices.Equal(rem, []uint32{5}) {
		t.Errorf("got %v, %v, %v", q, rem, err)
	}
}

func TestWarmCallsDoNotAllocate(t *testing.T) {
	if testkit.RaceEnabled {
		t.Skip("allocation counts mean nothing under the race detector")
	}
	long := map[uint32]int{998244353: 1100, 1e9 + 7: 1100, 3: 1100}
	if testing.Short() {
		long = map[uint32]int{998244353: tableLen + 1, 1e9 + 7: 130, 3: 70}
	}
	// Counting takes a collection, so all the cases of a method are counted at once.
	cases := map[string][]func(){}
	for p, terms := range long {
		f := newField(t, p)
		for name, call := range calls(f.ring) {
			for _, n := range []int{6, terms} {
				a, b := callInputs(f, n)
				dst := make([]uint32, 3*n)
				if _, err := call(dst, a, b); err == nil || p != 3 { // it may have too many terms for that prime
					cases[name] = append(cases[name], func() { f.must(call(dst, a, b)) })
				}
			}
		}
	}
	for name, all := range cases {
		testkit.NoAllocations(t, name, func() {
			for _, call := range all {
				call()
			}
		})
	}
}

func TestConcurrentUse(t *testing.T) {
	f := newField[uint32](t, 1e9+7)
	a, b := callInputs(f, shortOr(140, 300))
	var group sync.WaitGroup
	for name, call := range calls(f.ring) {
		want, own := f.must(call(nil, a, b)), calls(f.ring)[name]
		group.Go(func() {
			if got, err := own(nil, a, b); !slices.Equal(got, want) {
				t.Errorf("%s differs beside other calls (error: %v)", name, err)
			}
		})
	}
	group.Wait()
}

// Calls that outgrow the ring's table of inverses replace it while others read it.
func TestConcurrentIntegrals(t *testing.T) {
	f := newField[uint32](t, 7681)
	var group sync.WaitGroup
	for _, n := range []int{tableLen - 1, tableLen, 1023, 1024, 600, 7680, 3000} {
		a := f.words(n)
		group.Go(func() {
			if g, err := f.ring.Integral(nil, a); !slices.Equal(f.derivative(g), f.first(a, n)) {
				t.Errorf("a wrong integral of %d terms (error: %v)", n, err)
			}
		})
	}
	group.Wait()
}

func TestZeroRingNamesItsConstructor(t *testing.T) {
	ring := reflect.ValueOf(new(Ring[uint64]))
	for method, call := range ring.Methods() {
		var args []reflect.Value
		for arg := range call.Type().Ins() {
			args = append(args, reflect.Zero(arg))
		}
		if method.Type.IsVariadic() {
			args = args[:len(args)-1]
		}
		if got := testkit.Panic(func() { call.Call(args) }); !strings.Contains(got, "poly.New") {
			t.Errorf("%s: got the panic %q", method.Name, got)
		}
	}
}

func TestNewRefusesComposites(t *testing.T) {
	for _, p := range []uint64{0, 1, 4, 561, 1 << 32, math.MaxUint64} {
		r, err := New(p)
		if r != nil || !errors.Is(err, conv.ErrModulus) || !errors.Is(err, montgomery.ErrNotPrime) {
			t.Errorf("New(%d): got %v", p, err)
		}
	}
	if got := newField[uint64](t, 97).ring.Modulus(); got != 97 {
		t.Errorf("Modulus: got %d, want 97", got)
	}
}

func TestErrors(t *testing.T) {
	type terms = []uint32
	f, two := newField[uint32](t, 7), newField[uint32](t, 2).ring
	r, dst, one := f.ring, f.junk(100), terms{1}
	kinds := []error{
		ErrNoSolution, ErrZeroDivisor, ErrConstantTerm, ErrRepeatedPoint, ErrCharacteristic, conv.ErrLength, conv.ErrTooLarge,
	}
	refused := func(want error, text string) func(terms, error) {
		return func(got terms, err error) {
			t.Helper()
			for _, kind := range kinds {
				if errors.Is(err, kind) != errors.Is(want, kind) {
					t.Fatalf("got %v, want %v", err, want)
				}
			}
			if got != nil || !strings.Contains(err.Error(), text) || !slices.Equal(dst, f.junk(100)) {
				t.Errorf("got %v and %q, want nil, %q and dst untouched", got, err, text)
			}
		}
	}
	divide := func(a, b terms) (terms, error) {
		q, rem, err := r.DivMod(dst[:50], dst[50:], a, b)
		return append(q, rem...), err
	}
	recur := func(initial, c terms) (terms, error) {
		_, err := r.Recurrence(initial, c, 0)
		return nil, err
	}

	refused(ErrConstantTerm, "0 modulo 7")(r.Inv(dst, nil, 3))
	refused(ErrConstantTerm, "0 modulo 7")(r.Inv(dst, terms{14, 1}, 0))
	refused(ErrConstantTerm, "2 modulo 7")(r.Log(dst, terms{9}, 3))
	refused(ErrConstantTerm, "0 modulo 7")(r.Log(dst, nil, 3))
	refused(ErrConstantTerm, "1 modulo 7")(r.Exp(dst, one, 3))
	refused(ErrCharacteristic, "8 terms")(r.Log(dst, one, 8))
	refused(ErrCharacteristic, "at most 7")(r.Exp(dst, nil, 8))
	refused(ErrCharacteristic, "8 terms")(r.Integral(dst, make(terms, 7)))
	refused(ErrNoSolution, "index 3")(r.Sqrt(dst, terms{0, 7, 0, 1}, 2))
	refused(ErrNoSolution, "3, is no square")(r.Sqrt(dst, terms{0, 0, 10}, 5))
	refused(ErrNoSolution, "term 3")(two.Sqrt(dst, terms{1, 2, 1, 1}, 1))
	refused(ErrZeroDivisor, "modulo 7")(divide(one, nil))
	refused(ErrZeroDivisor, "modulo 7")(divide(nil, terms{0, 7}))
	refused(ErrRepeatedPoint, "xs[1] and xs[3] are both 2")(r.Interpolate(dst, terms{1, 2, 3, 9}, make(terms, 4)))
	refused(ErrRepeatedPoint, "xs[0] and xs[1] are both 0")(r.Interpolate(dst, make(terms, 70), make(terms, 70)))
	refused(conv.ErrLength, "1 points and 0 values")(r.Interpolate(dst, one, nil))
	refused(conv.ErrLength, "1 initial terms and 0")(recur(one, nil))

	refused(ErrZeroDivisor, "modulo 7")(r.InvMod(dst, one, terms{7}))
	refused(ErrZeroDivisor, "modulo 7")(r.PowMod(dst, one, 0, nil))
	refused(ErrNoSolution, "degree 1")(r.InvMod(dst, terms{1, 1}, terms{6, 0, 1}))
	refused(ErrNoSolution, "degree 2")(r.InvMod(dst, nil, terms{6, 0, 1}))
	refused(ErrConstantTerm, "1 modulo 7")(r.Revert(dst, terms{8, 1}, 3))
	refused(ErrNoSolution, "term of x is 0")(r.Revert(dst, terms{0, 7, 1}, 3))
	refused(ErrNoSolution, "term of x is 0")(r.Revert(dst, nil, 0))
	compose := func(dst, f terms, n int) (terms, error) { return r.Compose(dst, f, f, n) }
	for _, series := range []func(dst, f terms, n int) (terms, error){compose, r.Revert} {
		refused(conv.ErrLength, "-1")(series(dst, one, -1))
		refused(conv.ErrTooLarge, fmt.Sprint(MaxPoints))(series(dst, one, MaxPoints+1))
	}

	geometric := func(dst, f terms, n int) (terms, error) { return r.EvalGeometric(dst, f, 1, 2, n) }
	pow := func(dst, f terms, n int) (terms, error) { return r.Pow(dst, f, 2, n) }
	for _, series := range []func(dst, f terms, n int) (terms, error){r.Inv, r.Log, r.Exp, r.Sqrt, pow, geometric} {
		refused(conv.ErrLength, "-1")(series(dst, one, -1))
		refused(conv.ErrTooLarge, fmt.Sprint(MaxLen+1))(series(dst, one, MaxLen+1))
		refused(conv.ErrTooLarge, fmt.Sprint(MaxLen))(series(dst, one, math.MaxInt))
	}
	refused(conv.ErrTooLarge, "4294967297")(r.Product(dst, slices.Repeat([]terms{make(terms, 1<<16+1)}, 1<<16)...))
	if testing.Short() {
		return
	}
	huge := make(terms, MaxLen+1) // never touched
	refused(conv.ErrTooLarge, fmt.Sprint(conv.MaxLen+1))(r.Mul(dst, huge, huge))
	refused(conv.ErrTooLarge, fmt.Sprint(MaxLen))(divide(huge, one))
	refused(conv.ErrTooLarge, fmt.Sprint(MaxLen))(r.Shift(dst, huge, 1))
	refused(conv.ErrTooLarge, fmt.Sprint(MaxLen))(r.EvalMany(dst, one, huge))
	refused(conv.ErrTooLarge, fmt.Sprint(MaxLen))(r.GCD(dst, one, huge))
	refused(conv.ErrTooLarge, fmt.Sprint(MaxLen))(r.InvMod(dst, huge, one))
	refused(conv.ErrTooLarge, fmt.Sprint(MaxLen))(r.PowMod(dst, one, 2, huge))
	refused(conv.ErrTooLarge, fmt.Sprint(MaxLen))(r.FindRecurrence(dst, huge))
	refused(conv.ErrTooLarge, fmt.Sprint(MaxLen))(compose(dst, huge, 1))
	refused(conv.ErrTooLarge, fmt.Sprint(MaxLen))(geometric(dst, huge, 1))
	refused(conv.ErrTooLarge, fmt.Sprint(MaxLen))(recur(huge, huge))
	refused(conv.ErrTooLarge, fmt.Sprint(MaxPoints))(r.Interpolate(dst, huge[:MaxPoints+1], huge[:MaxPoints+1]))
}
