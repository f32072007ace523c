package benchmarks

import (
	"fmt"

	"github.com/consensys/gnark-crypto/field/goldilocks"
	goldilocksfft "github.com/consensys/gnark-crypto/field/goldilocks/fft"
	"github.com/consensys/gnark-crypto/field/koalabear"
	koalabearfft "github.com/consensys/gnark-crypto/field/koalabear/fft"
	"github.com/tuneinsight/lattigo/v6/ring"

	"github.com/butterfly/butterfly/internal/testkit"
)

const (
	nttPrime        = 998244353
	koalaBearPrime  = 2130706433
	goldilocksPrime = 1<<64 - 1<<32 + 1
)

// gnarkFFTs is the yardstick for 32-bit work: so many KoalaBear transforms of a size.
func gnarkFFTs(count, size int, faster float64) Contender {
	domain, a := koalabearfft.NewDomain(uint64(size)), make([]koalabear.Element, size)
	for i, x := range testkit.Residues[uint64](testkit.Rand(1), size, koalaBearPrime) {
		a[i].SetUint64(x)
	}
	name, serial := "gnark-crypto", koalabearfft.WithNbTasks(1)
	if count > 1 {
		name = fmt.Sprint(count, " gnark-crypto FFTs")
	}
	return Contender{Name: name, Peer: count == 1, Faster: faster, Run: func() {
		for range count {
			domain.FFT(a, koalabearfft.DIF, serial)
		}
	}}
}

func gnarkGoldilocks(size int) Contender {
	domain, a := goldilocksfft.NewDomain(uint64(size)), make([]goldilocks.Element, size)
	for i, x := range testkit.Residues[uint64](testkit.Rand(1), size, goldilocksPrime) {
		a[i].SetUint64(x)
	}
	serial := goldilocksfft.WithNbTasks(1)
	return Contender{Name: "gnark-crypto", Peer: true, Run: func() { domain.FFT(a, goldilocksfft.DIF, serial) }}
}

func lattigoNTT(p uint64, size int, faster float64) Contender {
	r, a := must(ring.NewRing(size, []uint64{p})).SubRings[0], testkit.Residues(testkit.Rand(1), size, p)
	return Contender{Name: "Lattigo", Peer: true, Faster: faster, Run: func() { r.NTT(a, a) }}
}
