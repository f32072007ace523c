package main

import (
	"bytes"
	"context"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// A user is a folder with a module, at a path within it, that uses Lattigo and
// the butterfly that this test was built with.
type user struct {
	*testing.T
	top, module string
}

const program = `package main

import (
	"fmt"

	"` + lattigoPath + `/ring"
)

func main() {
	r, _ := ring.NewRing(256, []uint64{65537})
	p := r.NewPoly()
	p.Coeffs[0][0] = 7
	r.NTT(p, p)
	fmt.Print(p.Coeffs[0][255])
}
`

// TestMain lets every test's module share what was built, wherever it lies.
func TestMain(m *testing.M) {
	_ = os.Setenv("GOFLAGS", "-trimpath -buildvcs=false "+os.Getenv("BUILD_FLAGS")) // those of .ci/run, for its cache
	_ = os.Unsetenv("GOWORK")
	os.Exit(m.Run())
}

// newUser starts from this module's own requirements, so it needs no download.
func newUser(t *testing.T, module string) user {
	top := t.TempDir()
	u := user{t, top, filepath.Join(top, module)}
	root, _ := filepath.Abs("../../../..")
	mod := strings.Replace(u.read("../../go.mod"), "module "+butterflyPath+"/contrib/lattigo", "module example.com/user", 1)
	u.write("go.mod", strings.Replace(mod, "../..", root, 1))
	u.write("go.sum", u.read("../../go.sum"))
	u.write("main.go", program)
	u.write("tool/tool.go", "package tool\n\nimport (\n_ \""+butterflyPath+"/kernels\"\n_ \""+butterflyPath+"/kernels/rns\"\n_ \""+butterflyPath+"/ntt\"\n)\n")
	return u
}

func (u user) check(err error) {
	u.Helper()
	if err != nil {
		u.Fatal(err)
	}
}

func (u user) path(name string) string { return filepath.Join(u.module, name) }

func (u user) read(path string) string {
	text, err := os.ReadFile(path)
	u.check(err)
	return string(text)
}

func (u user) write(name, text string) {
	u.check(os.MkdirAll(filepath.Dir(u.path(name)), 0o777))
	u.check(os.WriteFile(u.path(name), []byte(text), 0o666))
}

func (u user) append(name, text string) { u.write(name, u.read(u.path(name))+text) }

func (u user) goCommand(args ...string) string {
	u.Helper()
	out, err := goCommand(u.Context(), u.module, nil, args...)
	u.check(err)
	return string(out)
}

// files returns the contents of every file, and "/" for each folder.
func (u user) files() map[string]string {
	all := map[string]string{}
	u.check(filepath.WalkDir(u.top, func(path string, entry fs.DirEntry, err error) error {
		if all[path] = "/"; err == nil && !entry.IsDir() {
			all[path] = u.read(path)
		}
		return err
	}))
	return all
}

func (u user) wantFiles(want map[string]string) {
	u.Helper()
	got := u.files()
	for _, path := range slices.Concat(slices.Collect(maps.Keys(got)), slices.Collect(maps.Keys(want))) {
		if got[path] != want[path] {
			u.Fatalf("%s is\n%.2000s\nwant\n%.2000s", path, got[path], want[path])
		}
	}
}

// tool runs the command, and checks its status and that it says something.
func (u user) tool(status int, says string, args ...string) {
	u.Helper()
	var out bytes.Buffer
	if got := run(u.Context(), u.module, args, &out, &out); got != status || !strings.Contains(out.String(), says) {
		u.Fatalf("fastlattigo %v gave status %d and\n%swant status %d and %q", args, got, &out, status, says)
	}
}

// leavesAlone is tool for a run that must change nothing.
func (u user) leavesAlone(status int, says string, args ...string) {
	u.Helper()
	before := u.files()
	u.tool(status, says, args...)
	u.wantFiles(before)
}

func (u user) wantAccelerated(want bool) {
	u.Helper()
	if got := strings.Contains(u.goCommand("list", "-deps", "."), butterflyPath+"/kernels/rns"); got != want {
		u.Fatalf("the program imports butterfly: %t, want %t", got, want)
	}
}

// roundTrip applies the tool twice, and undoes it twice.
func (u user) roundTrip(says string) {
	u.Helper()
	before := u.files()
	u.tool(0, says)
	u.wantAccelerated(true)
	u.leavesAlone(0, "Nothing to do")
	u.tool(0, "Removed from go.mod", "-undo")
	u.wantFiles(before)
	u.leavesAlone(0, "Nothing to undo", "-undo")
}

func TestRoundTrips(t *testing.T) {
	t.Run("odd go.mod", func(t *testing.T) {
		u := newUser(t, ".")
		u.append("go.mod", "\n\n\n//   no newline ends this")
		u.roundTrip("ring/subring_ops.go: Add, ")
	})
	t.Run("vendor", func(t *testing.T) {
		u := newUser(t, ".")
		u.goCommand("mod", "vendor")
		u.roundTrip("go mod vendor")
		u.append("vendor/"+lattigoPath+"/ring/ring.go", "// mine\n")
		u.leavesAlone(1, "save any edits")
	})
	t.Run("workspace", func(t *testing.T) {
		u := newUser(t, "part")
		u.write("../go.work", "go 1.26.0\n\nuse ./part\n")
		u.goCommand("list", "-m", "all") // writes go.work.sum
		u.roundTrip("Added to go.mod")
		u.goCommand("work", "vendor")
		u.roundTrip("go work vendor")
	})
}

func TestTheCopyWorksAndSurvivesLaterChanges(t *testing.T) {
	u := newUser(t, ".")
	u.goCommand("mod", "tidy")
	u.goCommand("mod", "edit", "-exclude", "example.com/other@v1.0.0")
	want := u.files()
	u.goCommand("mod", "edit", "-dropexclude", "example.com/other@v1.0.0")
	inner := user{t, u.top, u.path("tool")}
	inner.tool(0, "Copied Lattigo")
	if got := u.goCommand("run", "."); got != "7" {
		t.Errorf("the transform of the constant 7 is %s", got)
	}
	for name, text := range map[string]string{"LICENSE": "Apache License", "NOTICE": "Lattigo", "ring/subring.go": "Changed by fastlattigo"} {
		if !strings.Contains(u.read(u.path(copyName+"/"+name)), text) {
			t.Errorf("%s lacks %q", name, text)
		}
	}

	u.append(copyName+"/ring/ring.go", "// mine\n")
	u.leavesAlone(1, "has been edited")
	u.leavesAlone(1, "has been edited", "-undo")
	u.check(os.RemoveAll(u.path(copyName)))
	u.tool(0, "Wrote the missing")

	u.goCommand("mod", "tidy")
	u.goCommand("mod", "edit", "-exclude", "example.com/other@v1.0.0")
	u.check(os.RemoveAll(u.path(copyName)))
	u.tool(0, "sums back", "-undo")
	u.wantFiles(want)
	u.wantAccelerated(false)
}

func TestRefusals(t *testing.T) {
	const fork = "\nreplace " + lattigoPath + " => ./fork\n"
	for name, c := range map[string]struct {
		says    string
		prepare func(u user)
	}{
		"no module":  {"no go.mod", func(u user) { u.check(os.Remove(u.path("go.mod"))) }},
		"no Lattigo": {"cannot find", func(u user) { u.write("go.mod", "module example.com/user\ngo 1.26.0\n") }},
		"no sums":    {"go mod tidy", func(u user) { u.write("go.sum", "") }},
		"a folder":   {"is in the way", func(u user) { u.write(copyName+"/mine.txt", "mine") }},
		"a replace":  {"already replaced by ./fork", func(u user) { u.append("go.mod", fork) }},
		"a replace in go.work": {"already replaced by ./fork", func(u user) {
			u.write("go.work", "go 1.26.0\nuse .\n"+fork)
		}},
		"another version": {"only v6.2.0 is known", func(u user) {
			u.write("go.mod", "module example.com/user\ngo 1.26.0\nrequire "+lattigoPath+" v6.9.9\n")
			u.write("vendor/modules.txt", "# "+lattigoPath+" v6.9.9\n## explicit\n")
		}},
		"a copy that fails to build": {"does not build", func(u user) {
			u.write("old/go.mod", "module "+butterflyPath+"\n")
			u.goCommand("mod", "edit", "-replace", butterflyPath+"=./old")
		}},
	} {
		t.Run(name, func(t *testing.T) {
			u := newUser(t, ".")
			u.write("fork/go.mod", "module "+lattigoPath+"\n")
			c.prepare(u)
			u.leavesAlone(1, c.says)
		})
	}
	u := newUser(t, ".")
	u.leavesAlone(2, "usage", "extra")
	u.leavesAlone(2, "usage", "-nonsense")
	u.leavesAlone(0, "usage", "-h")
}

func TestUnknownContentsAreRefused(t *testing.T) {
	u := newUser(t, ".")
	// A module cache of the test's own, filled from the usual one.
	t.Setenv("GOPROXY", "file://"+filepath.ToSlash(strings.TrimSpace(u.goCommand("env", "GOMODCACHE")))+"/cache/download")
	t.Setenv("GOMODCACHE", t.TempDir())
	t.Setenv("GOFLAGS", "-modcacherw")
	u.goCommand("mod", "download", lattigoPath)
	u.check(os.WriteFile(filepath.Join(os.Getenv("GOMODCACHE"), lattigoPath+"@"+lattigoVersion, "ring/more.go"), nil, 0o666))
	u.leavesAlone(1, "as released")
}

func TestAFailureAfterEveryChangeIsRolledBack(t *testing.T) {
	u := newUser(t, ".")
	u.goCommand("mod", "vendor")
	for _, action := range []func(*project, *transaction) ([]string, error){apply, undo} {
		before := u.files()
		_, err := change(u.Context(), u.module, func(p *project, tx *transaction) ([]string, error) {
			_, err := action(p, tx)
			u.check(err)
			return nil, context.Canceled
		})
		if !errors.Is(err, context.Canceled) {
			t.Fatalf("got the error %v", err)
		}
		u.wantFiles(before)
		_, err = change(u.Context(), u.module, action)
		u.check(err)
	}
}

func Example() {
	run(context.Background(), ".", []string{"-h"}, os.Stdout, os.Stdout)
	// Output:
	// usage: go tool fastlattigo [-undo]
	//
	// Puts butterfly under the Lattigo of the current module.
	//   -undo
	//     	go back to stock Lattigo
}
