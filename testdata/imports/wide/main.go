// Command wide imports only package ntt/wide.
package main

import (
	"fmt"
	"math/big"

	"github.com/butterfly/butterfly/ntt/wide"
)

func main() {
	a := make([][4]uint64, 8)
	if plan, err := wide.New[[4]uint64](big.NewInt(17), len(a)); err == nil {
		plan.Forward(a)
		plan.Inverse(a)
	}
	fmt.Println(a)
}
