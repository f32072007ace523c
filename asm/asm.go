// Package asm holds the back ends in generated assembly. The module in ../gen
// writes every file whose name has "_gen_" in it.
//
// Programs reach it through package dispatch. The purego build tag leaves the
// assembly out.
package asm

import "github.com/butterfly/butterfly/internal/backend"

//go:generate go run -C ../gen . -dir ../asm

// Sets returns the back ends in this build, slowest first, whether or not the
// CPU can run them. A modulus that none of their classes accepts is served
// faster by scalar code, which portable supplies.
func Sets(portable *backend.Set) []*backend.Set {
	all := sets()
	for _, s := range all {
		s.Classes64 = append(s.Classes64, portable.Classes64...)
		s.Floats = append(s.Floats, portable.Floats...)
	}
	return all
}
