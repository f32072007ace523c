package main

import (
	"embed"
	"fmt"
	"go/ast"
	"go/format"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// overlay has the files that the copy gains, laid out as Lattigo is. They build
// only there, so the underscore hides them from the go command.
//
//go:embed _overlay
var overlay embed.FS

var changedPackages = []string{"ring", "core/rlwe", "circuits/common/lintrans"}

// newFields gives the field that each of Lattigo's structs gains, by package.
var newFields = map[string]map[string]string{
	"ring":                     {"SubRing": "fast fastSubRing", "BasisExtender": "fast extenders", "Decomposer": "fast extenders"},
	"circuits/common/lintrans": {"Evaluator": "fast loans"},
}

// notice heads each changed file, as Lattigo's licence asks.
const notice = "// Changed by fastlattigo: functions whose names begin with \"stock\" have stand-ins in\n" +
	"// butterfly*.go, and fields named \"fast\" are new.\n\n"

// An edit puts text in the place of some bytes of a file.
type edit struct {
	offset, length int
	text           string
}

// A source is a parsed file. Each has a file set of its own, in which a position
// is one more than its offset.
type source struct {
	name string
	text []byte
	file *ast.File
}

func parseFolder(files fs.FS, dir string) (sources []source, err error) {
	names, err := fs.Glob(files, dir+"/*.go")
	if err != nil {
		return nil, err
	}
	for _, name := range names {
		s := source{name: path.Base(name)}
		if s.text, err = fs.ReadFile(files, name); err != nil {
			return nil, err
		}
		if s.file, err = parser.ParseFile(token.NewFileSet(), name, s.text, parser.SkipObjectResolution); err != nil {
			return nil, err
		}
		sources = append(sources, s)
	}
	return sources, nil
}

// qualifiedName returns Type.Method, or the name of a plain function.
func qualifiedName(f *ast.FuncDecl) string {
	if f.Recv == nil {
		return f.Name.Name
	}
	receiver := f.Recv.List[0].Type
	if pointer, ok := receiver.(*ast.StarExpr); ok {
		receiver = pointer.X
	}
	return types.ExprString(receiver) + "." + f.Name.Name
}

// redirect adds the overlay's files to a package of the copy in root. Each
// function that they declare too is renamed, so that all its callers get theirs.
func redirect(root, pkg string) (report []string, err error) {
	ours, err := parseFolder(overlay, "_overlay/"+pkg)
	if err != nil {
		return nil, err
	}
	theirs, err := parseFolder(os.DirFS(root), pkg)
	if err != nil {
		return nil, err
	}
	standIns := map[string]bool{}
	for _, s := range ours {
		for _, decl := range s.file.Decls {
			if f, ok := decl.(*ast.FuncDecl); ok {
				standIns[qualifiedName(f)] = true
			}
		}
		if err := writeFile(filepath.Join(root, pkg, s.name), s.text); err != nil {
			return nil, err
		}
	}
	for _, s := range theirs {
		edits, renamed := s.edits(standIns, newFields[pkg])
		if len(edits) == 0 {
			continue
		}
		for _, e := range slices.Backward(edits) {
			s.text = slices.Replace(s.text, e.offset, e.offset+e.length, []byte(e.text)...)
		}
		formatted, err := format.Source(append([]byte(notice), s.text...))
		if err != nil {
			return nil, err
		}
		if err := writeFile(filepath.Join(root, pkg, s.name), formatted); err != nil {
			return nil, err
		}
		report = append(report, fmt.Sprintf("  %s/%s: %s", pkg, s.name, strings.Join(renamed, ", ")))
	}
	return report, nil
}

// edits returns the changes to a file in order, and the functions that they rename.
func (s source) edits(standIns map[string]bool, fields map[string]string) (edits []edit, renamed []string) {
	ast.Inspect(s.file, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.FuncDecl:
			if name := node.Name.Name; standIns[qualifiedName(node)] {
				edits = append(edits, edit{int(node.Name.Pos()) - 1, 1, "stock" + strings.ToUpper(name[:1])})
				renamed = append(renamed, name)
			}
			return false
		case *ast.TypeSpec:
			if body, ok := node.Type.(*ast.StructType); ok && fields[node.Name.Name] != "" {
				edits = append(edits, edit{int(body.Fields.Closing) - 1, 0, "\n" + fields[node.Name.Name] + "\n"})
			}
		}
		return true
	})
	return edits, renamed
}
