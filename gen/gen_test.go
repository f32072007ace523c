package main

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/butterfly/butterfly/gen/amd64"
	"github.com/butterfly/butterfly/gen/arith"
	"github.com/butterfly/butterfly/gen/ir"
	"github.com/butterfly/butterfly/gen/simd"
)

var generateAll = sync.OnceValues(func() (map[string][]byte, error) { return generateDomains(regexp.MustCompile("")) })

// generated returns the fresh files whose names end in a suffix.
func generated(t *testing.T, suffix string) map[string][]byte {
	t.Helper()
	all, err := generateAll()
	if err != nil {
		t.Fatal(err)
	}
	files := map[string][]byte{}
	for name, text := range all {
		if strings.HasSuffix(name, suffix) {
			files[name] = text
		}
	}
	if len(files) == 0 {
		t.Fatalf("no file ends in %q", suffix)
	}
	return files
}

func TestCommittedFilesAreCurrent(t *testing.T) {
	files := generated(t, "")
	for name, want := range files {
		if got, err := os.ReadFile(filepath.Join("../asm", name)); err != nil || !bytes.Equal(got, want) {
			t.Errorf("asm/%s is out of date; run go generate ./asm", name)
		}
	}
	entries, err := os.ReadDir("../asm")
	if err != nil {
		t.Fatal(err)
	}
	for _, e := range entries {
		if name := e.Name(); files[name] == nil && (strings.HasSuffix(name, ".s") || strings.Contains(name, "_gen_")) {
			t.Errorf("asm/%s is not generated; delete it", name)
		}
	}
}

func TestKernelsLeaveTheRuntimeItsRegisters(t *testing.T) {
	for suffix, reserved := range map[string]string{"amd64.s": `\b(BP|R15)\b`, "arm64.s": `\b(R18|R2[7-9]|R30|g)\b`} {
		for name, text := range generated(t, suffix) {
			if found := regexp.MustCompile(reserved).Find(text); found != nil {
				t.Errorf("%s uses %s", name, found)
			}
		}
	}
}

func TestKernelsClearTheUpperHalves(t *testing.T) {
	for name, text := range generated(t, "amd64.s") {
		if bytes.Count(text, []byte("\tVZEROUPPER\n\tRET\n")) != bytes.Count(text, []byte("\tRET\n")) {
			t.Errorf("%s returns without VZEROUPPER", name)
		}
	}
}

// careless claims more headroom for its inputs than the class has.
type careless struct{ arith.Ring }

// Read implements arith.Ring.
func (c careless) Read(v ir.Vec, f arith.Form) arith.Value {
	value := c.Ring.Read(v, f)
	value.Hi *= 8
	return value
}

// roomy hands out more registers than its tier has.
type roomy struct{ *amd64.Target }

// Registers implements ir.Machine.
func (r roomy) Registers() (vectors, scalars int) {
	_, scalars = r.Target.Registers()
	return 32, scalars
}

func TestGenerationRefuses(t *testing.T) {
	overclaiming := func(ring arith.Constructor) arith.Constructor {
		return func(u simd.Unit, m ir.Address) arith.Ring { return careless{ring(u, m)} }
	}
	upperRegisters := tier{"avx2", "amd64", func() simd.Target { return roomy{amd64.New(amd64.AVX2)} }}
	for i, c := range []struct {
		family family
		want   string
	}{
		{modular[uint32](avx2, overclaiming(arith.Integer(30))).transforms, "may overflow"},
		{modular[uint32](neon, overclaiming(arith.Integer(31))).transforms, "may overflow"},
		{modular[uint64](neon, overclaiming(arith.Float)).transforms, "may overflow"},
		{modular[uint64](avx512, arith.IFMA).transforms, "needs AVX512IFMA"},
		{modular[uint32](upperRegisters, arith.Integer(30)).transforms, "uses Y"},
	} {
		if _, err := generate([]family{c.family}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("case %d: got %v, want an error with %q", i, err, c.want)
		}
	}
}

func Example() {
	files, err := generate([]family{modular[uint32](neon, arith.Integer(30)).transforms})
	fmt.Println(len(files), bytes.Contains(files["neon_int30_gen_arm64.s"], []byte("sqrdmulh")), err)
	// Output: 2 true <nil>
}
