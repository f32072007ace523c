package fastfft_test

import (
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	bls12381stock "github.com/consensys/gnark-crypto/ecc/bls12-381/fr/fft"
	bn254stock "github.com/consensys/gnark-crypto/ecc/bn254/fr/fft"
	goldilocksstock "github.com/consensys/gnark-crypto/field/goldilocks/fft"
	koalabearstock "github.com/consensys/gnark-crypto/field/koalabear/fft"
	mamabearstock "github.com/consensys/gnark-crypto/field/mamabear/fft"

	bls12381 "github.com/butterfly/butterfly/contrib/gnark/bls12381/fft"
	bn254 "github.com/butterfly/butterfly/contrib/gnark/bn254/fft"
	goldilocks "github.com/butterfly/butterfly/contrib/gnark/goldilocks/fft"
	koalabear "github.com/butterfly/butterfly/contrib/gnark/koalabear/fft"
	mamabear "github.com/butterfly/butterfly/contrib/gnark/mamabear/fft"
	"github.com/butterfly/butterfly/internal/timing"
)

// BenchmarkOverStock reports our speed over gnark-crypto's, on one goroutine. It checks
// the least lengths of the engines: no figure should be well below 1.
func BenchmarkOverStock(b *testing.B) {
	overStock(b, "KoalaBear", koalabear.NewDomain, koalabearstock.NewDomain, (*koalabear.Domain).FFT, (*koalabearstock.Domain).FFT,
		koalabear.WithNbTasks(1), koalabearstock.WithNbTasks(1))
	overStock(b, "Goldilocks", goldilocks.NewDomain, goldilocksstock.NewDomain, (*goldilocks.Domain).FFT, (*goldilocksstock.Domain).FFT,
		goldilocks.WithNbTasks(1), goldilocksstock.WithNbTasks(1))
	overStock(b, "MamaBear", mamabear.NewDomain, mamabearstock.NewDomain, (*mamabear.Domain).FFT, (*mamabearstock.Domain).FFT,
		mamabear.WithNbTasks(1), mamabearstock.WithNbTasks(1))
	overStock(b, "BN254", bn254.NewDomain, bn254stock.NewDomain, (*bn254.Domain).FFT, (*bn254stock.Domain).FFT,
		bn254.WithNbTasks(1), bn254stock.WithNbTasks(1))
	overStock(b, "BLS12-381", bls12381.NewDomain, bls12381stock.NewDomain, (*bls12381.Domain).FFT, (*bls12381stock.Domain).FFT,
		bls12381.WithNbTasks(1), bls12381stock.WithNbTasks(1))
}

func overStock[E, D, S, DO, SDO, O, SO any, P element[E], Decimation ~uint8](b *testing.B, name string,
	newDomain func(uint64, ...DO) D, newStock func(uint64, ...SDO) S,
	method func(D, []E, Decimation, ...O), stockMethod func(S, []E, Decimation, ...SO), serial O, stockSerial SO,
) {
	for _, n := range []uint64{2, 4, 8, 16, 32, 64, 128, 256, 1 << 10, 1 << 12, 1 << 16} {
		b.Run(fmt.Sprint(name, "/", n), func(b *testing.B) {
			d, s, a := newDomain(n), newStock(n), randomTerms[E, E, P](rand.NewChaCha8([32]byte{}), int(n))
			opts, stockOpts := []O{serial}, []SO{stockSerial}
			for b.Loop() {
				times := timing.Alternate(40*time.Millisecond,
					func() { method(d, a, 0, opts...); method(d, a, 1, opts...) },
					func() { stockMethod(s, a, 0, stockOpts...); stockMethod(s, a, 1, stockOpts...) })
				b.ReportMetric(times[1].Best()/times[0].Best(), "x")
			}
			b.ReportMetric(0, "ns/op")
		})
	}
}
