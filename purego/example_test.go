package purego_test

import (
	"fmt"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/purego"
)

func ExampleSet() {
	for _, modulus := range []uint32{998244353, 2130706433} {
		fmt.Println(modulus, backend.Select(purego.Set(), modulus).Name)
	}
	// Output:
	// 998244353 lazy
	// 2130706433 exact
}
