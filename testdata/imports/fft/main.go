// Command fft imports only package fft.
package main

import (
	"fmt"

	"github.com/butterfly/butterfly/fft"
)

func main() {
	a, x := make([]complex128, 8), make([]float64, 14)
	if plan, err := fft.New(len(a)); err == nil {
		plan.Forward(a)
		plan.Inverse(a)
	}
	if plan, err := fft.NewReal(len(x)); err == nil {
		plan.Forward(a, x)
		plan.Inverse(x, a)
	}
	fmt.Println(x)
}
