package fastfft_test

import (
	"testing"

	bls12377stock "github.com/consensys/gnark-crypto/ecc/bls12-377/fr/fft"
	bls12381stock "github.com/consensys/gnark-crypto/ecc/bls12-381/fr/fft"
	bn254stock "github.com/consensys/gnark-crypto/ecc/bn254/fr/fft"
	babybearstock "github.com/consensys/gnark-crypto/field/babybear/fft"
	goldilocksstock "github.com/consensys/gnark-crypto/field/goldilocks/fft"
	koalabearstock "github.com/consensys/gnark-crypto/field/koalabear/fft"
	mamabearstock "github.com/consensys/gnark-crypto/field/mamabear/fft"

	babybear "github.com/butterfly/butterfly/contrib/gnark/babybear/fft"
	bls12377 "github.com/butterfly/butterfly/contrib/gnark/bls12377/fft"
	bls12381 "github.com/butterfly/butterfly/contrib/gnark/bls12381/fft"
	bn254 "github.com/butterfly/butterfly/contrib/gnark/bn254/fft"
	goldilocks "github.com/butterfly/butterfly/contrib/gnark/goldilocks/fft"
	koalabear "github.com/butterfly/butterfly/contrib/gnark/koalabear/fft"
	mamabear "github.com/butterfly/butterfly/contrib/gnark/mamabear/fft"
)

func TestKoalaBear(t *testing.T) {
	ours := sideOf(koalabear.NewDomain, koalabear.WithShift, koalabear.WithoutPrecompute, koalabear.OnCoset, koalabear.WithNbTasks)
	stock := sideOf(koalabearstock.NewDomain, koalabearstock.WithShift, koalabearstock.WithoutPrecompute, koalabearstock.OnCoset, koalabearstock.WithNbTasks)
	compareDomains(t, ours, stock, koalabearstock.Generator)
	compareTransforms(t, ours, stock, koalabearstock.Generator, (*koalabear.Domain).FFT, (*koalabearstock.Domain).FFT)
	compareTransforms(t, ours, stock, koalabearstock.Generator, (*koalabear.Domain).FFTInverse, (*koalabearstock.Domain).FFTInverse)
	compareTransforms(t, ours, stock, koalabearstock.Generator, (*koalabear.Domain).FFTExt, (*koalabearstock.Domain).FFTExt)
	compareTransforms(t, ours, stock, koalabearstock.Generator, (*koalabear.Domain).FFTInverseExt, (*koalabearstock.Domain).FFTInverseExt)
	compareTransforms(t, ours, stock, koalabearstock.Generator, (*koalabear.Domain).FFTExt6, (*koalabearstock.Domain).FFTExt6)
	compareTransforms(t, ours, stock, koalabearstock.Generator, (*koalabear.Domain).FFTInverseExt6, (*koalabearstock.Domain).FFTInverseExt6)
}

func TestBabyBear(t *testing.T) {
	ours := sideOf(babybear.NewDomain, babybear.WithShift, babybear.WithoutPrecompute, babybear.OnCoset, babybear.WithNbTasks)
	stock := sideOf(babybearstock.NewDomain, babybearstock.WithShift, babybearstock.WithoutPrecompute, babybearstock.OnCoset, babybearstock.WithNbTasks)
	compareDomains(t, ours, stock, babybearstock.Generator)
	compareTransforms(t, ours, stock, babybearstock.Generator, (*babybear.Domain).FFT, (*babybearstock.Domain).FFT)
	compareTransforms(t, ours, stock, babybearstock.Generator, (*babybear.Domain).FFTInverse, (*babybearstock.Domain).FFTInverse)
	compareTransforms(t, ours, stock, babybearstock.Generator, (*babybear.Domain).FFTExt, (*babybearstock.Domain).FFTExt)
	compareTransforms(t, ours, stock, babybearstock.Generator, (*babybear.Domain).FFTInverseExt, (*babybearstock.Domain).FFTInverseExt)
	compareTransforms(t, ours, stock, babybearstock.Generator, (*babybear.Domain).FFTExt6, (*babybearstock.Domain).FFTExt6)
	compareTransforms(t, ours, stock, babybearstock.Generator, (*babybear.Domain).FFTInverseExt6, (*babybearstock.Domain).FFTInverseExt6)
}

