package asm_test

import (
	"fmt"
	"math"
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
		if !slices.ContainsFunc(asm.Modular32(s), func(k *backend.Kernels[uint32]) bool { return k.Accepts(math.MaxUint32) }) {
			t.Errorf("%s leaves 32-bit moduli to purego", s.Name)
		}
		checkClasses(t, s.Name, asm.Modular32(s))
		checkClasses(t, s.Name, asm.Modular64(s))
	}
}

// checkClasses passes over a class of purego's, which takes from there what it lacks.
func checkClasses[T backend.Word](t *testing.T, name string, classes []*backend.Kernels[T]) {
	for _, k := range classes {
		if !slices.ContainsFunc(purego.Modular[T](), func(portable *backend.Kernels[T]) bool { return portable.Class == k.Class }) {
			checkFilled(t, name+" "+k.Name, k.Arithmetic)
			checkFilled(t, name+" "+k.Name, k.Passes)
			checkFilled(t, name+" "+k.Name, k.Fused)
		}
	}
}

func checkFilled[Group any](t *testing.T, name string, kernels Group) {
	for field, value := range reflect.ValueOf(kernels).Fields() {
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
