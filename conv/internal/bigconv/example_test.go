package bigconv_test

import (
	"fmt"
	"math/big"

	"github.com/butterfly/butterfly/conv/internal/bigconv"
	"github.com/butterfly/butterfly/internal/nat"
	"github.com/butterfly/butterfly/internal/options"
)

func ExamplePlan() {
	a := []*big.Int{big.NewInt(1), nil, big.NewInt(-3)}
	fmt.Println(bigconv.NewPlan(nat.New(options.Resolve(nil).Backend, 1), a, a, 2, 3).Run())
	// Output: [-6 0 9]
}
