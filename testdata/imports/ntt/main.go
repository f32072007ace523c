// Command ntt imports only package ntt.
package main

import (
	"fmt"

	"github.com/butterfly/butterfly/ntt"
)

func roundTrip[T uint32 | uint64](p T) {
	a := make([]T, 8)
	if plan, err := ntt.New(p, len(a)); err == nil {
		plan.Forward(a)
		plan.Inverse(a)
	}
	fmt.Println(a)
}

func main() {
	roundTrip[uint32](17)
	roundTrip[uint64](17)
}
