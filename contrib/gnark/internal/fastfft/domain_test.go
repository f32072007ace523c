package fastfft_test

import (
	"bytes"
	"fmt"
	"reflect"
	"runtime"
	"slices"
	"sync"
	"testing"
	"weak"

	"github.com/consensys/gnark-crypto/ecc/bn254/fr"
	bn254stock "github.com/consensys/gnark-crypto/ecc/bn254/fr/fft"
	"github.com/consensys/gnark-crypto/field/koalabear"
	"github.com/consensys/gnark-crypto/field/koalabear/extensions"
	stock "github.com/consensys/gnark-crypto/field/koalabear/fft"

	bn254 "github.com/butterfly/butterfly/contrib/gnark/bn254/fft"
	"github.com/butterfly/butterfly/contrib/gnark/internal/fastfft"
	"github.com/butterfly/butterfly/contrib/gnark/koalabear/fft"
	"github.com/butterfly/butterfly/dispatch"
)

func ExampleResolve() {
	fmt.Printf("%+v\n", fastfft.Resolve([]fastfft.Option{fastfft.OnCoset(), fastfft.WithNbTasks(1000)}))
	// Output: {coset:true tasks:512}
}

const points = 1024

func inside(d *fft.Domain) *fastfft.Domain[koalabear.Element, stock.Domain] {
	return (*fastfft.Domain[koalabear.Element, stock.Domain])(d)
}

func ramp() []koalabear.Element {
	a := make([]koalabear.Element, points)
	for i := range a {
		a[i].SetUint64(uint64(i * i))
	}
	return a
}

func needPlans(t *testing.T) {
	if fastfft.Shortest(dispatch.Name(), 4) > points {
		t.Skipf("on %s, KoalaBear is left to gnark-crypto", dispatch.Name())
	}
}

// Without this, the comparisons could be of the stock domain with itself.
func TestPlansDoTheWork(t *testing.T) {
	needPlans(t)
	d := fft.NewDomain(points)
	for _, decimation := range []fft.Decimation{fft.DIT, fft.DIF} {
		d.FFT(ramp(), decimation)
		d.FFTInverse(ramp(), decimation, fft.OnCoset())
		d.FFTExt6(make([]extensions.E6, points), decimation, fft.OnCoset(), fft.WithNbTasks(7))
	}
	if stored(t, d); inside(d).UsedStock() {
		t.Error("KoalaBear built the stock tables")
	}

	w := bn254.NewDomain(points)
	w.FFT(make([]fr.Element, points), bn254.DIF, bn254.OnCoset())
	got := (*fastfft.Domain[fr.Element, bn254stock.Domain])(w).UsedStock()
	if want := fastfft.Shortest(dispatch.Name(), 32) > points; got != want {
		t.Errorf("BN254 on %s used the stock domain: %v", dispatch.Name(), got)
	}
}

func TestWarmTransformsDoNotAllocate(t *testing.T) {
	needPlans(t)
	d, a, opts := fft.NewDomain(points), ramp(), []fft.Option{fft.OnCoset(), fft.WithNbTasks(1)}
	if n := testing.AllocsPerRun(10, func() { d.FFT(a, fft.DIF, opts...) }); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func TestAssignedFieldsActAsInTheStockDomain(t *testing.T) {
	five := koalabear.NewElement(5)
	made := stock.NewDomain(points)
	d, s := fft.NewDomain(points, fft.WithoutPrecompute()), stock.NewDomain(points, stock.WithoutPrecompute())
	d.FrMultiplicativeGenInv, s.FrMultiplicativeGenInv = five, five
	tabled, stockTabled := *fft.NewDomain(points), *made
	tabled.CardinalityInv, stockTabled.CardinalityInv = five, five
	tabled.FrMultiplicativeGenInv, stockTabled.FrMultiplicativeGenInv = five, five
	for d, s := range map[*fft.Domain]*stock.Domain{
		d: s, &tabled: &stockTabled,
		{Cardinality: points, GeneratorInv: made.Generator, CardinalityInv: five, FrMultiplicativeGenInv: five}: {
			Cardinality: points, GeneratorInv: made.Generator, CardinalityInv: five, FrMultiplicativeGenInv: five,
		},
	} {
		got, want := ramp(), ramp()
		d.FFTInverse(got, fft.DIT, fft.OnCoset())
		if s.FFTInverse(want, stock.DIT, stock.OnCoset()); !slices.Equal(got, want) {
			t.Errorf("%+v differs", d)
		}
	}
}

func TestADomainThatIsReadEqualsTheOriginal(t *testing.T) {
	original, read := fft.NewDomain(points), new(fft.Domain)
	if _, err := read.ReadFrom(bytes.NewReader(stored(t, original))); err != nil || !reflect.DeepEqual(original, read) {
		t.Errorf("got %+v and %v", read, err)
	}
}

func TestWithoutPrecomputeHoldsNoPlans(t *testing.T) {
	needPlans(t)
	kept, lent := fft.NewDomain(points), fft.NewDomain(points, fft.WithoutPrecompute())
	kept.FFT(ramp(), fft.DIF)
	lent.FFT(ramp(), fft.DIF)
	if runtime.GC(); !inside(kept).HoldsPlans() || inside(lent).HoldsPlans() {
		t.Errorf("plans are held: %v with precomputation, and %v without", inside(kept).HoldsPlans(), inside(lent).HoldsPlans())
	}
}

func TestCacheSharesLiveDomains(t *testing.T) {
	d := fft.NewDomain(points, fft.WithCache())
	if fft.NewDomain(points, fft.WithCache(), fft.WithShift(fft.GeneratorFullMultiplicativeGroup())) != d {
		t.Error("the same domain was made twice")
	}
	for i, other := range []*fft.Domain{
		fft.NewDomain(points), fft.NewDomain(2*points, fft.WithCache()),
		fft.NewDomain(points, fft.WithCache(), fft.WithoutPrecompute()),
		fft.NewDomain(points, fft.WithCache(), fft.WithShift(koalabear.NewElement(5))),
	} {
		if other == d {
			t.Errorf("domain %d is the cached one", i)
		}
	}
	ref := weak.Make(d)
	if runtime.GC(); ref.Value() != nil {
		t.Error("the cache keeps a domain alive")
	}
	if fft.NewDomain(points, fft.WithCache()).Cardinality != points {
		t.Error("the domain after a collected one is wrong")
	}
}

func TestGoroutinesShareAFreshDomain(t *testing.T) {
	want := ramp()
	stock.NewDomain(points).FFT(want, stock.DIT, stock.OnCoset())
	for _, option := range []fft.DomainOption{fft.WithCache(), fft.WithoutPrecompute()} {
		d := fft.NewDomain(points, option)
		var all sync.WaitGroup
		for i := range 16 {
			all.Go(func() {
				got := ramp()
				_, _ = d.CosetTable()
				if d.FFT(got, fft.DIT, fft.OnCoset(), fft.WithNbTasks(i%4)); !slices.Equal(got, want) {
					t.Errorf("goroutine %d got another spectrum", i)
				}
				runtime.GC()
			})
		}
		all.Wait()
	}
}
