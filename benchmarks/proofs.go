package benchmarks

import (
	"fmt"
	"slices"
	"unsafe"

	"github.com/consensys/gnark-crypto/field/babybear"
	babybearfft "github.com/consensys/gnark-crypto/field/babybear/fft"
	"github.com/consensys/gnark-crypto/field/goldilocks"
	goldilocksfft "github.com/consensys/gnark-crypto/field/goldilocks/fft"
	"github.com/consensys/gnark-crypto/field/koalabear"
	"github.com/consensys/gnark-crypto/field/koalabear/extensions"
	koalabearfft "github.com/consensys/gnark-crypto/field/koalabear/fft"
	"github.com/consensys/gnark-crypto/field/mamabear"
	mamabearfft "github.com/consensys/gnark-crypto/field/mamabear/fft"

	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/montgomery"
	"github.com/butterfly/butterfly/ntt"
)

const (
	babyBearPrime = 2013265921
	mamaBearPrime = 1<<49 - 1<<34 + 1
)

// A gnarkCoset is one of gnark-crypto's domains, with its transform on the coset
// on one goroutine. That works on the limbs of its elements.
type gnarkCoset[T montgomery.Word] struct {
	p           T
	root, shift uint64
	forward     func(a []T, reversed bool)
}

func (c gnarkCoset[T]) plan(n int, opts ...ntt.Option) *ntt.Plan[T] {
	return must(ntt.New(c.p, n, append(opts, ntt.WithRoot(c.root), ntt.WithCoset(c.shift))...))
}

// asElements returns the elements whose limbs are in a.
func asElements[E any, T montgomery.Word](a []T) []E {
	var element E
	return unsafe.Slice((*E)(unsafe.Pointer(&a[0])), len(a)/int(unsafe.Sizeof(element)/unsafe.Sizeof(a[0])))
}

func decimation[D ~uint8](reversed bool, dit, dif D) D {
	if reversed {
		return dit
	}
	return dif
}

func koalaBearCoset(n int) gnarkCoset[uint32] {
	d, opts := koalabearfft.NewDomain(uint64(n)), []koalabearfft.Option{koalabearfft.OnCoset(), koalabearfft.WithNbTasks(1)}
	return gnarkCoset[uint32]{koalaBearPrime, d.Generator.Uint64(), d.FrMultiplicativeGen.Uint64(), func(a []uint32, reversed bool) {
		switch order := decimation(reversed, koalabearfft.DIT, koalabearfft.DIF); len(a) / n {
		case 4:
			d.FFTExt(asElements[extensions.E4](a), order, opts...)
		case 6:
			d.FFTExt6(asElements[extensions.E6](a), order, opts...)
		default:
			d.FFT(asElements[koalabear.Element](a), order, opts...)
		}
	}}
}

func babyBearCoset(n int) gnarkCoset[uint32] {
	d, opts := babybearfft.NewDomain(uint64(n)), []babybearfft.Option{babybearfft.OnCoset(), babybearfft.WithNbTasks(1)}
	return gnarkCoset[uint32]{babyBearPrime, d.Generator.Uint64(), d.FrMultiplicativeGen.Uint64(), func(a []uint32, reversed bool) {
		d.FFT(asElements[babybear.Element](a), decimation(reversed, babybearfft.DIT, babybearfft.DIF), opts...)
	}}
}

func mamaBearCoset(n int) gnarkCoset[uint64] {
	d, opts := mamabearfft.NewDomain(uint64(n)), []mamabearfft.Option{mamabearfft.OnCoset(), mamabearfft.WithNbTasks(1)}
	return gnarkCoset[uint64]{mamaBearPrime, d.Generator.Uint64(), d.FrMultiplicativeGen.Uint64(), func(a []uint64, reversed bool) {
		d.FFT(asElements[mamabear.Element](a), decimation(reversed, mamabearfft.DIT, mamabearfft.DIF), opts...)
	}}
}

func goldilocksCoset(n int) gnarkCoset[uint64] {
	d, opts := goldilocksfft.NewDomain(uint64(n)), []goldilocksfft.Option{goldilocksfft.OnCoset(), goldilocksfft.WithNbTasks(1)}
	return gnarkCoset[uint64]{goldilocksPrime, d.Generator.Uint64(), d.FrMultiplicativeGen.Uint64(), func(a []uint64, reversed bool) {
		d.FFT(asElements[goldilocks.Element](a), decimation(reversed, goldilocksfft.DIT, goldilocksfft.DIF), opts...)
	}}
}

