package dispatch_test

import (
	"fmt"

	"github.com/butterfly/butterfly/dispatch"
)

func Example() {
	backends := dispatch.Backends()
	fmt.Println("slowest:", backends[0])
	fmt.Println("the fastest is the default:", backends[len(backends)-1].Name() == dispatch.Name())
	// Output:
	// slowest: purego
	// the fastest is the default: true
}
