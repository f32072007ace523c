package fft_test

import (
	"fmt"
	"log"
	"math"
	"math/cmplx"

	"github.com/butterfly/butterfly/fft"
)

func ExampleNew() {
	plan, err := fft.New(4)
	if err != nil {
		log.Fatal(err)
	}
	a := []complex128{1, 2, 3, 4}
	plan.Forward(a)
	fmt.Println(a)
	plan.Inverse(a)
	fmt.Println(a)
	// Output:
	// [(10+0i) (-2+2i) (-2+0i) (-2-2i)]
	// [(1+0i) (2+0i) (3+0i) (4+0i)]
}

// Find the pitch of one second of sound.
func ExampleNewReal() {
	const rate = 44100
	plan, err := fft.NewReal(rate)
	if err != nil {
		log.Fatal(err)
	}
	sound, spectrum := make([]float64, rate), make([]complex128, plan.SpectrumLen())
	for i := range sound {
		sound[i] = 0.8 * math.Sin(2*math.Pi*440*float64(i)/rate)
	}
	plan.Forward(spectrum, sound)
	for hertz, z := range spectrum {
		if amplitude := 2 * cmplx.Abs(z) / rate; amplitude > 1e-9 {
			fmt.Printf("%d Hz at %.2f\n", hertz, amplitude)
		}
	}
	// Output: 440 Hz at 0.80
}

func ExampleNewND() {
	plan, err := fft.NewND([]int{2, 2})
	if err != nil {
		log.Fatal(err)
	}
	a := []complex128{
		1, 2,
		3, 5,
	}
	plan.Forward(a)
	fmt.Println(a)
	// Output: [(11+0i) (-3+0i) (-5+0i) (1+0i)]
}

func ExampleNewReal32() {
	plan, err := fft.NewReal32(4)
	if err != nil {
		log.Fatal(err)
	}
	spectrum := make([]complex64, plan.SpectrumLen())
	plan.Forward(spectrum, []float32{1, 2, 3, 4})
	fmt.Printf("%.0f\n", []float32{real(spectrum[0]), real(spectrum[1]), imag(spectrum[1]), real(spectrum[2])})
	// Output: [10 -2 2 -2]
}

// Transform the columns of a matrix, and leave its rows alone.
func ExampleWithAxes() {
	plan, err := fft.NewND([]int{2, 3}, fft.WithAxes(0))
	if err != nil {
		log.Fatal(err)
	}
	a := []complex128{
		1, 2, 3,
		1, 1, 1,
	}
	plan.Forward(a)
	fmt.Println(a)
	// Output: [(2+0i) (3+0i) (4+0i) (0+0i) (1+0i) (2+0i)]
}
