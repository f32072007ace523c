package main

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// A project is the user's module, as the go command sees it.
type project struct {
	ctx  context.Context
	root string
	// workFile is the go.work in effect, if any.
	workFile string
}

func findProject(ctx context.Context, dir string) (*project, error) {
	var env struct{ GOMOD, GOWORK, GOFLAGS string }
	if err := goJSON(ctx, dir, nil, &env, "env", "-json", "GOMOD", "GOWORK", "GOFLAGS"); err != nil {
		return nil, err
	}
	if env.GOMOD == "" || env.GOMOD == os.DevNull {
		return nil, errors.New("there is no go.mod here or above; run this in the module that uses Lattigo")
	}
	if strings.Contains(env.GOFLAGS, "-modfile") {
		return nil, errors.New("GOFLAGS has -modfile, and only go.mod can be changed; run this without it")
	}
	if env.GOWORK == "off" {
		env.GOWORK = ""
	}
	return &project{ctx, filepath.Dir(env.GOMOD), env.GOWORK}, nil
}

func (p *project) path(name string) string { return filepath.Join(p.root, name) }

func (p *project) filesThatGoWrites() []string {
	files := []string{p.path("go.mod"), p.path("go.sum")}
	if p.workFile != "" {
		files = append(files, p.workFile, p.workFile+".sum")
	}
	return files
}

// goCommand returns what the go command prints, which on failure is in the error.
func goCommand(ctx context.Context, dir string, env []string, args ...string) ([]byte, error) {
	var stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, "go", args...)
	cmd.Dir, cmd.Stderr = dir, &stderr
	cmd.Env = append(cmd.Environ(), env...)
	out, err := cmd.Output()
	if err != nil {
		err = fmt.Errorf("go %s: %w\n%s", strings.Join(args, " "), err, bytes.TrimSpace(append(stderr.Bytes(), out...)))
	}
	return out, err
}

func goJSON[V any](ctx context.Context, dir string, env []string, result *V, args ...string) error {
	out, err := goCommand(ctx, dir, env, args...)
	if err != nil {
		return err
	}
	return json.Unmarshal(out, result)
}

func (p *project) goCommand(args ...string) ([]byte, error) {
	return goCommand(p.ctx, p.root, nil, args...)
}

// A selection is the version of a module that the project builds with.
type selection struct {
	Version string
	Replace *struct{ Path, Version string }
}

func (p *project) selected(module string) (s selection, err error) {
	err = goJSON(p.ctx, p.root, nil, &s, "list", "-m", "-json", module)
	return s, err
}

// A vendor is a folder that the go command fills with one of its verbs.
type vendor struct {
	p         *project
	dir, verb string
}

// vendors returns the folders that must follow go.mod. It refuses if filling one
// afresh would lose something.
func (p *project) vendors(tx *transaction) (found []vendor, err error) {
	candidates := []vendor{{p, p.path("vendor"), "mod"}}
	if p.workFile != "" {
		shared := vendor{p, filepath.Join(filepath.Dir(p.workFile), "vendor"), "work"}
		if list, _ := os.ReadFile(filepath.Join(shared.dir, "modules.txt")); bytes.HasPrefix(list, []byte("## workspace")) {
			if shared.dir == candidates[0].dir {
				candidates = nil
			}
			candidates = append(candidates, shared)
		}
	}
	for _, v := range candidates {
		if !exists(filepath.Join(v.dir, "modules.txt")) {
			continue
		}
		fresh, err := v.fill(tx)
		if err != nil {
			return nil, err
		}
		if same, err := sameFiles(fresh, v.dir); err != nil {
			return nil, err
		} else if !same {
			return nil, fmt.Errorf("%s is not what \"go %s vendor\" writes, and must be written again; save any edits in it, and run that first", v.dir, v.verb)
		}
		found = append(found, v)
	}
	return found, nil
}

// fill returns a new folder with what the vendor folder should hold.
func (v vendor) fill(tx *transaction) (string, error) {
	var env []string
	if v.verb == "mod" {
		env = []string{"GOWORK=off"}
	}
	fresh := tx.spare()
	_, err := goCommand(v.p.ctx, v.p.root, env, v.verb, "vendor", "-o", fresh)
	return fresh, err
}

// refresh writes the vendor folders again, and returns a line for each.
func refresh(vendors []vendor, tx *transaction) (report []string, err error) {
	for _, v := range vendors {
		fresh, err := v.fill(tx)
		if err != nil {
			return nil, err
		}
		if err := tx.replace(v.dir, fresh); err != nil {
			return nil, err
		}
		report = append(report, fmt.Sprintf("Ran \"go %s vendor\" to update %s.", v.verb, v.dir))
	}
	return report, nil
}

// isCopy reports whether the target of a replacement is the project's copy. The go
// command gives it relative to go.work, if there is one.
func (p *project) isCopy(target string) bool {
	if base := filepath.Dir(cmp.Or(p.workFile, p.path("go.mod"))); !filepath.IsAbs(target) {
		target = filepath.Join(base, target)
	}
	return target == p.path(copyName)
}