func TestGoldilocks(t *testing.T) {
	ours := sideOf(goldilocks.NewDomain, goldilocks.WithShift, goldilocks.WithoutPrecompute, goldilocks.OnCoset, goldilocks.WithNbTasks)
	stock := sideOf(goldilocksstock.NewDomain, goldilocksstock.WithShift, goldilocksstock.WithoutPrecompute, goldilocksstock.OnCoset, goldilocksstock.WithNbTasks)
	compareDomains(t, ours, stock, goldilocksstock.Generator)
	compareTransforms(t, ours, stock, goldilocksstock.Generator, (*goldilocks.Domain).FFT, (*goldilocksstock.Domain).FFT)
	compareTransforms(t, ours, stock, goldilocksstock.Generator, (*goldilocks.Domain).FFTInverse, (*goldilocksstock.Domain).FFTInverse)
}

func TestMamaBear(t *testing.T) {
	ours := sideOf(mamabear.NewDomain, mamabear.WithShift, mamabear.WithoutPrecompute, mamabear.OnCoset, mamabear.WithNbTasks)
	stock := sideOf(mamabearstock.NewDomain, mamabearstock.WithShift, mamabearstock.WithoutPrecompute, mamabearstock.OnCoset, mamabearstock.WithNbTasks)
	compareDomains(t, ours, stock, mamabearstock.Generator)
	compareTransforms(t, ours, stock, mamabearstock.Generator, (*mamabear.Domain).FFT, (*mamabearstock.Domain).FFT)
	compareTransforms(t, ours, stock, mamabearstock.Generator, (*mamabear.Domain).FFTInverse, (*mamabearstock.Domain).FFTInverse)
	compareTransforms(t, ours, stock, mamabearstock.Generator, (*mamabear.Domain).FFTExt, (*mamabearstock.Domain).FFTExt)
	compareTransforms(t, ours, stock, mamabearstock.Generator, (*mamabear.Domain).FFTInverseExt, (*mamabearstock.Domain).FFTInverseExt)
}

func TestBN254(t *testing.T) {
	ours := sideOf(bn254.NewDomain, bn254.WithShift, bn254.WithoutPrecompute, bn254.OnCoset, bn254.WithNbTasks)
	stock := sideOf(bn254stock.NewDomain, bn254stock.WithShift, bn254stock.WithoutPrecompute, bn254stock.OnCoset, bn254stock.WithNbTasks)
	compareDomains(t, ours, stock, bn254stock.Generator)
	compareTransforms(t, ours, stock, bn254stock.Generator, (*bn254.Domain).FFT, (*bn254stock.Domain).FFT)
	compareTransforms(t, ours, stock, bn254stock.Generator, (*bn254.Domain).FFTInverse, (*bn254stock.Domain).FFTInverse)
}

func TestBLS12381(t *testing.T) {
	ours := sideOf(bls12381.NewDomain, bls12381.WithShift, bls12381.WithoutPrecompute, bls12381.OnCoset, bls12381.WithNbTasks)
	stock := sideOf(bls12381stock.NewDomain, bls12381stock.WithShift, bls12381stock.WithoutPrecompute, bls12381stock.OnCoset, bls12381stock.WithNbTasks)
	compareDomains(t, ours, stock, bls12381stock.Generator)
	compareTransforms(t, ours, stock, bls12381stock.Generator, (*bls12381.Domain).FFT, (*bls12381stock.Domain).FFT)
	compareTransforms(t, ours, stock, bls12381stock.Generator, (*bls12381.Domain).FFTInverse, (*bls12381stock.Domain).FFTInverse)
}

func TestBLS12377(t *testing.T) {
	ours := sideOf(bls12377.NewDomain, bls12377.WithShift, bls12377.WithoutPrecompute, bls12377.OnCoset, bls12377.WithNbTasks)
	stock := sideOf(bls12377stock.NewDomain, bls12377stock.WithShift, bls12377stock.WithoutPrecompute, bls12377stock.OnCoset, bls12377stock.WithNbTasks)
	compareDomains(t, ours, stock, bls12377stock.Generator)
	compareTransforms(t, ours, stock, bls12377stock.Generator, (*bls12377.Domain).FFT, (*bls12377stock.Domain).FFT)
	compareTransforms(t, ours, stock, bls12377stock.Generator, (*bls12377.Domain).FFTInverse, (*bls12377stock.Domain).FFTInverse)
}
