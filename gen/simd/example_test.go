package simd_test

import (
	"fmt"

	"github.com/butterfly/butterfly/gen/amd64"
	"github.com/butterfly/butterfly/gen/arm64"
	"github.com/butterfly/butterfly/gen/simd"
)

func ExampleShape() {
	for _, target := range []simd.Target{amd64.New(amd64.AVX2), amd64.New(amd64.AVX512), arm64.New()} {
		fmt.Printf("%+v\n", target.Unit(nil, 32).Shape())
	}
	// Output:
	// {Bits:32 Lanes:8 Registers:16}
	// {Bits:32 Lanes:16 Registers:32}
	// {Bits:32 Lanes:4 Registers:32}
}
