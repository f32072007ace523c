package main

import (
	"bytes"
	"regexp"
)

var amd64Kernel = regexp.MustCompile(`(?ms)^(TEXT [^\n]*\n)(.*?)(\tVZEROUPPER\n\tRET\n)`)

// foldLines makes the body of each amd64 kernel a macro, so that it counts as one
// line. The tables of lines in a program would add 40% to the code.
func foldLines(assembly []byte) []byte {
	return amd64Kernel.ReplaceAllFunc(assembly, func(kernel []byte) []byte {
		parts := amd64Kernel.FindSubmatch(kernel)
		body := bytes.ReplaceAll(bytes.TrimRight(parts[2], "\n"), []byte("\n"), []byte(" \\\n"))
		return bytes.Join([][]byte{parts[1], []byte("#define BODY \\\n"), body, []byte("\n\tBODY\n#undef BODY\n"), parts[3]}, nil)
	})
}
