package asm_test

import (
	"fmt"
	"reflect"
	"slices"
	"testing"

	"github.com/butterfly/butterfly/asm"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/purego"
)

func TestEvery32BitModulusHasVectorCode(t *testing.T) {
	sets := asm.Sets(purego.Set())
	if len(sets) == 0 {
		t.Skip("this build has no assembly")
	}
	for _, s := range sets {
		if slices.Contains(purego.Set().Classes32, backend.Select(s, ^uint32(0))) {
			t.Errorf("%s leaves 32-bit moduli to purego", s.Name)
		}
		for _, k := range s.Classes32 {
			checkFilled(t, s.Name+" "+k.Name, reflect.ValueOf(*k))
		}
		for _, k := range s.Classes64 {
			checkFilled(t, s.Name+" "+k.Name, reflect.ValueOf(*k))
		}
	}
}

func checkFilled(t *testing.T, name string, kernels reflect.Value) {
	for field, value := range kernels.Fields() {
		if value.IsZero() {
			t.Errorf("%s lacks %s", name, field.Name)
		}
	}
}

func ExampleSets() {
	names := []string{purego.Set().Name}
	for _, s := range asm.Sets(purego.Set()) {
		names = append(names, s.Name)
	}
	fmt.Println("dispatch chooses among", names[0], "and any faster ones")
	// Output: dispatch chooses among purego and any faster ones
}
