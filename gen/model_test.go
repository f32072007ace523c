package main

import (
	"cmp"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/butterfly/butterfly/internal/backend"
)

// These tests run llvm-mca on the hot loops. That is a model of the cores, and so
// repeatable. Run them with -v for the tables.

// An architecture says how to read its machine code.
type architecture struct {
	goarch, triple, objdump string
	// branch matches any jump, with a group that is set if it is conditional.
	// store matches a store, and stack any use of the frame.
	branch, store, stack *regexp.Regexp
}

var (
	arm = architecture{
		"arm64", "aarch64", "aarch64-linux-gnu-objdump",
		regexp.MustCompile(`^(?:(b\.\w+)|b)\s+([0-9a-f]+) <`), regexp.MustCompile(`^st[rp]\s`), regexp.MustCompile(`\[sp`),
	}
	x86 = architecture{
		"amd64", "x86_64", "x86_64-linux-gnu-objdump",
		regexp.MustCompile(`^(?:jmp|(j\w+))\s+([0-9a-f]+) <`), regexp.MustCompile(`^v?mov\w*\s+%\w+,.*\)$`), regexp.MustCompile(`\(%(rsp|r14)\)`),
	}
)

// A program is a binary, each of whose loops is modelled for so many rounds.
type program struct {
	*testing.T
	architecture
	path   string
	rounds int
}

// build returns a program with all the modular kernels.
func (a architecture) build(t *testing.T) program {
	path := filepath.Join(t.TempDir(), "vector.test")
	runTool(t, "", "env", "GOOS=linux", "GOARCH="+a.goarch, "go", "test", "-C", "..", "-c", "-o", path, "./internal/vector")
	return program{t, a, path, 50}
}

// A loop is the instructions of one round, and the words that it stores.
type loop struct {
	code   []string
	stored float64
}

var instruction = regexp.MustCompile(`(?m)^ +([0-9a-f]+):\t(.*?)(\s+(//|# ).*)?$`)

// hotLoop returns the longest innermost loop of a kernel, or of a function of purego.
func (p program) hotLoop(name string, lanes int) (longest loop) {
	symbol := "github.com/butterfly/butterfly/" + name
	if !strings.HasPrefix(name, "purego.") {
		symbol = "github.com/butterfly/butterfly/asm." + name + ".abi0"
	}
	var run, previous loop // since the last branch, and before it
	var previousEnd string
	for _, match := range instruction.FindAllStringSubmatch(runTool(p.T, "", p.objdump, "--no-show-raw-insn", "--disassemble="+symbol, p.path), -1) {
		address, text := match[1], match[2]
		branch := p.branch.FindStringSubmatch(text)
		if branch == nil {
			if run.code = append(run.code, text); p.store.MatchString(text) && !p.stack.MatchString(text) {
				run.stored += float64(lanes * (1 + strings.Count(text, "stp")))
			}
			continue
		}
		if branch[1] != "" && branch[2] < previousEnd && run.stored == 0 { // a loop whose exit lies within it
			run = loop{append(previous.code, run.code...), previous.stored}
		}
		if branch[1] != "" && branch[2] < address && run.stored > longest.stored {
			longest = loop{append(run.code, branch[1]+" ."), run.stored}
		}
		run, previous, previousEnd = loop{}, run, address
	}
	if longest.stored == 0 {
		p.Fatalf("%s has no loop", name)
	}
	return longest
}

var (
	totalCycles = regexp.MustCompile(`Total Cycles: +(\d+)`)
	throughput  = regexp.MustCompile(`Block RThroughput: +([0-9.]+)`)
	resource    = regexp.MustCompile(`(?m)^\[[0-9.]+\] +- (\w+)$`)
	pressures   = regexp.MustCompile(`per iteration:\n.*\n(.*)`)
	vectorPipe  = regexp.MustCompile(`UnitV\d?$`)
)

func (p program) model(cpu string, code []string) string {
	return runTool(p.T, strings.Join(code, "\n"), "llvm-mca-19", "-mtriple="+p.triple, "-mcpu="+cpu,
		fmt.Sprint("-iterations=", p.rounds), "-instruction-info=false")
}

