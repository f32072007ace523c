package butterfly_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/butterfly/butterfly/conv"
)

// Each Go block of the README is a program, whose "// prints" comments give its output.
func TestREADMEPrograms(t *testing.T) {
	if testing.Short() {
		t.Skip("runs the compiler")
	}
	readme, err := os.ReadFile("README.md")
	if err != nil {
		t.Fatal(err)
	}
	programs := regexp.MustCompile("(?s)```go\n(.*?)```").FindAllSubmatch(readme, -1)
	if len(programs) == 0 {
		t.Fatal("the README has no Go code")
	}
	for _, program := range programs {
		file := filepath.Join(t.TempDir(), "main.go")
		if err := os.WriteFile(file, program[1], 0o600); err != nil {
			t.Fatal(err)
		}
		var want strings.Builder
		for _, comment := range regexp.MustCompile(`// prints (.*\n)`).FindAllSubmatch(program[1], -1) {
			want.Write(comment[1])
		}
		if got, err := exec.Command("go", "run", file).CombinedOutput(); err != nil || string(got) != want.String() {
			t.Errorf("got %q, %v; want %q", got, err, &want)
		}
	}
}

func Example() {
	c, _ := conv.Int64(nil, []int64{1, 1}, []int64{1, 2, 1})
	fmt.Println(c)
	// Output: [1 3 3 1]
}
