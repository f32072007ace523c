package arm64_test

import (
	"fmt"
	"reflect"
	"regexp"

	"github.com/butterfly/butterfly/gen/arm64"
	"github.com/butterfly/butterfly/gen/ir"
)

func Example() {
	f, target := ir.NewFunc(ir.Signature{Name: "double", Params: []string{"a"}, Type: reflect.TypeFor[func([]uint32)]()}), arm64.New()
	u, at := target.Unit(f, 32), f.Base("a").At(0)
	v := u.Load(at)
	u.Store(at, u.Add(v, v))
	f.Compile(target)

	text, err := target.Assembly()
	fmt.Println(regexp.MustCompile(`WORD.*`).FindString(string(text)), err)
	// Output: WORD $0x4ea08400 // add v0.4s, v0.4s, v0.4s <nil>
}
