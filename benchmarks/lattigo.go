package benchmarks

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/timing"
)

const butterflyModule = "github.com/butterfly/butterfly"

// runGo runs the go command in a folder, or in this one for "".
func runGo(dir string, args ...string) string {
	cmd := exec.Command("go", args...)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "GOWORK=off", "GOFLAGS=-trimpath -buildvcs=false")
	out, err := cmd.CombinedOutput()
	if err != nil {
		panic(fmt.Errorf("go %v: %w\n%s", args, err, out))
	}
	return strings.TrimSpace(string(out))
}

// buildWorkload writes the programs "stock" and "fast" to a folder, from the same
// source before and after fastlattigo. One program cannot hold both Lattigos.
func buildWorkload(dir string) {
	root := runGo("", "list", "-m", "-f", "{{.Dir}}", butterflyModule)
	contrib := filepath.Join(root, "contrib", "lattigo")
	if err := os.CopyFS(dir, os.DirFS(filepath.Join(contrib, "internal", "workload"))); err != nil {
		panic(err)
	}
	runGo(dir, "mod", "init", "example.com/workload")
	runGo(dir, "mod", "edit", "-replace", butterflyModule+"="+root, "-replace", butterflyModule+"/contrib/lattigo="+contrib)
	runGo(dir, "mod", "edit", "-require", butterflyModule+"/contrib/lattigo@v0.0.0", "-tool", butterflyModule+"/contrib/lattigo/cmd/fastlattigo")
	runGo(dir, "mod", "tidy")
	runGo(dir, "build", "-o", "stock.exe")
	runGo(dir, "tool", "fastlattigo")
	runGo(dir, "build", "-o", "fast.exe")
}

// timeWorkload alternates an operation between the two programs, and ends them.
func timeWorkload(operation string, b dispatch.Backend) (fast, stock time.Duration) {
	dir := must(os.MkdirTemp("", "lattigo"))
	defer func() { _ = os.RemoveAll(dir) }()
	buildWorkload(dir)
	var runs []func()
	for _, program := range []string{"fast.exe", "stock.exe"} {
		cmd := exec.Command(filepath.Join(dir, program), "serve", operation)
		cmd.Env, cmd.Stderr = append(os.Environ(), "GOMAXPROCS=1", "BUTTERFLY_BACKEND="+b.Name()), os.Stderr
		requests, answers := must(cmd.StdinPipe()), bufio.NewReader(must(cmd.StdoutPipe()))
		if err := cmd.Start(); err != nil {
			panic(err)
		}
		defer func() { _, _ = requests.Close(), cmd.Wait() }()
		must(answers.ReadString('\n'))
		runs = append(runs, func() {
			must(io.WriteString(requests, "\n"))
			must(answers.ReadString('\n'))
		})
	}
	results := timing.AlternateAtLeast(6, time.Second, runs...)
	return time.Duration(results[0].Best()), time.Duration(results[1].Best())
}

func workloadCase(name, operation string, b dispatch.Backend, faster float64) Case {
	return Case{name, func() []Contender {
		fast, stock := timeWorkload(operation, b)
		return []Contender{{Name: "after fastlattigo", Took: fast}, {Name: "Lattigo", Took: stock, Peer: true, Faster: faster}}
	}}
}

func workloadCases() (cases []Case) {
	add := func(name, operation string, faster float64) {
		cases = append(cases, workloadCase(name, operation, dispatch.Default(), faster))
	}
	for _, operation := range []string{"MulRelin", "Rotate"} {
		add("CKKS "+operation+", logN 14", operation+" 14", 4)
		add("CKKS "+operation+", logN 15", operation+" 15", 3.5)
		add("CKKS "+operation+", logN 16", operation+" 16", 3.5)
		if dispatch.Name() != "avx2" {
			cases = append(cases, onBackend("avx2", func(b dispatch.Backend) Case {
				return workloadCase("CKKS "+operation+", logN 14, AVX2", operation+" 14", b, 2)
			})...)
		}
	}
	add("CKKS bootstrapping, logN 13", "Bootstrap 13", 3)
	add("BGV MulRelin, logN 14", "BGV 14", 0)
	add("BFV MulRelin, logN 14", "BFV 14", 0)
	return cases
}

func init() {
	register(Suite{
		Order: 25, Name: "lattigo", Title: "Lattigo with fastlattigo", Cases: workloadCases(),
		Method: "One program is built before and after `go tool fastlattigo`, and the two take turns. The parameters are " +
			"those of Lattigo's package examples, at the top level. Bootstrapping has the moduli of N16QP1546H192H32 at a lower degree.",
	})
}
