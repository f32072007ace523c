package benchmarks

import (
	"fmt"
	"reflect"
	"runtime"
	"slices"
	"testing"

	gonum "gonum.org/v1/gonum/dsp/fourier"

	"github.com/butterfly/butterfly/compat/fourier"
	"github.com/butterfly/butterfly/internal/testkit"
)

// A fourierOutcome is what a program can see of one call.
type fourierOutcome struct {
	// numbers has the results and then the arguments afterwards.
	numbers []complex128
	// facts has the lengths, what is nil and what is returned in place, or the panic.
	facts string
	// crashed says that the panic is a run-time error, whose text is no promise.
	crashed, panicked bool
}

// observe calls a function on arguments of its own, made by a function.
func observe(f reflect.Value, arguments func() []reflect.Value) (o fourierOutcome) {
	args := arguments()
	defer func() {
		if p := recover(); p != nil {
			_, o.crashed = p.(runtime.Error)
			o.facts, o.panicked = fmt.Sprintf("panic(%#v)", p), true
		}
	}()
	for _, v := range slices.Concat(f.Call(args), args) {
		if v.Kind() != reflect.Slice {
			if v.Kind() != reflect.Pointer {
				o.facts += fmt.Sprint(v, " ")
			}
			continue
		}
		shared := slices.IndexFunc(args, func(a reflect.Value) bool {
			return a.Kind() == reflect.Slice && v.Len() > 0 && a.Pointer() == v.Pointer()
		})
		o.facts += fmt.Sprint(v.Len(), v.IsNil(), shared, " ")
		switch s := v.Interface().(type) {
		case []complex128:
			o.numbers = append(o.numbers, s...)
		case []float64:
			for _, x := range s {
				o.numbers = append(o.numbers, complex(x, 0))
			}
		}
	}
	return o
}

func wantAsGonum(t *testing.T, what string, ours, theirs reflect.Value, arguments func() []reflect.Value) {
	t.Helper()
	got, want := observe(ours, arguments), observe(theirs, arguments)
	if got.facts != want.facts && (!want.crashed || !got.panicked) {
		t.Fatalf("%s: got %s, want %s", what, got.facts, want.facts)
	}
	testkit.Near(t, got.numbers, want.numbers, 2e-12*float64(len(want.numbers)), "%s", what) // gonum loses digits on prime lengths
}

// randomSlice returns the same terms each time, or nil for a negative length.
func randomSlice(slice reflect.Type, n int) reflect.Value {
	switch {
	case n < 0:
		return reflect.Zero(slice)
	case slice.Elem().Kind() == reflect.Float64:
		return reflect.ValueOf(testkit.Floats[float64](testkit.Rand(1), n))
	}
	return reflect.ValueOf(testkit.Floats[complex128](testkit.Rand(1), n))
}

func justInt(i int) func() []reflect.Value {
	return func() []reflect.Value { return []reflect.Value{reflect.ValueOf(i)} }
}

// wantMethodsAsGonum tries each of gonum's methods but Reset, with good and bad arguments.
func wantMethodsAsGonum(t *testing.T, ours, theirs reflect.Value, n int) {
	t.Helper()
	for method, want := range theirs.Methods() {
		what, got, signature := fmt.Sprintf("%v.%s of %d", theirs.Type(), method.Name, n), ours.MethodByName(method.Name), want.Type()
		switch {
		case !got.IsValid() || got.Type() != signature:
			t.Fatalf("%s is missing, or has another signature", what)
		case method.Name == "Reset":
		case method.Name == "CosSequence" && n == 0: // gonum's zero value crashes in this method alone
		case signature.NumIn() == 0:
			wantAsGonum(t, what, got, want, func() []reflect.Value { return nil })
		case signature.NumIn() == 1:
			for _, i := range []int{-1, 0, 1, n / 3, n/2 - 1, n / 2, n/2 + 1, n - 1, n} {
				wantAsGonum(t, fmt.Sprint(what, " at ", i), got, want, justInt(i))
			}
		default:
			for _, src := range []int{n, n/2 + 1, n + 1} {
				for _, dst := range []int{-1, 0, n, n/2 + 1, n + 1} {
					wantAsGonum(t, fmt.Sprintf("%s, from %d terms to %d", what, src, dst), got, want, func() []reflect.Value {
						return []reflect.Value{randomSlice(signature.In(0), dst), randomSlice(signature.In(1), src)}
					})
				}
			}
			for shift := 0; shift < 2 && n >= 0 && signature.In(0) == signature.In(1); shift++ {
				wantAsGonum(t, fmt.Sprint(what, ", overlapping by a shift of ", shift), got, want, func() []reflect.Value {
					both := randomSlice(signature.In(0), n+1)
					return []reflect.Value{both.Slice(shift, shift+n), both.Slice(0, n)}
				})
			}
		}
	}
}

func fourierLengths() (lengths []int) {
	longest := 512
	if testing.Short() {
		longest = 20
	}
	for n := -3; n <= longest; n++ {
		lengths = append(lengths, n)
	}
	return lengths
}

func TestFourierTypesAreGonums(t *testing.T) {
	for _, pair := range [][2]any{
		{fourier.NewFFT, gonum.NewFFT}, {fourier.NewCmplxFFT, gonum.NewCmplxFFT},
		{fourier.NewDCT, gonum.NewDCT}, {fourier.NewDST, gonum.NewDST}, {fourier.NewQuarterWaveFFT, gonum.NewQuarterWaveFFT},
	} {
		newOurs, newTheirs := reflect.ValueOf(pair[0]), reflect.ValueOf(pair[1])
		reused, zero := reflect.New(newOurs.Type().Out(0).Elem()), reflect.New(newTheirs.Type().Out(0).Elem())
		wantMethodsAsGonum(t, reused, zero, 0)
		for _, n := range fourierLengths() {
			what, length := fmt.Sprint("a new ", zero.Type(), " of ", n), justInt(n)
			wantAsGonum(t, what, newOurs, newTheirs, length)
			wantAsGonum(t, what+", by Reset", reused.MethodByName("Reset"), newTheirs, length)
			if observe(newTheirs, length).panicked {
				continue
			}
			ours := reused
			if n%2 == 1 {
				ours = newOurs.Call(length())[0]
			}
			wantMethodsAsGonum(t, ours, newTheirs.Call(length())[0], n)
		}
	}
}

func TestFourierFunctionsAreGonums(t *testing.T) {
	for i, pair := range [][2]any{
		{fourier.CoefficientsRadix2, gonum.CoefficientsRadix2}, {fourier.CoefficientsRadix4, gonum.CoefficientsRadix4},
		{fourier.SequenceRadix2, gonum.SequenceRadix2}, {fourier.SequenceRadix4, gonum.SequenceRadix4},
		{fourier.PadRadix2, gonum.PadRadix2}, {fourier.PadRadix4, gonum.PadRadix4},
		{fourier.TrimRadix2, gonum.TrimRadix2}, {fourier.TrimRadix4, gonum.TrimRadix4},
	} {
		for _, n := range append(fourierLengths(), 1024, 4096) {
			wantAsGonum(t, fmt.Sprint("function ", i, " of ", n), reflect.ValueOf(pair[0]), reflect.ValueOf(pair[1]), func() []reflect.Value {
				return []reflect.Value{randomSlice(reflect.TypeFor[[]complex128](), n)}
			})
		}
	}
}