func (p program) number(text string) float64 {
	x, err := strconv.ParseFloat(strings.Replace(text, "-", "0", 1), 64)
	if err != nil {
		p.Fatal(err)
	}
	return x
}

// cycles returns the time of one round.
func (p program) cycles(cpu string, l loop) float64 {
	return p.number(totalCycles.FindStringSubmatch(p.model(cpu, l.code))[1]) / float64(p.rounds)
}

// perButterfly returns the time of a butterfly in a loop that runs so many levels.
func (p program) perButterfly(cpu string, l loop, levels int) float64 {
	return p.cycles(cpu, l) / (l.stored * float64(levels) / 2)
}

// neonBound returns the least time of one round that its vector instructions
// allow: their work spread evenly over the vector pipes, or that of the busiest
// single resource if it is more.
func (p program) neonBound(cpu string, l loop) float64 {
	isVector := regexp.MustCompile(`^\w+\t\{?[vq]\d`).MatchString
	out := p.model(cpu, slices.DeleteFunc(slices.Clone(l.code), func(line string) bool { return !isVector(line) }))
	var work, pipes float64
	perRound := strings.Fields(pressures.FindStringSubmatch(out)[1])
	for i, name := range resource.FindAllStringSubmatch(out, -1) {
		if vectorPipe.MatchString(name[1]) {
			work, pipes = work+p.number(perRound[i]), pipes+1
		}
	}
	if pipes == 0 {
		p.Fatalf("the model of %s has no vector pipes", cpu)
	}
	return max(work/pipes, p.number(throughput.FindStringSubmatch(out)[1]))
}

func TestModelledNEONLoops(t *testing.T) {
	p := arm.build(t)
	for _, class := range []struct {
		name  string
		lanes int
	}{{"Int30", 4}, {"Int31", 4}, {"Int32", 4}, {"Float50", 2}} {
		for i, pass := range []string{"Forward2", "Inverse2", "Forward3", "Inverse3"} {
			kernel, levels := "neon"+class.name+pass, 2+i/2
			l, row := p.hotLoop(kernel, class.lanes), kernel
			for _, cpu := range []string{"neoverse-n1", "neoverse-v2", "apple-m1"} {
				cycles, bound := p.cycles(cpu, l), p.neonBound(cpu, l)
				row += fmt.Sprintf(" | %s %.2f (%.2fx)", cpu, cycles/(l.stored*float64(levels)/2), cycles/bound)
				if cycles > 1.3*bound {
					t.Errorf("%s takes %.0f cycles on %s, where its vector instructions need %.0f", kernel, cycles, cpu, bound)
				}
			}
			t.Log(row)
		}
	}
}

const (
	portableForward = "purego.(*family[go.shape.uint64]).split"
	portableInverse = "purego.(*family[go.shape.uint64]).merge"
)

func TestModelledScalarLoops(t *testing.T) {
	p := arm.build(t)
	for _, pair := range [][2]string{
		{"neonInt62Forward2", portableForward},
		{"neonInt62Inverse2", portableInverse},
		{"neonInt62ForwardLanes", "purego.lazyForwardLanes[go.shape.uint64]"},
		{"neonInt62MulMontgomery", "purego.mulMontgomery[go.shape.uint64]"},
	} {
		generated, compiled, row := p.hotLoop(pair[0], 1), p.hotLoop(pair[1], 1), pair[0]
		for _, cpu := range []string{"neoverse-n1", "neoverse-n2", "neoverse-v1", "neoverse-v2", "apple-m1"} {
			ours, theirs := p.perButterfly(cpu, generated, 2), p.perButterfly(cpu, compiled, 2)
			row += fmt.Sprintf(" | %s %.2f (%.2fx)", cpu, ours, theirs/ours)
			if ours > 1.05*theirs {
				t.Errorf("%s takes %.2f cycles a word on %s, and purego %.2f", pair[0], ours, cpu, theirs)
			}
		}
		t.Log(row)
	}
}

