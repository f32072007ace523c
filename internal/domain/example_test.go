package domain_test

import (
	"fmt"

	"github.com/butterfly/butterfly/asm"
	"github.com/butterfly/butterfly/internal/domain"
	"github.com/butterfly/butterfly/purego"
)

var floats = domain.Load(asm.Floats64, purego.Floats[float64, complex128]())

func ExampleDomain_On() {
	fmt.Println(floats.On(purego.Set())[0].Norm([]float64{3, -4}))
	// Output: 7
}
