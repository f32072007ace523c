package butterfly_test

import (
	"bytes"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/butterfly/butterfly"

// imports returns what each package in the repository imports from the others, on
// any target. Tests are left out.
func imports(t *testing.T) map[string][]string {
	all := map[string][]string{}
	err := fs.WalkDir(os.DirFS("."), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil || name == "." || name == "doc.go":
			return err
		case entry.IsDir() && (entry.Name() == "testdata" || strings.ContainsAny(entry.Name()[:1], "._")):
			return fs.SkipDir
		case path.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go"):
			return nil
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		found := all[path.Dir(name)]
		for _, spec := range file.Imports {
			if imported, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), module+"/"); ours {
				found = append(found, imported)
			}
		}
		all[path.Dir(name)] = found
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return all
}

func TestImportsPointDownTheTable(t *testing.T) {
	page, err := os.ReadFile("docs/architecture.md")
	if err != nil {
		t.Fatal(err)
	}
	page, _, _ = bytes.Cut(page, []byte("\n## A modular product"))
	all, rows := imports(t), map[string]int{}
	for i, row := range regexp.MustCompile("(?m)^\\| `[^|]*").FindAllString(string(page), -1) {
		for _, name := range regexp.MustCompile("[a-z0-9/]+").FindAllString(row, -1) {
			if _, exists := all[name]; !exists {
				t.Errorf("the table has %s, which is no package", name)
			}
			rows[name] = i + 1
		}
	}
	for name, imported := range all {
		if rows[name] == 0 {
			t.Errorf("the table lacks %s", name)
		}
		for _, other := range slices.Compact(slices.Sorted(slices.Values(imported))) {
			if rows[other] <= rows[name] {
				t.Errorf("%s imports %s, which is not below it", name, other)
			}
		}
	}
}

func TestApplicationsStayAboveTheSchedulers(t *testing.T) {
	all := imports(t)
	for _, name := range []string{"poly", "bigmul", "internal/nat", "match"} {
		for _, beneath := range []string{"internal/nttsched", "internal/fftsched", "internal/vector", "ntt"} {
			if slices.Contains(all[name], beneath) {
				t.Errorf("%s reaches past internal/product to %s", name, beneath)
			}
		}
	}
}
