package purego_test

import (
	"fmt"

	"github.com/butterfly/butterfly/purego"
)

func ExampleModular() {
	for _, k := range purego.Modular[uint32]() {
		fmt.Println(k.Name, k.Accepts(998244353), k.Accepts(2130706433))
	}
	// Output:
	// lazy true false
	// exact true true
}
