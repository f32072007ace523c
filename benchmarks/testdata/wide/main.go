// Command wide links the kernels of ntt/wide and those of gnark-crypto, for the
// models in gen to read.
package main

import (
	"github.com/consensys/gnark-crypto/ecc/bn254/fr"
	"github.com/consensys/gnark-crypto/ecc/bn254/fr/fft"

	_ "github.com/butterfly/butterfly/ntt/wide"
)

func main() { fft.NewDomain(2).FFT(make([]fr.Element, 2), fft.DIF) }
