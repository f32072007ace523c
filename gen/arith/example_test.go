package arith_test

import (
	"fmt"

	"github.com/butterfly/butterfly/gen/amd64"
	"github.com/butterfly/butterfly/gen/arith"
	"github.com/butterfly/butterfly/gen/ir"
)

func ExampleInteger() {
	u := amd64.New(amd64.AVX2).Unit(ir.NewFunc(ir.Signature{}), 32)
	r := arith.Integer(30)(u, ir.Address{})
	x := r.Read(u.Literal(0), arith.ForwardValues)
	y := r.TableTwiddle(u.Literal(0), u.Literal(0))(x)
	fmt.Println(x.Range, y.Range, r.Sub(x, y).Range) // x is reduced to make room
	// Output: {0 4} {0 2} {-2 2}
}
