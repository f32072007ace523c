package main

import (
	"bytes"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func Example() {
	files, err := generate()
	fmt.Println(slices.Sorted(maps.Keys(files))[:2], err)
	// Output: [babybear/fft/example_test.go babybear/fft/fft.go] <nil>
}

func TestCommittedFilesAreCurrent(t *testing.T) {
	files, err := generate()
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range files {
		if got, err := os.ReadFile(filepath.Join("../..", name)); err != nil || !bytes.Equal(got, want) {
			t.Errorf("%s is out of date (%v); run go generate ./...", name, err)
		}
	}
}

// api lists the exported names of a package, functions and methods with their types.
func api(t *testing.T, importPath string) (names []string) {
	listed, err := exec.Command("go", "list", "-f", `{{range .GoFiles}}{{$.Dir}}/{{.}}{{"\n"}}{{end}}`, importPath).Output()
	if err != nil {
		t.Fatal(importPath, err)
	}
	for name := range strings.Lines(string(listed)) {
		file, err := parser.ParseFile(token.NewFileSet(), strings.TrimSpace(name), nil, parser.SkipObjectResolution)
		if err != nil {
			t.Fatal(err)
		}
		ast.FileExports(file)
		ast.Inspect(file, func(node ast.Node) bool {
			switch n := node.(type) {
			case *ast.FuncDecl:
				names = append(names, typesOf(n.Recv)+n.Name.Name+typesOf(n.Type.Params)+typesOf(n.Type.Results))
				return false
			case *ast.TypeSpec:
				names = append(names, n.Name.Name)
			case *ast.ValueSpec:
				names = append(names, fmt.Sprint(n.Names))
			}
			return true
		})
	}
	slices.Sort(names)
	return names
}

func typesOf(list *ast.FieldList) string {
	var all []string
	if list != nil {
		for _, f := range list.List {
			name := strings.Replace(types.ExprString(f.Type), "fext.", "extensions.", 1)
			all = append(all, slices.Repeat([]string{name}, max(len(f.Names), 1))...)
		}
	}
	return fmt.Sprint(all)
}

func TestEachPackageHasTheStockAPI(t *testing.T) {
	for _, f := range fields {
		got, want := api(t, "../../"+f.Folder+"/fft"), api(t, "github.com/consensys/gnark-crypto/"+f.Path+"/fft")
		if !slices.Equal(got, want) || len(want) < 20 {
			t.Errorf("%s has\n%s\nand not\n%s", f.Folder, strings.Join(got, "\n"), strings.Join(want, "\n"))
		}
	}
}
