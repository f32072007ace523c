// Package asm holds the back ends in generated assembly. The module in ../gen
// writes every file whose name has "_gen_" in it.
//
// Programs reach it through package dispatch. The purego build tag leaves the
// assembly out.
package asm

import "github.com/butterfly/butterfly/internal/backend"

//go:generate go run -C ../gen . -dir ../asm

// Sets returns the back ends in this build, slowest first, whether or not the
// CPU can run them. Each leaves to portable what is too short for its vectors.
// Their kernels come from a function for each domain, such as [Floats], so that
// the linker can drop the others.
func Sets(portable *backend.Set) []*backend.Set {
	var all []*backend.Set
	for _, name := range tiers {
		all = append(all, &backend.Set{Name: name, Portable: portable})
	}
	return all
}