func cosetCase[T montgomery.Word](field string, coset func(n int) gnarkCoset[T], n, degree int, reversed bool, faster float64) Case {
	name := fmt.Sprintf("%s on a coset, %s", field, terms(n))
	if reversed {
		name += ", from bit-reversed order"
	}
	return Case{name, func() []Contender {
		c := coset(n)
		plan, a := c.plan(n, ntt.WithColumns(degree)), testkit.Residues(testkit.Rand(1), n*degree, c.p)
		ours, b := plan.Forward, testkit.Residues(testkit.Rand(1), n*degree, c.p)
		if reversed {
			ours = plan.ForwardReversed
		}
		return []Contender{
			{Name: "ntt", Run: func() { ours(a) }},
			{Name: "gnark-crypto", Peer: true, Faster: faster, Run: func() { c.forward(b, reversed) }},
		}
	}}
}

// columnsCase gives gnark-crypto each column as a slice of its own.
func columnsCase(n, columns int, faster float64) Case {
	return Case{fmt.Sprintf("%d KoalaBear columns of 2^%d", columns, intmath.Log2(n)), func() []Contender {
		plan, a := must(ntt.New[uint32](koalaBearPrime, n, ntt.WithColumns(columns))), testkit.Residues[uint32](testkit.Rand(1), n*columns, koalaBearPrime)
		d, b, serial := koalabearfft.NewDomain(uint64(n)), asElements[koalabear.Element](slices.Clone(a)), koalabearfft.WithNbTasks(1)
		return []Contender{{Name: "ntt", Run: func() { plan.Forward(a) }}, {Name: "gnark-crypto", Peer: true, Faster: faster, Run: func() {
			for column := range slices.Chunk(b, n) {
				d.FFT(column, koalabearfft.DIF, serial)
			}
		}}}
	}}
}

// extendCase has gnark-crypto take the route that needs no reordering.
func extendCase(m, n int) Case {
	return Case{fmt.Sprintf("KoalaBear, %s values extended to a coset of %s", terms(m), terms(n)), func() []Contender {
		c, short, serial := koalaBearCoset(n), koalabearfft.NewDomain(uint64(m)), koalabearfft.WithNbTasks(1)
		plan, values, dst := c.plan(n), testkit.Residues(testkit.Rand(1), m, c.p), make([]uint32, n)
		return []Contender{{Name: "ntt", Run: func() { plan.Extend(dst, values) }}, {Name: "gnark-crypto", Peer: true, Run: func() {
			clear(dst[copy(dst, values):])
			short.FFTInverse(asElements[koalabear.Element](dst[:m]), koalabearfft.DIT, serial)
			c.forward(dst, false)
		}}}
	}}
}

func proofCases() (cases []Case) {
	const middle = 1 << 16
	for _, n := range []int{1 << 12, middle, 1 << 20} {
		cases = append(cases,
			cosetCase("KoalaBear", koalaBearCoset, n, 1, false, 1.5),
			cosetCase("BabyBear", babyBearCoset, n, 1, false, 1.5),
			cosetCase("KoalaBear's degree 4", koalaBearCoset, n, 4, false, 4),
			cosetCase("MamaBear", mamaBearCoset, n, 1, false, map[int]float64{middle: 10}[n]),
			cosetCase("Goldilocks", goldilocksCoset, n, 1, false, map[int]float64{middle: 40}[n]),
		)
	}
	return append(cases,
		cosetCase("KoalaBear", koalaBearCoset, middle, 1, true, 0),
		cosetCase("KoalaBear's degree 6", koalaBearCoset, middle, 6, false, 0),
		columnsCase(1<<8, 64, 2), columnsCase(middle, 100, 0), extendCase(middle, 8*middle),
	)
}

func init() {
	register(Suite{
		Order: 24, Name: "proofs", Title: "The small fields of proof systems", Cases: proofCases(),
		Method: "Forward transforms in place, to bit-reversed order unless it says otherwise. We take columns as one row-major " +
			"matrix, and gnark-crypto takes each as a slice. Its AVX-512 needs VBMI2, and is off without.",
	})
}
