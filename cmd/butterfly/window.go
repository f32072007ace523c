package main

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/butterfly/butterfly/conv"
)

// A window says which terms of a linear convolution to print, and what they find
// beyond the ends of A. The zero window is the full result, with zeros there.
type window struct {
	mode     mode
	terms    *span // nil for those of the mode
	boundary boundary
}

// A mode is a [conv.Mode] with its name.
type mode conv.Mode

const full = mode(conv.Full)

var modes = []mode{full, mode(conv.Same), mode(conv.Valid)}

func (m mode) String() string {
	return [...]string{conv.Full: "full", conv.Same: "same", conv.Valid: "valid"}[m]
}

// A boundary is a [conv.Boundary] with its name.
type boundary conv.Boundary

var boundaries = []boundary{boundary(conv.Zeros), boundary(conv.Reflect), boundary(conv.Mirror), boundary(conv.Nearest), boundary(conv.Periodic)}

func (b boundary) String() string {
	return [...]string{conv.Zeros: "zeros", conv.Reflect: "reflect", conv.Mirror: "mirror", conv.Nearest: "nearest", conv.Periodic: "periodic"}[b]
}

// A span is n terms from a first one.
type span struct{ from, n int }

func readSpan(text string) (*span, error) {
	first, count, _ := strings.Cut(text, ",")
	from, errFrom := between(0, conv.MaxLen)(first)
	n, errN := between(0, conv.MaxLen)(count)
	if cmp.Or(errFrom, errN) != nil {
		return nil, errors.New("want the first term, counting from 0, and how many, as in 0,10")
	}
	return &span{from, n}, nil
}

// flag returns one of the flags that changed w, or "" if none did.
func (w window) flag() string {
	switch {
	case w.mode != full:
		return fmt.Sprint("--mode ", w.mode)
	case w.terms != nil:
		return "--terms"
	case w.boundary != boundary(conv.Zeros):
		return fmt.Sprint("--boundary ", w.boundary)
	}
	return ""
}

func (w window) options() []conv.Option {
	opts := []conv.Option{conv.WithMode(conv.Mode(w.mode)), conv.WithBoundary(conv.Boundary(w.boundary))}
	if w.terms != nil {
		opts = append(opts, conv.WithTerms(w.terms.from, w.terms.n))
	}
	return opts
}

// len returns how many terms the window has for lists of two lengths.
func (w window) len(lenA, lenB int) int {
	switch {
	case lenA == 0 || lenB == 0:
		return 0
	case w.terms != nil:
		return w.terms.n
	case w.mode == mode(conv.Same):
		return lenA
	case w.mode == mode(conv.Valid):
		return max(lenA, lenB) - min(lenA, lenB) + 1
	}
	return lenA + lenB - 1
}

func (w window) check(lenA, lenB int) error {
	if all := (window{}).len(lenA, lenB); w.terms != nil && w.terms.from+w.terms.n > all {
		return fmt.Errorf("--terms %d,%d reaches past the %d terms of the result; give the first term, counting from 0, and how many", w.terms.from, w.terms.n, all)
	}
	return nil
}
