package main

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const (
	ours  = "github.com/butterfly/butterfly/"
	gnark = "github.com/consensys/gnark-crypto/ecc/bn254/fr."
)

// buildWide returns a program with the kernels of ntt/wide and of gnark-crypto.
func (a architecture) buildWide(t *testing.T) program {
	path := filepath.Join(t.TempDir(), "wide")
	runTool(t, "", "env", "GOOS=linux", "GOARCH="+a.goarch, "go", "build", "-C", "../benchmarks", "-o", path, "./testdata/wide")
	return program{t, a, path, 8}
}

var label = regexp.MustCompile(`[0-9a-f]+ <.*>`)

// aroundLoop returns the instructions of a function up to its first return, without
// jumps, and divided by the first loop that ends.
func (p program) aroundLoop(symbol string) (before, round, after []string) {
	var addresses []string
	for _, match := range instruction.FindAllStringSubmatch(runTool(p.T, "", p.objdump, "--no-show-raw-insn", "--disassemble="+symbol, p.path), -1) {
		address, text := match[1], match[2]
		switch branch := p.branch.FindStringSubmatch(text); {
		case strings.HasPrefix(text, "ret"):
			return before, round, after
		case branch == nil:
			addresses, after = append(addresses, address), append(after, label.ReplaceAllString(text, "."))
		case round == nil && branch[2] < address:
			start, _ := slices.BinarySearch(addresses, branch[2])
			before, round, after = after[:start], after[start:], nil
		}
	}
	p.Fatalf("%s does not return", symbol)
	return nil, nil, nil
}

// round returns one round of the loop of a function.
func (p program) round(symbol string) loop {
	_, round, _ := p.aroundLoop(symbol)
	return loop{code: round}
}

// calls returns the functions one after another, with four rounds of any loop. The
// calls themselves are left out, which favours scalar code.
func (p program) calls(symbols ...string) (all loop) {
	for _, symbol := range symbols {
		before, round, after := p.aroundLoop(symbol)
		all.code = slices.Concat(all.code, before, slices.Repeat(round, 4), after)
	}
	return all
}

// wideButterfly returns the time of a transform of 2^16 terms over its butterflies.
func (p program) wideButterfly(cpu, tier string, lanes int) (cycles float64) {
	// Each of the two sweeps has four passes, whose first nodes have twiddles of 1.
	const ones = 1.0/4 + 1.0/16 + 1.0/64
	for kernel, roundsEach := range map[string]float64{
		"Load": 2, "First2": 2.0 / 4, "Ones": 2 * ones / 4, "Pass2": 2 * (3 - ones) / 4, "MulStore": 1, "Store": 1,
	} {
		cycles += roundsEach * p.cycles(cpu, p.round(ours+"asm."+tier+"Wide"+kernel+".abi0"))
	}
	return cycles / float64(lanes) / 8
}

// gnarkButterfly is likewise, by some measure of a loop. Of the 16 levels, two in all
// have twiddles of 1.
func (p program) gnarkButterfly(measure func(cpu string, l loop) float64, c core) float64 {
	product := measure(c.cpu, p.calls(gnark+"mul.abi0"))
	if c.tier == "avx512ifma" { // the last levels multiply fewer than eight elements at a time
		product = (12*measure(c.cpu, p.round(gnark+"mulVec.abi0"))/8 + 2*product) / 14
	}
	return measure(c.cpu, p.calls(gnark+"Butterfly.abi0")) + product*14/16
}

// bound returns the time of one round if no instruction waited for another.
func (p program) bound(cpu string, l loop) float64 {
	return p.number(throughput.FindStringSubmatch(p.model(cpu, l.code))[1])
}

// On no core may purego beat by 15% the vectors that run. On x86 they must also
// beat gnark-crypto, since contrib/gnark uses them there.
func TestModelledWideTransforms(t *testing.T) {
	const scalar = ours + "internal/backend.(*WideModulus)."
	lanes := map[string]int{"neon": 2, "avx2": 4, "avx512": 8, "avx512ifma": 8}
	for a, cores := range map[architecture][]core{
		x86: append(slices.Clone(x86Cores), core{"znver1", "avx2"}),
		arm: {{"neoverse-n1", "neon"}, {"neoverse-n2", "neon"}, {"neoverse-v2", "neon"}, {"apple-m1", "neon"}},
	} {
		p := a.buildWide(t)
		for _, c := range cores {
			vector := p.wideButterfly(c.cpu, c.tier, lanes[c.tier])
			portable := p.cycles(c.cpu, p.calls(scalar+"Mul", scalar+"Add", scalar+"Sub"))
			peer, peerBound := p.gnarkButterfly(p.cycles, c), p.gnarkButterfly(p.bound, c)
			t.Logf("%s on %s %.1f | purego %.0f (%.1fx) | gnark-crypto %.0f (%.1fx), bound %.0f (%.1fx)",
				c.tier, c.cpu, vector, portable, portable/vector, peer, peer/vector, peerBound, peerBound/vector)
			if vector > 1.15*portable || a == x86 && vector > peer {
				t.Errorf("%s loses on %s", c.tier, c.cpu)
			}
		}
	}
}
