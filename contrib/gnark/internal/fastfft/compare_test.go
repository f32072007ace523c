package fastfft_test

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"io"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
	"testing/iotest"
)

type element[E any] interface {
	*E
	SetBytes([]byte) *E
	SetInt64(int64) *E
}

type domain[D, E any] interface {
	*D
	io.WriterTo
	io.ReaderFrom
	Twiddles() ([][]E, error)
	TwiddlesInv() ([][]E, error)
	CosetTable() ([]E, error)
	CosetTableInv() ([]E, error)
}

// A side is our package for a field or the stock one, with domains D and options O.
type side[E, D, O any] struct {
	newDomain func(m uint64, shift *E, precompute bool) *D
	options   func(coset bool, tasks int) []O
}

func sideOf[E, D, O, DO any](newDomain func(uint64, ...DO) *D, withShift func(E) DO, withoutPrecompute func() DO,
	onCoset func() O, withNbTasks func(int) O,
) side[E, D, O] {
	return side[E, D, O]{
		func(m uint64, shift *E, precompute bool) *D {
			var opts []DO
			if shift != nil {
				opts = append(opts, withShift(*shift))
			}
			if !precompute {
				opts = append(opts, withoutPrecompute())
			}
			return newDomain(m, opts...)
		},
		func(coset bool, tasks int) (opts []O) {
			if coset {
				opts = append(opts, onCoset())
			}
			if tasks != 0 {
				opts = append(opts, withNbTasks(tasks))
			}
			return opts
		},
	}
}

// randomTerms returns n terms of elements, of which a quarter are 0, 1 or -1.
func randomTerms[X, E any, P element[E]](source *rand.ChaCha8, n int) []X {
	elements := make([]E, n*binary.Size(*new(X))/binary.Size(*new(E)))
	for i := range elements {
		var noise [33]byte
		if _, _ = source.Read(noise[:]); noise[32] < 64 {
			P(&elements[i]).SetInt64(int64(noise[32]%3) - 1)
		} else {
			P(&elements[i]).SetBytes(noise[:binary.Size(elements[i])])
		}
	}
	terms := make([]X, n)
	stored, _ := binary.Append(nil, binary.LittleEndian, elements)
	if _, err := binary.Decode(stored, binary.LittleEndian, terms); err != nil {
		panic(err)
	}
	return terms
}

// outcome returns the message of a call's panic, if it has one.
func outcome(call func()) (message string) {
	defer func() {
		if r := recover(); r != nil {
			message = fmt.Sprint(r)
		}
	}()
	call()
	return ""
}

// compareTransforms runs one method with every option at every length up to 2^12,
// and with some at one that goroutines share.
func compareTransforms[X comparable, E, D, O, S, SO any, P element[E], Decimation ~uint8](t *testing.T,
	ours side[E, D, O], stock side[E, S, SO], _ func(uint64) (E, error),
	method func(*D, []X, Decimation, ...O), stockMethod func(*S, []X, Decimation, ...SO),
) {
	t.Helper()
	source := rand.NewChaCha8([32]byte{})
	compare := func(m uint64, n int, shift *E, precompute bool, decimations []Decimation, tasks ...int) {
		t.Helper()
		d, s, input := ours.newDomain(m, shift, precompute), stock.newDomain(m, shift, precompute), randomTerms[X, E, P](source, n)
		for _, decimation := range decimations {
			for _, coset := range []bool{false, true} {
				want := slices.Clone(input)
				wantPanic := outcome(func() { stockMethod(s, want, decimation, stock.options(coset, tasks[0])...) })
				for _, tasks := range tasks {
					got := slices.Clone(input)
					if outcome(func() { method(d, got, decimation, ours.options(coset, tasks)...) }) != wantPanic || !slices.Equal(got, want) {
						t.Fatalf("%d terms of %T on %d points differ: shift %v, precompute %v, decimation %d, coset %v, %d tasks",
							n, input, m, shift, precompute, decimation, coset, tasks)
					}
				}
			}
		}
	}
	both, shift := []Decimation{0, 1}, P(new(E)).SetInt64(-12345)
	for n := 1; n <= 1<<12; n *= 2 {
		compare(uint64(n), n, nil, true, both, 1, 0, -1, 3, 1000)
		compare(uint64(n-n/3), n, shift, false, both, 1)
	}
	if !testing.Short() {
		compare(1<<16, 1<<16, shift, true, both, 2, 0)
	}
	compare(256, 256, new(E), true, both, 1)
	compare(256, 256, P(new(E)).SetInt64(1), true, both, 1)
	compare(256, 256, nil, true, []Decimation{2}, 1)
	compare(256, 128, nil, true, both, 1)
}

func stored(t *testing.T, d io.WriterTo) []byte {
	var b bytes.Buffer
	if n, err := d.WriteTo(&b); err != nil || n != int64(b.Len()) {
		t.Fatal(n, err)
	}
	return b.Bytes()
}

// describe prints all that a domain tells, but for its transforms.
func describe[D, E any, P domain[D, E]](t *testing.T, d P) string {
	var fields []string
	for field, value := range reflect.ValueOf(d).Elem().Fields() {
		if field.IsExported() {
			fields = append(fields, fmt.Sprint(field.Name, field.Type, value))
		}
	}
	return fmt.Sprint(fields, hex.EncodeToString(stored(t, d)), fmt.Sprint(d.Twiddles()), fmt.Sprint(d.TwiddlesInv()),
		fmt.Sprint(d.CosetTable()), fmt.Sprint(d.CosetTableInv()))
}

// compareDomains compares fields, tables and stored forms, whole and damaged.
func compareDomains[E, D, O, S, SO any, PE element[E], PD domain[D, E], PS domain[S, E]](t *testing.T,
	ours side[E, D, O], stock side[E, S, SO], _ func(uint64) (E, error),
) {
	read := func(data []byte) {
		d, s := PD(new(D)), PS(new(S))
		rest, stockRest := bytes.NewReader(data), bytes.NewReader(data)
		got, want := fmt.Sprint(d.ReadFrom(iotest.HalfReader(rest))), fmt.Sprint(s.ReadFrom(stockRest))
		if got != want || rest.Len() != stockRest.Len() {
			t.Fatalf("reading %x gives %s, not %s", data, got, want)
		}
		if got != fmt.Sprint(len(data)-rest.Len(), nil) {
			s = new(S)
		}
		if describe[D, E](t, d) != describe[S, E](t, s) {
			t.Fatalf("reading %x gives another domain", data)
		}
	}
	for _, m := range []uint64{0, 1, 5, 16} {
		for _, shift := range []*E{nil, PE(new(E)).SetInt64(11), new(E)} {
			for _, precompute := range []bool{true, false} {
				d, s := PD(ours.newDomain(m, shift, precompute)), PS(stock.newDomain(m, shift, precompute))
				if got, want := describe[D, E](t, d), describe[S, E](t, s); got != want {
					t.Fatalf("got\n%s\nwant\n%s", got, want)
				}
				read(append(stored(t, s), "more"...))
			}
		}
	}
	whole := stored(t, PS(stock.newDomain(8, nil, true)))
	for i := range whole {
		damaged := slices.Clone(whole)
		damaged[i] ^= 0x80
		read(damaged)
		read(whole[:i])
	}
	if got, want := outcome(func() { ours.newDomain(1<<60, nil, true) }), outcome(func() { stock.newDomain(1<<60, nil, true) }); got != want || got == "" {
		t.Errorf("too many points give %q, not %q", got, want)
	}
}
