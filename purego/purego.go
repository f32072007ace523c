// Package purego is the portable back end. It is written by hand, so that it
// is an independent witness for the generated ones.
//
// Programs reach it through package dispatch.
package purego

import "github.com/butterfly/butterfly/internal/backend"

var set = backend.Set{Name: "purego"}

func init() { set.Portable = &set }

// Set returns the back end. It holds the kernels of those domains that the
// program links.
func Set() *backend.Set { return &set }