// A candidate is a family of kernels that could serve some modulus.
type candidate struct {
	tier, name string
	lanes      int
}

// A core is one of llvm-mca's, with its highest tier.
type core struct{ cpu, tier string }

var x86Cores = []core{
	{"skylake", "avx2"}, {"skylake-avx512", "avx512"}, {"icelake-server", "avx512ifma"}, {"sapphirerapids", "avx512ifma"}, {"znver3", "avx2"},
}

// model returns the mean cycles of a butterfly in its forward and inverse passes,
// on each core that can run them.
func (c candidate) model(p program) map[string]float64 {
	names, levels := [2]string{c.tier + c.name + "Forward2", c.tier + c.name + "Inverse2"}, 2
	switch c.name {
	case "lazy":
		names = [2]string{portableForward, portableInverse}
	case "exact":
		names, levels = [2]string{"purego.exactForward[go.shape.uint64]", "purego.exactInverse[go.shape.uint64]"}, 1
	}
	forward, inverse := p.hotLoop(names[0], c.lanes), p.hotLoop(names[1], c.lanes)
	cycles, row, order := map[string]float64{}, c.tier+" "+c.name, []string{"purego", "avx2", "avx512", "avx512ifma"}
	for _, core := range x86Cores {
		if slices.Index(order, c.tier) <= slices.Index(order, core.tier) {
			cycles[core.cpu] = (p.perButterfly(core.cpu, forward, levels) + p.perButterfly(core.cpu, inverse, levels)) / 2
			row += fmt.Sprintf(" | %s %.2f", core.cpu, cycles[core.cpu])
		}
	}
	p.Log(row)
	return cycles
}

// On each core, no kernel that could serve a modulus may beat by 15% the one that
// is picked.
func TestModelledChoicesOnX86(t *testing.T) {
	p, known := x86.build(t), map[candidate]map[string]float64{}
	// first returns the time of the first candidate that a core can run, and the least.
	first := func(cpu string, candidates ...candidate) (picked, least float64) {
		for _, c := range slices.Backward(candidates) {
			if known[c] == nil {
				known[c] = c.model(p)
			}
			if cycles, ok := known[c][cpu]; ok {
				picked, least = cycles, min(cycles, cmp.Or(least, cycles))
			}
		}
		return picked, least
	}
	narrow := map[int][]candidate{
		30: {{"avx512", "Int30", 16}, {"avx2", "Int30", 8}},
		31: {{"avx512", "Int31", 16}, {"avx2", "Int31", 8}},
		32: {{"avx512", "Int32", 16}, {"avx2", "Int32", 8}},
	}
	fifty := []candidate{{"avx512ifma", "Ifma50", 8}, {"avx512", "Float50", 8}, {"avx2", "Float50", 4}}
	for _, core := range x86Cores {
		choices := [][]candidate{
			{{"avx512ifma", "Proth30", 16}, narrow[30][0], {"avx2", "Proth30", 8}, narrow[30][1]},
			narrow[30], narrow[31], narrow[32], fifty,
			{{"avx512", "Int61", 8}, {"avx512", "Int62", 8}, {"avx2", "Int62", 4}, {"purego", "lazy", 1}},
			{{"avx512", "Goldilocks", 8}, {"avx2", "Goldilocks", 4}, {"avx2", "Int64", 4}},
			{{"avx512", "Int64", 8}, {"avx2", "Int64", 4}, {"purego", "exact", 1}},
		}
		// A small prime in 64-bit words has a choice of lanes.
		limit := backend.NarrowBits(core.tier, core.cpu != "znver3", core.cpu == "sapphirerapids")
		for bits, lanes := range narrow {
			if bits <= limit {
				choices = append(choices, slices.Concat(lanes, fifty))
			} else {
				choices = append(choices, slices.Concat(fifty, lanes))
			}
		}
		for _, candidates := range choices {
			if picked, least := first(core.cpu, candidates...); picked > 1.15*least {
				t.Errorf("on %s, the first of %v takes %.2f cycles, and another %.2f", core.cpu, candidates, picked, least)
			}
		}
	}
}
