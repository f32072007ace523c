package main

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"

	"golang.org/x/mod/modfile"
)

const (
	replacement = "./" + copyName
	// directive names the version, so that another one is never replaced by mistake.
	directive = "replace " + lattigoPath + " " + lattigoVersion + " => " + replacement
	// addition is appended to go.mod as text, which keeps the rest byte for byte.
	addition = "\n" + directive + " // go tool fastlattigo\n"
)

// goMod is the project's go.mod.
type goMod struct {
	name string
	text []byte
	file *modfile.File
}

func (p *project) readGoMod() (m goMod, err error) {
	m.name = p.path("go.mod")
	if m.text, err = os.ReadFile(m.name); err == nil {
		m.file, err = modfile.Parse(m.name, m.text, nil)
	}
	return m, err
}

func (m goMod) hasDirective() bool {
	return slices.ContainsFunc(m.file.Replace, func(r *modfile.Replace) bool {
		return r.Old.Path == lattigoPath && r.Old.Version == lattigoVersion && r.New.Path == replacement
	})
}

func (m goMod) addDirective() error { return writeFile(m.name, append(m.text, addition...)) }

// dropDirective formats the file only if the directive is no longer as written.
func (m goMod) dropDirective() error {
	before, after, found := bytes.Cut(m.text, []byte(addition))
	if found && (len(after) == 0 || bytes.HasSuffix(before, []byte("\n"))) {
		return writeFile(m.name, slices.Concat(before, after))
	}
	if err := m.file.DropReplace(lattigoPath, lattigoVersion); err != nil {
		return err
	}
	m.file.Cleanup()
	return writeFile(m.name, modfile.Format(m.file.Syntax))
}

// restoreSums gives go.sum back the lines for Lattigo, which "go mod tidy" drops
// while it is replaced. It reports whether there was any need.
func (p *project) restoreSums(m goMod) (bool, error) {
	required := slices.ContainsFunc(m.file.Require, func(r *modfile.Require) bool {
		return r.Mod.Path == lattigoPath && r.Mod.Version == lattigoVersion
	})
	for _, name := range p.filesThatGoWrites() {
		if text, _ := os.ReadFile(name); !required || bytes.Contains(text, []byte(lattigoSum)) {
			return false, nil
		}
	}
	text, err := os.ReadFile(p.path("go.sum"))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return false, err
	}
	lines := slices.Collect(strings.Lines(string(text)))
	at := slices.IndexFunc(lines, func(line string) bool { return line > lattigoPath+" "+lattigoVersion })
	if at < 0 {
		at = len(lines)
	}
	sums := fmt.Sprintf("%s %s %s\n%[1]s %[2]s/go.mod %[4]s\n", lattigoPath, lattigoVersion, lattigoSum, lattigoGoModSum)
	return true, writeFile(p.path("go.sum"), []byte(strings.Join(slices.Insert(lines, at, sums), "")))
}
