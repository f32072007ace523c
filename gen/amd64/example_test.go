package amd64_test

import (
	"fmt"
	"reflect"
	"regexp"

	"github.com/butterfly/butterfly/gen/amd64"
	"github.com/butterfly/butterfly/gen/ir"
)

func Example() {
	f, target := ir.NewFunc(ir.Signature{Name: "double", Params: []string{"a"}, Type: reflect.TypeFor[func([]uint32)]()}), amd64.New(amd64.AVX2)
	u, at := target.Unit(f, 32), f.Base("a").At(0)
	v := u.Load(at)
	u.Store(at, u.Add(v, v))
	f.Compile(target)

	text, err := target.Assembly()
	fmt.Println(regexp.MustCompile(`VPADDD.*`).FindString(string(text)), err)
	// Output: VPADDD  Y0, Y0, Y0 <nil>
}
