package dispatch

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"testing"

	"github.com/klauspost/cpuid/v2"
)

func TestChoose(t *testing.T) {
	amd64, arm64 := []string{"purego", "avx2", "avx512", "avx512ifma"}, []string{"purego", "neon"}
	const haswell, skylake = "AVX AVX2 FMA", "AVX AVX2 FMA AVX-512F AVX-512DQ"
	const iceLake = skylake + " AVX-512IFMA AVX-512BW AVX-512VNNI"
	for _, c := range []struct {
		built                       []string
		have, limit, want, mentions string
	}{
		{amd64, iceLake, "", "avx512ifma", "fastest"},
		{amd64, skylake, "", "avx512", "AVX-512IFMA"},
		{amd64, skylake + " AVX-512IFMA AVX-512BW", "", "avx512", "needs AVX-512VNNI,"},
		{amd64, haswell, "", "avx2", "AVX-512F and AVX-512DQ"}, // with or without BMI2, which no kernel uses
		{amd64, "", "", "purego", "AVX"},
		{amd64, "AVX AVX2", "", "purego", "FMA"},
		{amd64, haswell + " AVX-512F", "", "avx2", "AVX-512DQ"},
		{amd64, haswell + " AVX-512F AVX-512IFMA", "", "avx2", "AVX-512DQ"},
		{amd64, "AVX FMA AVX-512F AVX-512DQ AVX-512IFMA", "", "purego", "AVX2"},
		{amd64, "AVX2 FMA", "", "purego", "needs AVX,"},
		{amd64, "ASIMD", "", "purego", "AVX"},
		{amd64, iceLake, "purego", "purego", "rules out avx2"},
		{amd64, iceLake, " AVX2 ", "avx2", "rules out avx512"},
		{amd64, haswell, "avx512ifma", "avx2", "AVX-512F"},
		{amd64, "", "avx512", "purego", "AVX"},
		{amd64, iceLake, "neon", "purego", "rules out avx2"},
		{amd64, skylake, "sse9", "avx512", `"sse9" names no back end`},
		{arm64, "ASIMD", "", "neon", "fastest"},
		{arm64, "ASIMD", "avx512", "neon", "fastest"},
		{arm64, "ASIMD", "purego", "purego", "rules out neon"},
		{arm64, "", "neon", "purego", "ASIMD"},
		{[]string{"purego"}, iceLake, "avx2", "purego", "no assembly"},
	} {
		have := features{}
		for name := range strings.FieldsSeq(c.have) {
			have[name] = true
		}
		if count, why := choose(c.built, have, c.limit); c.built[count-1] != c.want || !strings.Contains(why, c.mentions) {
			t.Errorf("%q under %q: got %s (%s), want %s (%s)", c.have, c.limit, c.built[count-1], why, c.want, c.mentions)
		}
	}
}

func TestEveryNeededFeatureIsDetected(t *testing.T) {
	for name, tier := range tiers {
		for _, need := range tier.needs {
			if _, ok := detectFeatures()[need]; !ok {
				t.Errorf("%s needs %s, which is never looked for", name, need)
			}
		}
	}
}

const childVariable = "BUTTERFLY_TEST_CHILD"

func TestEnvironment(t *testing.T) {
	if os.Getenv(childVariable) != "" {
		fmt.Printf("chose %s.\n", Name())
		return
	}
	if _, err := Lookup("avx512"); err != nil {
		t.Skip("needs the avx512 back end, to turn off")
	}
	for setting, want := range map[string]string{
		"GODEBUG=cpu.avx2=off":     "purego",
		"GODEBUG=cpu.avx=off":      "purego",
		"GODEBUG=cpu.avx512dq=off": "avx2",
		"GODEBUG=cpu.avx512f=off":  "avx2",
		"GODEBUG=cpu.bmi2=off":     Name(),
		"BUTTERFLY_BACKEND=avx2":   "avx2",
	} {
		child := exec.Command(os.Args[0], "-test.run=^TestEnvironment$")
		child.Env = append(os.Environ(), childVariable+"=1", setting)
		if out, err := child.Output(); err != nil || !strings.Contains(string(out), "chose "+want+".") {
			t.Errorf("with %s: got %q, %v; want %s", setting, out, err, want)
		}
	}
}

func TestLookup(t *testing.T) {
	for _, want := range Backends() {
		if got, err := Lookup(want.Name()); got != want || err != nil {
			t.Errorf("Lookup(%q) = %v, %v", want, got, err)
		}
	}
	if _, err := Lookup("sse9"); !errors.Is(err, ErrUnavailable) || !strings.Contains(err.Error(), "purego") {
		t.Errorf("got %v for an unknown name", err)
	}
	if (Backend{}).Name() != Name() {
		t.Error("the zero Backend is not the default")
	}
}

func TestSilentCPUGetsDefaults(t *testing.T) {
	var silent cpuid.CPUInfo
	silent.Cache.L1D, silent.Cache.L2 = -1, 0
	want := Processor{runtime.GOARCH, runtime.NumCPU(), runtime.NumCPU(), 32 << 10, 512 << 10, 8 << 20}
	if got := describe(&silent); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
