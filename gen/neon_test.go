package main

import (
	"encoding/binary"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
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
