package main

import (
	"encoding/binary"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// runTool runs a program that CI installs and a developer may lack.
func runTool(t *testing.T, input string, name string, args ...string) string {
	t.Helper()
	if _, err := exec.LookPath(name); err != nil && os.Getenv("CI") == "" {
		t.Skipf("%s is not installed", name)
	}
	command := exec.Command(name, args...)
	command.Stdin = strings.NewReader(input)
	out, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", name, err, out)
	}
	return string(out)
}

// The GNU assembler, held to base ARMv8, must give each mnemonic the same word.
func TestWordsMatchTheGNUAssembler(t *testing.T) {
	var words, mnemonics []string
	for name, text := range generated(t, "arm64.s") {
		for line := range strings.Lines(string(text)) {
			if rest, ok := strings.CutPrefix(line, "\tWORD $"); ok {
				word, mnemonic, found := strings.Cut(rest, " // ")
				if !found {
					t.Fatalf("%s: %q has no mnemonic", name, line)
				}
				words, mnemonics = append(words, word), append(mnemonics, mnemonic)
			}
		}
	}
	object := filepath.Join(t.TempDir(), "words.o")
	runTool(t, strings.Join(mnemonics, ""), "aarch64-linux-gnu-as", "-march=armv8-a", "-o", object)
	runTool(t, "", "aarch64-linux-gnu-objcopy", "-O", "binary", object)
	code, err := os.ReadFile(object)
	if err != nil || len(code) != 4*len(words) || len(words) == 0 {
		t.Fatalf("%d words became %d bytes: %v", len(words), len(code), err)
	}
	for i, got := range words {
		if want := fmt.Sprintf("0x%08x", binary.LittleEndian.Uint32(code[4*i:])); got != want {
			t.Fatalf("%s is encoded as %s, want %s", strings.TrimSpace(mnemonics[i]), got, want)
		}
	}
}

// hotLoop returns the longest innermost loop of a kernel in a binary.
func hotLoop(t *testing.T, binary, kernel string) (loop []string) {
	symbol := "github.com/butterfly/butterfly/asm." + kernel + ".abi0"
	listing := runTool(t, "", "aarch64-linux-gnu-objdump", "--no-show-raw-insn", "--disassemble="+symbol, binary)
	var run []string // since the last branch
	for _, match := range regexp.MustCompile(`(?m)^ +[0-9a-f]+:\t(.*?)(\s+//.*)?$`).FindAllStringSubmatch(listing, -1) {
		if !strings.HasPrefix(match[1], "b.") {
			run = append(run, match[1])
			continue
		}
		if strings.HasPrefix(match[1], "b.ge") && len(run) >= len(loop) {
			loop = append(run, "b.ge .")
		}
		run = nil
	}
	if len(loop) == 0 {
		t.Fatalf("%s has no loop", kernel)
	}
	return loop
}

var (
	totalCycles = regexp.MustCompile(`Total Cycles: +(\d+)`)
	throughput  = regexp.MustCompile(`Block RThroughput: +([0-9.]+)`)
	resource    = regexp.MustCompile(`(?m)^\[[0-9.]+\] +- (\w+)$`)
	pressures   = regexp.MustCompile(`per iteration:\n.*\n(.*)`)
	vectorPipe  = regexp.MustCompile(`UnitV\d?$`)
)

// model returns the cycles that llvm-mca gives one round of a loop, and the
// bound that its vector instructions set: their work spread evenly over the
// vector pipes, or that of the busiest single resource if it is more.
func model(t *testing.T, cpu string, loop []string) (cycles, bound float64) {
	const rounds = 50
	out := runTool(t, strings.Join(loop, "\n"), "llvm-mca-19", "-mtriple=aarch64", "-mcpu="+cpu,
		fmt.Sprint("-iterations=", rounds), "-instruction-info=false")
	number := func(text string) float64 {
		x, err := strconv.ParseFloat(strings.Replace(text, "-", "0", 1), 64)
		if err != nil {
			t.Fatal(err)
		}
		return x
	}
	var work, pipes float64
	perRound := strings.Fields(pressures.FindStringSubmatch(out)[1])
	for i, name := range resource.FindAllStringSubmatch(out, -1) {
		if vectorPipe.MatchString(name[1]) {
			work, pipes = work+number(perRound[i]), pipes+1
		}
	}
	if pipes == 0 {
		t.Fatalf("the model of %s has no vector pipes", cpu)
	}
	return number(totalCycles.FindStringSubmatch(out)[1]) / rounds, max(work/pipes, number(throughput.FindStringSubmatch(out)[1]))
}

// This is a model of the cores, and so repeatable. Run it with -v for the table.
func TestModelledNEONLoops(t *testing.T) {
	program := filepath.Join(t.TempDir(), "asm.test")
	runTool(t, "", "env", "GOOS=linux", "GOARCH=arm64", "go", "test", "-C", "..", "-c", "-o", program, "./asm")
	isVector := regexp.MustCompile(`^\w+\t\{?[vq]\d`).MatchString
	for _, class := range []struct {
		name  string
		lanes float64
	}{{"Int30", 4}, {"Int31", 4}, {"Int32", 4}, {"Float50", 2}} {
		for _, pass := range []struct {
			name   string
			levels float64
		}{{"Forward2", 2}, {"Inverse2", 2}, {"Forward3", 3}, {"Inverse3", 3}} {
			kernel := "neon" + class.name + pass.name
			loop := hotLoop(t, program, kernel)
			vectorOnly := slices.DeleteFunc(slices.Clone(loop), func(line string) bool { return !isVector(line) })
			butterflies := 0.0
			for _, line := range loop {
				if strings.HasPrefix(line, "str\tq") && !strings.Contains(line, "[sp") {
					butterflies += class.lanes * pass.levels / 2
				}
			}
			row := kernel
			for _, cpu := range []string{"neoverse-n1", "neoverse-v2", "apple-m1"} {
				cycles, _ := model(t, cpu, loop)
				_, bound := model(t, cpu, vectorOnly)
				row += fmt.Sprintf(" | %s %.2f (%.2fx)", cpu, cycles/butterflies, cycles/bound)
				if cycles > 1.3*bound {
					t.Errorf("%s takes %.0f cycles on %s, where its vector instructions need %.0f", kernel, cycles, cpu, bound)
				}
			}
			t.Log(row)
		}
	}
}
