package limbs

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/butterfly/butterfly/gen/amd64"
	"github.com/butterfly/butterfly/gen/ir"
	"github.com/butterfly/butterfly/internal/backend"
)

func newPass(target *amd64.Target, form backend.WideForm) Builder {
	params := strings.Fields("strip nodes span outer inner m")
	f := ir.NewFunc(ir.Signature{Name: "pass", Params: params, Type: reflect.TypeFor[backend.WidePass]()})
	return NewBuilder(f, target.Unit(f, 64), form)
}

func refusal(write func()) (text string) {
	defer func() { text, _ = recover().(string) }()
	write()
	return ""
}

func TestGenerationRefusesWhatMayOverflow(t *testing.T) {
	for _, form := range []backend.WideForm{backend.WideIntegers, backend.WideDoubles} {
		b := newPass(amd64.New(amd64.AVX512IFMA), form).withModulus()
		at := b.f.Base("strip").At(0)
		x, fresh := b.load(at, false), b.load(at, true)
		long := fresh
		long.limbs[0].hi = stripLimb + 1
		for i, c := range []struct {
			write func()
			want  string
		}{
			{func() { b.store(at, b.twiddled(x, at)) }, ""},
			{func() { b.twiddled(b.multiple(x, 2), at) }, "a digit in"},
			{func() { b.store(at, b.plus(x, fresh)) }, "a number in a strip in"},
			{func() { b.store(at, long) }, "a limb in a strip in"},
			{func() { b.multiple(x, 16) }, "a limb in"},
			{func() { b.carry(x.limbs[0]) }, "a limb to carry from in"},
			{func() { b.packed(b.plus(fresh, fresh)) }, "a result in"},
		} {
			if got := refusal(c.write); !strings.HasPrefix(got, c.want) || c.want == "" && got != "" {
				t.Errorf("form %d, case %d: got %q, want %q", form, i, got, c.want)
			}
		}
	}
}

// A butterfly takes 30 products of limbs for its twiddle, and 4 to reduce its other half.
func Example() {
	target := amd64.New(amd64.AVX512IFMA)
	b := newPass(target, backend.WideIntegers)
	b.Pass(1, Any)
	b.f.Compile(target)

	text, err := target.Assembly()
	fmt.Println(strings.Count(string(text), "VPMADD52HUQ"), err)
	// Output: 34 <nil>
}
