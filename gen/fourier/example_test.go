package fourier_test

import (
	"fmt"
	"log"
	"reflect"
	"strings"

	"github.com/butterfly/butterfly/gen/arm64"
	"github.com/butterfly/butterfly/gen/fourier"
	"github.com/butterfly/butterfly/gen/ir"
	"github.com/butterfly/butterfly/internal/backend"
)

// A butterfly of radix 4 has three complex products and eight complex sums.
func ExamplePass() {
	target, params := arm64.New(), strings.Fields("a w stride width nodes")
	f := ir.NewFunc(ir.Signature{Name: "split4", Params: params, Type: reflect.TypeFor[backend.FloatPass[float64]]()})
	fourier.Pass(backend.Forward, 4)(fourier.NewBuilder(f, target.Unit(f, 64)))
	f.KeepOrder()
	f.Compile(target)
	assembly, err := target.Assembly()
	if err != nil {
		log.Fatal(err)
	}
	count := func(mnemonic string) int { return strings.Count(string(assembly), "// "+mnemonic) }
	fmt.Println(count("fmul")+count("fmla")+count("fmls"), "multiplies,", count("fadd")+count("fsub"), "additions")
	// Output: 12 multiplies, 16 additions
}
