package options_test

import (
	"fmt"

	"github.com/butterfly/butterfly/internal/options"
)

func ExampleResolve() {
	s := options.Resolve([]options.Option{options.Workers(8), options.Direct(), options.Workers(2)})
	fmt.Println(s.Workers, s.Direct, s.Correlate)
	// Output: 2 true false
}
