// Package domain gives the back ends their kernels, one domain at a time. A
// domain is loaded by the package that calls its kernels, so a program links
// only those that it imports.
package domain

import (
	"slices"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/backend"
)

// Domain finds the kernels of contract K on any back end.
type Domain[K any] struct{ slot int }

// Load gives each usable back end its generated kernels, if it has any, and then
// the portable ones. It is for initialising package variables.
func Load[K any](generated func(*backend.Set) []*K, portable []*K) Domain[K] {
	var d Domain[K]
	for _, b := range dispatch.Backends() {
		s := backend.Ref(b).Set()
		d.slot, s.Domains = len(s.Domains), append(s.Domains, slices.Concat(generated(s), portable))
	}
	return d
}

// On returns the kernels of a back end, fastest first. The last suits any input.
func (d Domain[K]) On(s *backend.Set) []*K { return s.Domains[d.slot].([]*K) }

// First returns the fastest kernels of a back end that suit.
func (d Domain[K]) First(s *backend.Set, suits func(*K) bool) *K {
	all := d.On(s)
	return all[slices.IndexFunc(all, suits)]
}
