package main

import (
	"bytes"
	"cmp"
	"fmt"
	"go/format"
	"slices"
	"strings"
)

// A domain is the kernels that a program links all of, or none of. It becomes a
// function of package asm that lists them for a back end.
type domain struct {
	// name is that of the function, and summary ends its comment.
	name, summary string
	// families lists them for each tier that has any, fastest first. A tier may
	// list those of a lower one.
	families map[string][]family
}

// domains has an entry for each call of register.
var domains []func() domain

func register(d ...func() domain) { domains = append(domains, d...) }

// all returns each family of the domain once.
func (d domain) all() (all []family) {
	for _, t := range tiers {
		for _, f := range d.families[t.name] {
			if !slices.ContainsFunc(all, func(g family) bool { return g.variable() == f.variable() }) {
				all = append(all, f)
			}
		}
	}
	return all
}

// generate returns the files of the domain by name.
func (d domain) generate() (map[string][]byte, error) {
	files, err := generate(d.all())
	if err != nil {
		return nil, err
	}
	for name, text := range files {
		if strings.HasSuffix(name, "_amd64.s") {
			files[name] = foldLines(text)
		}
	}
	for _, arch := range []string{"amd64", "arm64", ""} {
		name := fmt.Sprintf("%s_gen_%s.go", strings.ToLower(d.name), cmp.Or(arch, "none"))
		if files[name], err = d.list(arch); err != nil {
			return nil, err
		}
	}
	return files, nil
}

// list returns the function for an architecture, or for "" where there is no assembly.
func (d domain) list(arch string) ([]byte, error) {
	header, result := goHeader, "[]*"+d.all()[0].contract.String()
	if arch == "" {
		header = strings.Replace(header, "!purego", "purego || !(amd64 || arm64)", 1)
	}
	var cases bytes.Buffer
	for _, t := range tiers {
		if t.arch == arch && len(d.families[t.name]) > 0 {
			fmt.Fprintf(&cases, "case %q:\nreturn %s{", t.name, result)
			for _, f := range d.families[t.name] {
				fmt.Fprintf(&cases, "&%s, ", f.variable())
			}
			cases.WriteString("}\n")
		}
	}
	source := bytes.NewBufferString(header)
	fmt.Fprintf(source, "// %s returns a back end's kernels %s, fastest first.\n", d.name, d.summary)
	fmt.Fprintf(source, "func %s(s *backend.Set) %s {\n", d.name, result)
	if cases.Len() > 0 {
		fmt.Fprintf(source, "switch s.Name {\n%s}\n", &cases)
	}
	source.WriteString("return nil\n}\n")
	return format.Source(source.Bytes())
}
