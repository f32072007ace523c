package sliceops

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/domain"
	"github.com/butterfly/butterfly/purego"
)

// Classes is a domain of modular kernels, for words of both sizes.
type Classes struct {
	narrow domain.Domain[backend.Kernels[uint32]]
	wide   domain.Domain[backend.Kernels[uint64]]
}

// Load is domain.Load for the kernels that two functions of package asm list.
func Load(narrow func(*backend.Set) []*backend.Kernels[uint32], wide func(*backend.Set) []*backend.Kernels[uint64]) *Classes {
	return &Classes{load(narrow), load(wide)}
}

func load[T backend.Word](generated func(*backend.Set) []*backend.Kernels[T]) domain.Domain[backend.Kernels[T]] {
	complete := func(classes []*backend.Kernels[T]) []*backend.Kernels[T] {
		for _, k := range classes {
			k.Complete()
		}
		return classes
	}
	return domain.Load(func(s *backend.Set) []*backend.Kernels[T] { return complete(generated(s)) }, complete(purego.Modular[T]()))
}

// Of returns the domain for words of type T.
func Of[T backend.Word](c *Classes) domain.Domain[backend.Kernels[T]] {
	return backend.ForWord[T, domain.Domain[backend.Kernels[T]]](&c.narrow, &c.wide)
}

// Select returns the fastest kernels of a back end that accept the modulus m.
func Select[T backend.Word](c *Classes, s *backend.Set, m T) *backend.Kernels[T] {
	return Of[T](c).First(s, func(k *backend.Kernels[T]) bool { return k.Accepts(m) })
}
